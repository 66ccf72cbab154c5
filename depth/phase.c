#include "phase.h"

#include <math.h>
#include <stdlib.h>

#include "pixel-status.h"
#include "pool.h"

#define SPEED_OF_LIGHT_MM_PER_S 299792458e3

double tof_phase_unambiguous_range(double modulation_hz)
{
    return SPEED_OF_LIGHT_MM_PER_S / (2 * modulation_hz);
}

/* One loop would do, but its chain of dependent steps is too long for a processor to overlap, and
 * it mixes lanes of three widths. So pixels pass through short loops, in blocks that stay in the
 * first-level cache. */
#define BLOCK_PIXELS 512

typedef struct {
    gint32 x[BLOCK_PIXELS], y[BLOCK_PIXELS];
    gint32 clipping[BLOCK_PIXELS]; /* TofPixelStatus, from the samples alone */
    gint32 status[BLOCK_PIXELS];
    float angle[BLOCK_PIXELS];
} Block;

TOF_KERNEL_BODY guint16 max4(guint16 a, guint16 b, guint16 c, guint16 d)
{
    guint16 first = MAX(a, b), second = MAX(c, d);

    return MAX(first, second);
}

TOF_KERNEL_BODY guint16 drop_overflow(guint16 sample)
{
    return sample == TOF_DCS_OVERFLOW ? 0 : sample;
}

TOF_KERNEL_BODY void subtract(const TofPhaseJob *job, gsize first, gsize count, gboolean four,
                              Block *block)
{
    TOF_NO_ALIASING
    for (gsize i = 0; i < count; i++) {
        guint16 s0 = job->dcs[0][first + i], s1 = job->dcs[1][first + i];
        guint16 s2 = four ? job->dcs[2][first + i] : TOF_DCS_ZERO;
        guint16 s3 = four ? job->dcs[3][first + i] : TOF_DCS_ZERO;
        gboolean saturated = max4(drop_overflow(s0), drop_overflow(s1), drop_overflow(s2),
                                  drop_overflow(s3)) > TOF_DCS_MAX;

        /* Either end of the range, or any code: 0 wraps round to the largest value. */
        gboolean clipped = max4(s0 - 1, s1 - 1, s2 - 1, s3 - 1) >= TOF_DCS_MAX - 1;
        gint16 overflow = clipped ? TOF_PIXEL_OVERFLOW : TOF_PIXEL_VALID;

        block->x[i] = (gint16)(s2 - s0);
        block->y[i] = (gint16)(s3 - s1);
        block->clipping[i] = (gint16)(saturated ? TOF_PIXEL_SATURATED : overflow);
    }
}

TOF_KERNEL_BODY void find_amplitudes(float *amplitudes, gsize count, float scale,
                                     float min_amplitude, Block *block)
{
    TOF_NO_ALIASING
    for (gsize i = 0; i < count; i++) {
        float x = (float)block->x[i], y = (float)block->y[i];
        float amplitude = scale * sqrtf(x * x + y * y);
        gint32 clipping = block->clipping[i];
        gint32 weak = tof_pick(amplitude < min_amplitude, TOF_PIXEL_LOW_AMPLITUDE, TOF_PIXEL_VALID);

        amplitudes[i] = tof_pick_float(clipping != 0, TOF_DCS_FULL_AMPLITUDE, amplitude);
        block->status[i] = tof_pick(clipping != 0, clipping, weak);
    }
}

/* The angle in turns once (x, y) is folded into the first quadrant. The polynomial covers half of
 * that, and is off by at most 1.2e-5 rad, or 0.024 mm at 12 MHz. */
TOF_KERNEL_BODY void find_angles(gsize count, Block *block)
{
    const float turn = (float)(1 / (2 * G_PI));

    for (gsize i = 0; i < count; i++) {
        gint32 across = abs(block->x[i]), up = abs(block->y[i]);
        gint32 shorter = MIN(across, up), longer = MAX(across, up);
        float t = (float)shorter / (float)MAX(longer, 1);
        float t2 = t * t;
        float angle = 0.0208351f * turn;

        angle = angle * t2 - 0.0851330f * turn;
        angle = angle * t2 + 0.1801410f * turn;
        angle = angle * t2 - 0.3302995f * turn;
        angle = (angle * t2 + 0.9998660f * turn) * t;
        block->angle[i] = up > across ? 0.25f - angle : angle;
    }
}

/* Unfolds the angles, and shifts them into one turn from 0. */
TOF_KERNEL_BODY void find_distances(float *distances, gsize count, float shift, float range,
                                    const Block *block)
{
    TOF_NO_ALIASING
    for (gsize i = 0; i < count; i++) {
        gint32 x = block->x[i], y = block->y[i];
        float turns = block->angle[i];

        turns = x < 0 ? 0.5f - turns : turns;
        turns = copysignf(turns, (float)y) + shift;
        turns = tof_pick_float(turns < 0, turns + 1, turns);
        turns = tof_pick_float(turns >= 1, turns - 1, turns);
        distances[i] = tof_pick_float(block->status[i] != TOF_PIXEL_VALID, NAN, turns * range);
    }
}

TOF_KERNEL_BODY void phase_from_dcs(const TofPhaseJob *shared, gboolean four)
{
    /* A copy, because a store to the status bytes could otherwise change the job itself. */
    const TofPhaseJob job = *shared;
    const double range = tof_phase_unambiguous_range(job.modulation_hz);
    const double shift = 0.5 + job.offset_mm / range;
    const float shift_in_turn = (float)(shift - floor(shift));
    _Alignas(TOF_POOL_ALIGNMENT) Block block;

    for (gsize first = 0; first < job.n_pixels; first += BLOCK_PIXELS) {
        const gsize count = MIN(BLOCK_PIXELS, job.n_pixels - first);

        subtract(&job, first, count, four, &block);
        find_amplitudes(job.amplitude + first, count, four ? 0.5f : 1, job.min_amplitude, &block);
        find_angles(count, &block);
        find_distances(job.distance + first, count, shift_in_turn, (float)range, &block);
        for (gsize i = 0; i < count; i++)
            job.status[first + i] = (guint8)block.status[i];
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
