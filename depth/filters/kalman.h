/* One step of a Kalman filter for each pixel (epc660 datasheet, 9.5).
 *
 * A pixel learns its own measurement noise. While it is still it has no process noise, and its
 * estimate is the mean of its measurements. A trend among its innovations adds process noise, so
 * that it keeps up with slow motion, and a jump starts the estimate again from the measurement. */
#pragma once

#include "isa.h"

/* One array of each. All zeros is a filter that has seen nothing. */
typedef struct {
    float *estimate;    /* mm */
    float *uncertainty; /* the estimate's variance, over `noise` */
    float *trend;       /* a running mean of the innovations, in mm */
    float *noise;       /* a measurement's variance, in mm² */
    float *n_samples;   /* behind `noise` */
} TofKalmanState;

typedef struct {
    const float *input; /* mm; NaN where invalid */
    float *output;      /* may be the input, or NULL */
    gsize n_pixels;
    float max_step; /* mm; a larger innovation is a jump, however noisy the pixel */
    TofKalmanState state;
} TofKalmanJob;

/* An invalid pixel stays so, and its state waits for it. */
void tof_filter_kalman(TofIsa isa, const TofKalmanJob *job);
