#include "temporal.h"

#include <string.h>

#include "kalman.h"
#include "pool.h"

/* The state is kept in runs of this many pixels, with a run's arrays for both filters side by side,
 * so that a frame reads it straight through. */
#define RUN_PIXELS 256

typedef struct {
    float estimate[RUN_PIXELS], uncertainty[RUN_PIXELS], trend[RUN_PIXELS];
    float noise[RUN_PIXELS], n_samples[RUN_PIXELS];
} Run;

struct TofTemporalFilter {
    gsize n_pixels;
    Run (*runs)[2]; /* of the filters that restart in even and in odd periods */
    gboolean has_history;
    guint64 last_sequence;
};

TofTemporalFilter *tof_temporal_filter_new(gsize n_pixels)
{
    TofTemporalFilter *filter = g_new0(TofTemporalFilter, 1);

    filter->n_pixels = n_pixels;
    filter->runs =
        g_aligned_alloc(n_pixels / RUN_PIXELS + 1, sizeof *filter->runs, TOF_POOL_ALIGNMENT);
    return filter;
}

void tof_temporal_filter_free(TofTemporalFilter *filter)
{
    g_aligned_free(filter->runs);
    g_free(filter);
}

void tof_temporal_filter_restart(TofTemporalFilter *filter)
{
    filter->has_history = FALSE;
}

/* How many of the two filters start again with this frame, the younger first. */
static guint64 count_restarts(const TofTemporalFilter *filter, guint64 sequence)
{
    if (!filter->has_history || sequence <= filter->last_sequence)
        return 2;
    return MIN(sequence / TOF_TEMPORAL_PERIOD - filter->last_sequence / TOF_TEMPORAL_PERIOD, 2);
}

static void step(TofIsa isa, TofKalmanJob *job, Run *run, gboolean restarts)
{
    if (restarts)
        memset(run, 0, sizeof *run);
    job->state =
        (TofKalmanState){run->estimate, run->uncertainty, run->trend, run->noise, run->n_samples};
    tof_filter_kalman(isa, job);
}

void tof_temporal_filter_run(TofTemporalFilter *filter, TofIsa isa, guint64 sequence,
                             float max_step, float *plane)
{
    const guint64 n_restarts = count_restarts(filter, sequence);
    const guint younger = sequence / TOF_TEMPORAL_PERIOD % 2;

    for (gsize first = 0; first < filter->n_pixels; first += RUN_PIXELS) {
        Run *pair = filter->runs[first / RUN_PIXELS];
        TofKalmanJob job = {plane + first, NULL, MIN(RUN_PIXELS, filter->n_pixels - first),
                            max_step};

        step(isa, &job, &pair[younger], n_restarts > 0);
        job.output = plane + first;
        step(isa, &job, &pair[1 - younger], n_restarts > 1);
    }
    filter->has_history = TRUE;
    filter->last_sequence = sequence;
}

guint tof_temporal_count_history(guint64 sequence)
{
    return (guint)MIN(sequence, TOF_TEMPORAL_PERIOD + sequence % TOF_TEMPORAL_PERIOD);
}
