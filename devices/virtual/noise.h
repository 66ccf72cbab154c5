/* Cheap, repeatable Gaussian noise for the twins: runs cut from one seeded table. */
#pragma once

#include <glib.h>

#define TOF_NOISE_MAX_RUN 4096

typedef struct TofNoise TofNoise;

TofNoise *tof_noise_new(guint32 seed);
void tof_noise_free(TofNoise *noise);

/* TOF_NOISE_MAX_RUN values of mean 0 and deviation 1. The same key always gives the same run, so a
 * frame's noise does not depend on which frames were drawn before it. */
const float *tof_noise_run(const TofNoise *noise, guint64 key);
