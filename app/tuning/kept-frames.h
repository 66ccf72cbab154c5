/* The frames of a step, held until it is known whether they are worth a recording. */
#pragma once

#include "source.h"

#define TOF_MAX_KEPT_MIB 512

/* Starts as zeros. */
typedef struct {
    GPtrArray *frames; /* TofRawFrame */
    gsize n_bytes;
    gboolean is_partial; /* later frames did not fit */
} TofKeptFrames;

/* A TofDepthFrameFunc. */
void tof_kept_frames_add(TofDepthFrame *frame, gpointer kept);
void tof_kept_frames_clear(TofKeptFrames *kept);

/* Makes the folder if need be, and a new file in it that is named after the step. It replaces no
 * file. Returns the path. */
char *tof_kept_frames_write(const TofKeptFrames *kept, const TofSource *source, const char *folder,
                            guint step_number, const char *step_name, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofKeptFrames, tof_kept_frames_clear)
