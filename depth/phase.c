#include "phase.h"

#include <math.h>

#include "pixel-status.h"

#define SPEED_OF_LIGHT_MM_PER_S 299792458e3

double tof_phase_unambiguous_range(double modulation_hz)
{
    return SPEED_OF_LIGHT_MM_PER_S / (2 * modulation_hz);
}

/* atan2(y, x) in turns, for whole numbers. The polynomial covers the first octant and is off by
 * at most 1.2e-5 rad, or 0.024 mm at 12 MHz; symmetry gives the other seven. */
TOF_KERNEL_BODY float atan2_turns(float y, float x)
{
    const float turn = (float)(1 / (2 * G_PI));
    float across = fabsf(x), up = fabsf(y);
    float longer = MAX(across, up);
    float t = MIN(across, up) / MAX(longer, 1.0f);
    float t2 = t * t;
    float angle = 0.0208351f * turn;

    angle = angle * t2 - 0.0851330f * turn;
    angle = angle * t2 + 0.1801410f * turn;
    angle = angle * t2 - 0.3302995f * turn;
    angle = (angle * t2 + 0.9998660f * turn) * t;

    angle = up > across ? 0.25f - angle : angle;
    angle = x < 0 ? 0.5f - angle : angle;
    return copysignf(angle, y);
}

TOF_KERNEL_BODY gboolean is_saturated(guint16 sample)
{
    return (sample > TOF_DCS_MAX) & (sample != TOF_DCS_OVERFLOW);
}

/* True for both ends of the range and for every code: 0 wraps round to the largest value. */
TOF_KERNEL_BODY gboolean is_clipped(guint16 sample)
{
    return (guint16)(sample - 1) >= TOF_DCS_MAX - 1;
}

TOF_KERNEL_BODY void phase_from_dcs(const TofPhaseJob *shared, gboolean four)
{
    /* A copy, because a store to the status bytes could otherwise change the job itself. */
    const TofPhaseJob job = *shared;
    const double exact_range = tof_phase_unambiguous_range(job.modulation_hz);
    const double exact_shift = 0.5 + job.offset_mm / exact_range;
    const float range = (float)exact_range;
    const float shift = (float)(exact_shift - floor(exact_shift));

    TOF_NO_ALIASING
    for (gsize i = 0; i < job.n_pixels; i++) {
        guint16 s0 = job.dcs[0][i], s1 = job.dcs[1][i];
        guint16 s2 = four ? job.dcs[2][i] : TOF_DCS_ZERO, s3 = four ? job.dcs[3][i] : TOF_DCS_ZERO;
        gboolean saturated =
            is_saturated(s0) | is_saturated(s1) | is_saturated(s2) | is_saturated(s3);
        gboolean clipped = is_clipped(s0) | is_clipped(s1) | is_clipped(s2) | is_clipped(s3);
        float x = (float)(s2 - s0), y = (float)(s3 - s1);
        float amplitude = (four ? 0.5f : 1) * sqrtf(x * x + y * y);
        float turns = atan2_turns(y, x) + shift;

        turns += tof_pick_float(turns < 0, 1, 0);
        turns -= tof_pick_float(turns >= 1, 1, 0);

        gboolean weak = amplitude < job.min_amplitude;
        int status = tof_pick(weak, TOF_PIXEL_LOW_AMPLITUDE, TOF_PIXEL_VALID);

        status = tof_pick(clipped, TOF_PIXEL_OVERFLOW, status);
        status = tof_pick(saturated, TOF_PIXEL_SATURATED, status);

        job.distance[i] = tof_pick_float(weak | clipped, NAN, turns * range);
        job.amplitude[i] = tof_pick_float(clipped, TOF_DCS_FULL_AMPLITUDE, amplitude);
        job.status[i] = (guint8)status;
    }
}

TOF_KERNEL_BODY void phase_from_4dcs(const TofPhaseJob *job)
{
    phase_from_dcs(job, TRUE);
}

TOF_KERNEL_BODY void phase_from_2dcs(const TofPhaseJob *job)
{
    phase_from_dcs(job, FALSE);
}

TOF_DEFINE_KERNEL(tof_phase_from_4dcs, TofPhaseJob, phase_from_4dcs)
TOF_DEFINE_KERNEL(tof_phase_from_2dcs, TofPhaseJob, phase_from_2dcs)
