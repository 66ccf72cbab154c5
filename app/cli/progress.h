/* A progress bar on standard error. It shows only on a terminal, and only for several frames.
 *
 * Nothing else should be printed until it has ended. One thread at a time may use it. */
#pragma once

#include <glib.h>

typedef struct {
    guint64 n_frames;
    gboolean visible;
    int length; /* of the line that is on the terminal */
} TofProgress;

TofProgress tof_progress_begin(guint64 n_frames);
void tof_progress_update(TofProgress *progress, guint64 n_done);

/* Wipes the bar, and leaves the cursor where it began. */
void tof_progress_end(TofProgress *progress);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofProgress, tof_progress_end)
