/* Removes the pixels that saw both sides of an edge, and so float between the two surfaces. */
#pragma once

#include "isa.h"

/* The tangent of 85 degrees. A surface that is seen at a smaller angle of incidence has no flying
 * pixels, however far away it is. */
#define TOF_FLYING_SLOPE 11.43f

typedef struct {
    float *plane; /* mm; NaN where invalid */
    guint8 *status;
    guint width, height;
    float fx, fy;   /* the focal lengths, in pixels */
    float min_step; /* mm */
} TofFlyingJob;

/* A pixel flies if, along its row or its column, the two pixels on one side are nearer and the two
 * on the other farther, each by more than `min_step` and by more than that slope explains. */
void tof_filter_flying_pixels(TofIsa isa, const TofFlyingJob *job);
