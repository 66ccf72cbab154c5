/* What the driver keeps in TofCamera.data. Only the camera's thread touches it. */
#pragma once

#include "gc1za-stream.h"

typedef struct {
    TofGc1zaStream *stream; /* from start to stop; else NULL */
    gint64 queue_empty_ns;  /* when the last command sent has surely been served */
    gint64 polled_ns;

    gboolean about_to_run;       /* RUN was sent, and the camera has not left IDLE yet */
    gboolean owes_saving;        /* the driver turned ParamSaveSel off, and must turn it on again */
    gboolean script_owns_saving; /* a script has written ParamSaveSel itself */
    gboolean warned_of_heat;
} TofGc1zaData;

static inline TofGc1zaData *tof_gc1za_data(const TofCamera *camera)
{
    return camera->data;
}
