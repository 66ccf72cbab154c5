/* Where a frame's valid pixels lie, outliers aside, so that colours and views can follow the data.
 * Plain values. */
#pragma once

#include "depth-frame.h"

/* Starts as all zeros, which is no range yet. */
typedef struct {
    float low, high;
} TofAutoRange;

/* Gives the range round ends that hold the 2nd to 98th percentile of `plane`, the frame's depth or
 * distance. It holds still while they roughly fit, and where no pixel is valid. Returns whether it
 * changed. */
gboolean tof_auto_range_follow(TofAutoRange *range, const TofDepthFrame *frame, const float *plane);

/* The same for any values from `low` to `high`. `min_span` is positive. */
gboolean tof_auto_range_hold(TofAutoRange *range, float low, float high, float min_span);

/* The same percentiles of `n` values that lie `stride` apart. Returns FALSE if none is finite. */
gboolean tof_find_percentiles(const float *values, gsize n, gsize stride, float *low, float *high);

/* Likewise, leaving out `percent`, which is below 50, at each end. */
gboolean tof_find_trimmed_range(const float *values, gsize n, gsize stride, guint percent,
                                float *low, float *high);

/* The least of ..., 0.5, 1, 2, 5, 10, ... that is not below a positive `size`. */
float tof_round_step(float size);
