/* Decides which frame is the first worth measuring after a start or a change. */
#pragma once

#include "source.h"

#define TOF_SETTLING_AUTOMATIC (-1)

typedef struct {
    TofSource *source;
    int n_asked;             /* frames to pass over, or TOF_SETTLING_AUTOMATIC */
    gboolean follows_change; /* a camera that never shows its new settings is then an error */
    guint64 n_spare;         /* the most that a recording can give for it */

    /* The rest starts as zeros. */
    guint n_stale, n_passed, n_steady;
    double light;           /* of the last frame, in no unit */
    gboolean was_cut_short; /* a recording ended the wait before its filter had settled */
} TofSettling;

/* Takes each frame in turn, until it returns TRUE for the first to measure or sets `error`. */
gboolean tof_settling_is_over(TofSettling *settling, const TofDepthFrame *frame, GError **error);
