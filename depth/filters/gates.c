#include "gates.h"

#include <math.h>

#include "pixel-status.h"

TOF_KERNEL_BODY void judge(const TofGateJob *job, gsize i, float depth)
{
    const TofGates *gates = &job->gates;
    gint32 before = job->status[i];
    gint32 status = tof_pick(depth > gates->max_depth, TOF_PIXEL_TOO_FAR, TOF_PIXEL_VALID);

    status = tof_pick(depth < gates->min_depth, TOF_PIXEL_TOO_NEAR, status);
    status = tof_pick(job->amplitude[i] > gates->max_amplitude, TOF_PIXEL_OVEREXPOSED, status);
    status = tof_pick(job->amplitude[i] < gates->min_amplitude, TOF_PIXEL_LOW_AMPLITUDE, status);
    status = tof_pick(before == TOF_PIXEL_VALID, status, before);
    job->plane[i] = tof_pick_float(status == TOF_PIXEL_VALID, job->plane[i], NAN);
    job->status[i] = (guint8)status;
}

TOF_KERNEL_BODY void judge_all(const TofGateJob *shared)
{
    const TofGateJob job = *shared;

    if (!job.ray_z) {
        TOF_NO_ALIASING
        for (gsize i = 0; i < job.n_pixels; i++)
            judge(&job, i, job.plane[i]);
        return;
    }

    TOF_NO_ALIASING
    for (gsize i = 0; i < job.n_pixels; i++)
        judge(&job, i, job.plane[i] * job.ray_z[i]);
}

TOF_DEFINE_KERNEL(tof_filter_gates, TofGateJob, judge_all)
