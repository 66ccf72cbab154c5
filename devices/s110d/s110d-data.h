/* What the driver keeps in TofCamera.data. Only the camera's thread may use it. */
#pragma once

#include "s110d-embedded.h"

/* From one start to the next. */
typedef struct {
    guint mode;
    gint64 period_ns;
    gint64 settled_ns; /* a frame that arrives sooner may predate the start's commands */
    gint64 last_heard_ns;
    guint n_damaged; /* in a row */

    gboolean counting;
    guint16 next_count;

    TofSettings *settings; /* of the last frame, or NULL; owned until the stop */
    TofS110dEmbedded line; /* which those came from */

    gboolean told_blank, told_hot, told_unhealthy;
} TofS110dStream;

typedef struct {
    guint firmware; /* major * 256 + minor */
    TofLens lens;
    gboolean told_to_wake; /* the last sleep command was for Active, which may yet be to come */
    TofS110dStream stream;
} TofS110dData;
