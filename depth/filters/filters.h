/* The host filters that a frame's settings ask for, and the chain of those that need no other
 * frame. Pure functions, which any thread may call. data/registers/host-filters.yaml has the
 * settings. */
#pragma once

#include "depth-frame.h"
#include "gates.h"

typedef struct {
    TofGates gates;
    gboolean flying_pixels, median, bilateral, temporal;
    float flying_pixel_step, bilateral_sigma, temporal_step; /* mm */
} TofFilters;

/* A filter that the settings do not name is off. They may be NULL. */
TofFilters tof_filters_from_settings(const TofSettings *host);

/* Runs all but the temporal filter on `plane`, the frame's depth or distance, and marks what they
 * remove in its status. `ray_z` is that of gates.h. Returns whether any was on. */
gboolean tof_filters_run_spatial(const TofFilters *filters, TofDepthFrame *frame, float *plane,
                                 const float *ray_z);
