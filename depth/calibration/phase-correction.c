#include "phase-correction.h"

#include <math.h>

static float wrap(double mm, double range)
{
    double wrapped = mm - range * floor(mm / range);

    return wrapped >= 0 && wrapped <= range ? (float)wrapped : 0;
}

TOF_KERNEL_BODY void correct_phase(const TofPhaseCorrectionJob *shared)
{
    const TofPhaseCorrectionJob job = *shared;
    const double exact_range = tof_band_get_range(job.band);
    const float range = (float)exact_range, per_mm = (float)(TOF_WIGGLE_TABLE_SIZE / exact_range);
    const float to_phase = wrap(-job.added_mm, exact_range);
    const float shift = wrap(range / 2 - job.offset_mm, exact_range) - range / 2;
    const float *table = job.band->wiggle_table;

    TOF_NO_ALIASING
    for (gsize i = 0; i < job.n_pixels; i++) {
        float measured = job.distance[i];
        float place = tof_pick_float(measured >= 0, measured + to_phase, 0) * per_mm;
        float mm = measured + shift - job.pixel_offsets_mm[i] -
                   table[(gint32)place & (TOF_WIGGLE_TABLE_SIZE - 1)];

        mm += tof_pick_float(mm < 0, range, 0);
        mm -= tof_pick_float(mm >= range, range, 0);
        job.distance[i] = mm;
    }
}

TOF_DEFINE_KERNEL(tof_correct_phase, TofPhaseCorrectionJob, correct_phase)
