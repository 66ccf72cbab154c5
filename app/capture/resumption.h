/* What an unplugged camera was doing, so that it can go on when it is plugged in again. The
 * source's thread owns it. */
#pragma once

#include "source.h"

typedef struct TofResumption TofResumption;

/* `running` is whether the user last wanted it to stream. */
TofResumption *tof_resumption_new(const TofSource *source, gboolean running);
void tof_resumption_free(TofResumption *resumption);

/* Opens the camera again, stopped, with the settings and the calibration that it had. Another unit
 * of the same model gets neither, and a warning says so. */
TofSource *tof_resumption_open(TofResumption *resumption, const char *name,
                               const TofSourceOptions *options, GError **error);

/* Whether the camera that was opened again should stream. */
gboolean tof_resumption_wants_start(const TofResumption *resumption);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofResumption, tof_resumption_free)
