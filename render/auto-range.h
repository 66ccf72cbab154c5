/* Where a frame's valid pixels lie, outliers aside, so that colours and views can follow the data.
 * Plain values. */
#pragma once

#include <graphene.h>

#include "depth-frame.h"

/* Starts as all zeros, which is no range yet. */
typedef struct {
    float low, high; /* mm */
} TofAutoRange;

/* Gives the range round ends that hold the 2nd to 98th percentile of the frame's depths. It holds
 * still while they roughly fit, and where no pixel is valid. Returns whether it changed. */
gboolean tof_auto_range_follow(TofAutoRange *range, const TofDepthFrame *frame);

/* The same percentiles along each axis of the cloud. Returns FALSE if no pixel is valid. */
gboolean tof_find_cloud_bounds(const TofDepthFrame *frame, graphene_box_t *bounds);

/* The least of ..., 0.5, 1, 2, 5, 10, ... that is not below a positive `size`. */
float tof_round_step(float size);
