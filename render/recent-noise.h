/* How much each pixel's distance has varied over the last few frames. One thread at a time may use
 * it. */
#pragma once

#include "depth-frame.h"

#define TOF_NOISE_FRAMES 16

typedef struct TofRecentNoise TofRecentNoise;

TofRecentNoise *tof_recent_noise_new(void);
void tof_recent_noise_free(TofRecentNoise *self);

/* Returns the sample standard deviation of each pixel in mm, which lasts until the next call. It is
 * NaN for a pixel that is invalid now or was never valid before. A frame of another size, or one
 * that is not later than the last, starts afresh. */
const float *tof_recent_noise_add(TofRecentNoise *self, const TofDepthFrame *frame);

/* How many frames that result covers. */
guint tof_recent_noise_count_frames(const TofRecentNoise *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofRecentNoise, tof_recent_noise_free)
