#include "exposures.h"

#include <math.h>

#include "phase.h"
#include "pixel-status.h"

/* More than any amplitude. */
#define RANK_STEP 4096.0f

/* Noise can take a dark pixel below zero, and a code stands for the top of the range. */
TOF_KERNEL_BODY float gray_level(guint16 sample)
{
    guint16 below_top = MIN(sample, TOF_DCS_MAX);

    return (float)(MAX(below_top, TOF_DCS_ZERO) - TOF_DCS_ZERO);
}

TOF_KERNEL_BODY void limit(const TofLimitJob *shared)
{
    const TofLimitJob job = *shared;

    TOF_NO_ALIASING
    for (gsize i = 0; i < job.n_pixels; i++) {
        float amplitude = job.pixels.amplitude[i];
        int before = job.pixels.status[i];
        int status = tof_pick(amplitude < job.amplitude_per_ambient * gray_level(job.ambient[i]),
                              TOF_PIXEL_AMBIENT_LIGHT, TOF_PIXEL_VALID);

        status = tof_pick(amplitude > job.max_amplitude, TOF_PIXEL_OVEREXPOSED, status);
        status = tof_pick(before == TOF_PIXEL_VALID, status, before);
        job.pixels.distance[i] =
            tof_pick_float(status == TOF_PIXEL_VALID, job.pixels.distance[i], NAN);
        job.pixels.status[i] = (guint8)status;
    }
}

TOF_KERNEL_BODY float rank(int status, float amplitude)
{
    gboolean clipped = (status == TOF_PIXEL_SATURATED) | (status == TOF_PIXEL_OVERFLOW);

    return amplitude + RANK_STEP * (float)((status == TOF_PIXEL_VALID) - clipped);
}

TOF_KERNEL_BODY void choose(const TofChoiceJob *shared)
{
    const TofPixelRun best = shared->best, other = shared->other;
    const gsize n_pixels = shared->n_pixels;

    TOF_NO_ALIASING
    for (gsize i = 0; i < n_pixels; i++) {
        gboolean better =
            rank(other.status[i], other.amplitude[i]) > rank(best.status[i], best.amplitude[i]);

        best.distance[i] = tof_pick_float(better, other.distance[i], best.distance[i]);
        best.amplitude[i] = tof_pick_float(better, other.amplitude[i], best.amplitude[i]);
        best.status[i] = (guint8)tof_pick(better, other.status[i], best.status[i]);
    }
}

TOF_KERNEL_BODY void from_gray(const TofGrayJob *shared)
{
    const TofGrayJob job = *shared;

    TOF_NO_ALIASING
    for (gsize i = 0; i < job.n_pixels; i++) {
        guint16 longer = job.longer[i], shorter = job.shorter[i];
        gboolean clipped = longer >= TOF_DCS_MAX;

        job.pixels.distance[i] = NAN;
        job.pixels.amplitude[i] =
            tof_pick_float(clipped, job.ratio * gray_level(shorter), gray_level(longer));
        job.pixels.status[i] = (guint8)tof_pick(clipped & (shorter >= TOF_DCS_MAX),
                                                TOF_PIXEL_OVERFLOW, TOF_PIXEL_NO_RETURN);
    }
}

TOF_DEFINE_KERNEL(tof_exposure_limit, TofLimitJob, limit)
TOF_DEFINE_KERNEL(tof_exposure_choose, TofChoiceJob, choose)
TOF_DEFINE_KERNEL(tof_exposure_from_gray, TofGrayJob, from_gray)
