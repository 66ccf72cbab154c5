/* The median of each pixel's 3x3 neighbourhood. */
#pragma once

#include "isa.h"

typedef struct {
    const float *input; /* from 0 up; NaN where invalid */
    float *output;      /* may be the input */
    guint width, height;
} TofMedianJob;

/* An invalid pixel stays so. As a neighbour it counts as the pixel in the middle, as does one
 * beyond the picture's edge, which pulls the result neither way. */
void tof_filter_median(TofIsa isa, const TofMedianJob *job);
