/* The median of each pixel's 3x3 neighbourhood. */
#pragma once

#include "isa.h"

typedef struct {
    const float *input; /* from 0 up; NaN where invalid */
    float *output;      /* may be the input */
    guint width, height;
} TofMedianJob;

/* An invalid pixel stays so. As a neighbour it is treated as OpenCV treats one beyond the picture's
 * edge: the middle column stands in for it or, if it is in that column, the middle row for its row.
 */
void tof_filter_median(TofIsa isa, const TofMedianJob *job);
