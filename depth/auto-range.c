#include "auto-range.h"

#include <math.h>
#include <stdlib.h>

#define MAX_SAMPLES 4096
#define OUTLIER_PERCENT 2

/* A narrower range would spread the noise of a flat wall over the whole palette. */
#define MIN_SPAN_MM 200.0f

/* As shares of the span: how far the data may pass an end, or retreat from it, before it moves. */
#define OVERSHOOT 0.08f
#define SLACK 0.25f

static int compare_floats(const void *a, const void *b)
{
    float first = *(const float *)a, second = *(const float *)b;

    return (first > second) - (first < second);
}

gboolean tof_find_percentiles(const float *values, gsize n, gsize stride, float *low, float *high)
{
    return tof_find_trimmed_range(values, n, stride, OUTLIER_PERCENT, low, high);
}

/* Sorts an even sample of the values. */
gboolean tof_find_trimmed_range(const float *values, gsize n, gsize stride, guint percent,
                                float *low, float *high)
{
    float samples[MAX_SAMPLES];
    gsize n_finite = 0, n_samples = 0;

    for (gsize i = 0; i < n; i++)
        n_finite += isfinite(values[i * stride]) != 0;

    for (gsize i = 0, credit = 0; i < n; i++) {
        if (!isfinite(values[i * stride]))
            continue;
        credit += MIN(n_finite, MAX_SAMPLES);
        if (credit >= n_finite) {
            credit -= n_finite;
            samples[n_samples++] = values[i * stride];
        }
    }
    if (n_samples == 0)
        return FALSE;

    gsize outliers = n_samples * percent / 100;

    qsort(samples, n_samples, sizeof(float), compare_floats);
    *low = samples[outliers];
    *high = samples[n_samples - 1 - outliers];
    return TRUE;
}

static gboolean still_fits(const TofAutoRange *range, float low, float high)
{
    float span = range->high - range->low;

    return low > range->low - OVERSHOOT * span && low < range->low + SLACK * span &&
           high < range->high + OVERSHOOT * span && high > range->high - SLACK * span;
}

gboolean tof_auto_range_follow(TofAutoRange *range, const TofDepthFrame *frame, const float *plane)
{
    float low, high;

    return tof_find_percentiles(plane, tof_depth_frame_count_pixels(frame), 1, &low, &high) &&
           tof_auto_range_hold(range, low, high, MIN_SPAN_MM);
}

gboolean tof_auto_range_hold(TofAutoRange *range, float low, float high, float min_span)
{
    float padding = fmaxf(min_span - (high - low), 0) / 2;

    low -= padding;
    high += padding;
    if (still_fits(range, low, high))
        return FALSE;

    float step = tof_round_step((high - low) / 25);

    *range = (TofAutoRange){floorf(low / step) * step, ceilf(high / step) * step};
    return TRUE;
}

float tof_round_step(float size)
{
    float decade = powf(10, floorf(log10f(size)));
    float leading = size / decade;

    return decade * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}
