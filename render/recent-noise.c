#include "recent-noise.h"

#include <math.h>

/* Doubles, in which taking a float away again leaves next to nothing behind. */
typedef struct {
    double count, sum, squares;
} Sums;

struct TofRecentNoise {
    guint width, height;
    guint64 sequence, n_added;
    float *distances; /* a ring of TOF_NOISE_FRAMES planes */
    Sums *sums;
    float *deviations;
};

TofRecentNoise *tof_recent_noise_new(void)
{
    return g_new0(TofRecentNoise, 1);
}

static void free_planes(TofRecentNoise *self)
{
    g_free(self->distances);
    g_free(self->sums);
    g_free(self->deviations);
}

void tof_recent_noise_free(TofRecentNoise *self)
{
    free_planes(self);
    g_free(self);
}

static void start_afresh(TofRecentNoise *self, const TofDepthFrame *frame)
{
    gsize n = tof_depth_frame_count_pixels(frame);

    free_planes(self);
    *self = (TofRecentNoise){
        .width = frame->width,
        .height = frame->height,
        .distances = g_new(float, (n * TOF_NOISE_FRAMES)),
        .sums = g_new0(Sums, n),
        .deviations = g_new(float, n),
    };
}

static inline void weigh_in(Sums *sums, double distance, double weight)
{
    if (isnan(distance))
        return;
    sums->count += weight;
    sums->sum += weight * distance;
    sums->squares += weight * distance * distance;
}

static inline float find_deviation(const Sums *sums)
{
    double spread = sums->count * sums->squares - sums->sum * sums->sum;

    return sqrtf((float)MAX(spread, 0) / (float)(sums->count * (sums->count - 1)));
}

const float *tof_recent_noise_add(TofRecentNoise *self, const TofDepthFrame *frame)
{
    gsize n = tof_depth_frame_count_pixels(frame);

    if (frame->width != self->width || frame->height != self->height ||
        frame->raw->sequence <= self->sequence)
        start_afresh(self, frame);

    float *oldest = self->distances + n * (self->n_added % TOF_NOISE_FRAMES);
    gboolean is_full = self->n_added >= TOF_NOISE_FRAMES;

    for (gsize i = 0; i < n; i++) {
        Sums *sums = &self->sums[i];

        if (is_full)
            weigh_in(sums, oldest[i], -1);
        oldest[i] = frame->distance[i];
        weigh_in(sums, oldest[i], 1);
        self->deviations[i] = sums->count < 2 || isnan(oldest[i]) ? NAN : find_deviation(sums);
    }
    self->sequence = frame->raw->sequence;
    self->n_added++;
    return self->deviations;
}

guint tof_recent_noise_count_frames(const TofRecentNoise *self)
{
    return MIN(self->n_added, TOF_NOISE_FRAMES);
}
