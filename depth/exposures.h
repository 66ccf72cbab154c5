/* What follows the phase for one exposure of differential correlation samples: quality limits, the
 * choice among exposures of different lengths, and grayscale. Every instruction set gives the same
 * bytes. */
#pragma once

#include "isa.h"

/* A run of measured pixels. */
typedef struct {
    float *distance;
    float *amplitude;
    guint8 *status; /* TofPixelStatus */
} TofPixelRun;

typedef struct {
    TofPixelRun pixels;
    gsize n_pixels;
    float max_amplitude;

    const guint16 *ambient;      /* grayscale samples taken with the light off */
    float amplitude_per_ambient; /* the least that each LSB of those demands; 0 for no limit */
} TofLimitJob;

/* Invalidates the valid pixels that miss either limit. */
void tof_exposure_limit(TofIsa isa, const TofLimitJob *job);

typedef struct {
    TofPixelRun best, other;
    gsize n_pixels;
} TofChoiceJob;

/* Replaces each pixel of `best` that `other` betters. Valid is better than invalid, and invalid
 * better than clipped; among equals the greater amplitude has less noise. */
void tof_exposure_choose(TofIsa isa, const TofChoiceJob *job);

typedef struct {
    const guint16 *longer, *shorter; /* one exposure may be given as both */
    float ratio;                     /* of their integration times */
    gsize n_pixels;
    TofPixelRun pixels;
} TofGrayJob;

/* Gives amplitude in the counts of the longer exposure, and no distance. */
void tof_exposure_from_gray(TofIsa isa, const TofGrayJob *job);
