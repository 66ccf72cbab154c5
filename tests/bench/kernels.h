/* The shipped kernels behind plain arguments, for Python's ctypes. Each takes a TofIsa first. */
#pragma once

#include "cloud.h"

void bench_phase(TofIsa isa, const guint16 *dcs, guint n_pixels, float *distance, float *amplitude,
                 guint8 *status);

/* A pinhole centred on the picture. The table lasts as long as the program. */
TofRayTable *bench_make_rays(guint width, guint height, guint focal_length, double k1);
void bench_cloud(TofIsa isa, const TofRayTable *rays, float *depth, float *distance, float *cloud);

void bench_median(TofIsa isa, const float *input, float *output, guint width, guint height);
void bench_bilateral(TofIsa isa, const float *input, float *output, guint width, guint height,
                     guint sigma);
void bench_demosaic(TofIsa isa, const guint16 *mosaic, guint8 *color, guint width, guint height);

/* Mode 0, into four planes that follow one another. */
void bench_unpack(TofIsa isa, const guint8 *bytes, guint16 *planes);

/* Null past the last set that this processor runs. */
const char *bench_name_isa(TofIsa isa);
