/* The temporal filter: Kalman filters whose memory is bounded, so that a seek can rebuild it.
 *
 * Sequence numbers are cut into periods. Two filters run side by side and are restarted in turn,
 * one at the start of each period, and the older gives the output. A frame therefore depends only
 * on the frames of its own period and of the one before. One thread at a time may use a filter. */
#pragma once

#include "isa.h"

/* In frames. A mean of 33 to 64 is a little better than the datasheet's fivefold (epc660, 9.5),
 * which leaves room for the noise that passes for motion. */
#define TOF_TEMPORAL_PERIOD 32
#define TOF_TEMPORAL_MAX_HISTORY (2 * TOF_TEMPORAL_PERIOD - 1)

typedef struct TofTemporalFilter TofTemporalFilter;

TofTemporalFilter *tof_temporal_filter_new(gsize n_pixels);
void tof_temporal_filter_free(TofTemporalFilter *filter);

/* Forgets all frames, as does a sequence number that is not above the last. */
void tof_temporal_filter_restart(TofTemporalFilter *filter);

/* Filters the plane in place. `max_step` is that of kalman.h. */
void tof_temporal_filter_run(TofTemporalFilter *filter, TofIsa isa, guint64 sequence,
                             float max_step, float *plane);

/* The most earlier frames that the one with this number depends on. */
guint tof_temporal_count_history(guint64 sequence);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofTemporalFilter, tof_temporal_filter_free)
