/* Smoothing that keeps edges: each pixel becomes a mean of its neighbours, weighted by how near
 * they are in the picture and in value. */
#pragma once

#include "isa.h"

#define TOF_BILATERAL_SIGMA_PIXELS 2

/* A neighbour this many sigmas away in value has no weight at all. */
#define TOF_BILATERAL_REACH 4

typedef struct {
    const float *input; /* NaN where invalid */
    float *output;      /* may be the input */
    guint width, height;
    float sigma; /* in the unit of the values; above 0 */
} TofBilateralJob;

/* The neighbours are those of the 5x5 square that lie within 2 pixels, as in OpenCV. An invalid
 * pixel stays so, and has no weight. */
void tof_filter_bilateral(TofIsa isa, const TofBilateralJob *job);
