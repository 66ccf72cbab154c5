/* Removes the pixels whose amplitude or depth is outside limits. */
#pragma once

#include "isa.h"

/* A value on a limit passes. An open limit is infinite. */
typedef struct {
    float min_amplitude, max_amplitude;
    float min_depth, max_depth; /* mm along Z */
} TofGates;

typedef struct {
    float *plane;       /* mm; NaN where invalid */
    const float *ray_z; /* turns the plane into depth; NULL if it is that already */
    const float *amplitude;
    guint8 *status;
    gsize n_pixels;
    TofGates gates;
} TofGateJob;

/* A pixel keeps the first reason that it was given, and its amplitude is judged before its depth.
 */
void tof_filter_gates(TofIsa isa, const TofGateJob *job);
