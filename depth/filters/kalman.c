#include "kalman.h"

#include <math.h>

/* Of whole millimetres that flicker. It keeps a pixel that seems to have no noise from jumping. */
#define MIN_NOISE 0.25f

/* An innovation is a jump beyond this many variances, or 4.5 sigma. Few samples widen the limit by
 * 1 + DOUBT / n², much as they do in Student's distribution. */
#define JUMP_VARIANCES 20
#define DOUBT 16

/* Noise alone gives such a trend a seventh of its variance, so the limit is 3.7 sigma. */
#define TREND_GAIN 0.25f
#define TREND_VARIANCES 2

typedef struct {
    float estimate, uncertainty, trend, noise, n_samples;
} Pixel;

TOF_KERNEL_BODY float lesser(float a, float b)
{
    return tof_pick_float(a < b, a, b);
}

TOF_KERNEL_BODY float greater(float a, float b)
{
    return tof_pick_float(a > b, a, b);
}

/* Every comparison with an invalid measurement is false, so none of its NaNs is picked. */
TOF_KERNEL_BODY Pixel update(Pixel old, float measured, float max_step)
{
    float innovation = measured - old.estimate, squared = innovation * innovation;
    float noise = greater(old.noise, MIN_NOISE), spread = 1 + old.uncertainty;
    float doubt = 1 + DOUBT / greater(old.n_samples * old.n_samples, 1e-6f);
    float limit = JUMP_VARIANCES * noise * spread * doubt;
    gboolean is_valid = !isnan(measured), is_known = old.uncertainty > 0;
    gboolean is_near = is_known & (squared <= max_step * max_step);
    gboolean follows = is_near & (squared <= limit);

    /* Noise is what neither stillness nor the trend explains. Jumps to and fro are noise too. */
    gboolean learns = follows | (is_near & (innovation * old.trend < -noise));
    float surprise = innovation - old.trend;
    float sample = lesser(lesser(squared, surprise * surprise), limit) / spread;
    float n_samples = old.n_samples + 1;

    float trend = old.trend + TREND_GAIN * surprise;
    float predicted = old.uncertainty + greater(trend * trend / noise - TREND_VARIANCES, 0);
    float gain = predicted / (predicted + 1);
    float jump_trend = tof_pick_float(is_known, copysignf(sqrtf(noise), innovation), 0);

    return (Pixel){
        .estimate = tof_pick_float(follows, old.estimate + gain * innovation,
                                   tof_pick_float(is_valid, measured, old.estimate)),
        .uncertainty = tof_pick_float(follows, gain, tof_pick_float(is_valid, 1, old.uncertainty)),
        .trend = tof_pick_float(follows, trend, tof_pick_float(is_valid, jump_trend, old.trend)),
        .noise = tof_pick_float(learns, old.noise + (sample - old.noise) / n_samples, old.noise),
        .n_samples = tof_pick_float(learns, n_samples, old.n_samples),
    };
}

TOF_KERNEL_BODY void update_all(const TofKalmanJob *shared)
{
    const TofKalmanJob job = *shared;
    const TofKalmanState state = job.state;

    TOF_NO_ALIASING
    for (gsize i = 0; i < job.n_pixels; i++) {
        Pixel pixel = update((Pixel){state.estimate[i], state.uncertainty[i], state.trend[i],
                                     state.noise[i], state.n_samples[i]},
                             job.input[i], job.max_step);

        state.estimate[i] = pixel.estimate;
        state.uncertainty[i] = pixel.uncertainty;
        state.trend[i] = pixel.trend;
        state.noise[i] = pixel.noise;
        state.n_samples[i] = pixel.n_samples;
    }
    if (!job.output)
        return;

    TOF_NO_ALIASING
    for (gsize i = 0; i < job.n_pixels; i++)
        job.output[i] = tof_pick_float(isnan(job.input[i]) != 0, NAN, state.estimate[i]);
}

TOF_DEFINE_KERNEL(tof_filter_kalman, TofKalmanJob, update_all)
