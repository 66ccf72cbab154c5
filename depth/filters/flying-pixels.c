#include "flying-pixels.h"

#include <math.h>

#include "pixel-status.h"
#include "row-window.h"

/* False if any of the three is invalid. */
TOF_KERNEL_BODY gboolean lies_between(float before, float value, float after, float min_step,
                                      float slope)
{
    float step = tof_pick_float(value * slope > min_step, value * slope, min_step);
    float near = value - step, far = value + step;

    return ((before < near) & (after > far)) | ((before > far) & (after < near));
}

TOF_KERNEL_BODY void judge_row(const TofFlyingJob *job, const TofRowWindow *window, gsize row)
{
    const float *above = window->rows[0], *here = window->rows[1], *below = window->rows[2];
    const float across = TOF_FLYING_SLOPE / job->fx, down = TOF_FLYING_SLOPE / job->fy;
    const float min_step = job->min_step;
    const gssize width = job->width;
    float *output = job->plane + row * width;
    guint8 *status = job->status + row * width;

    TOF_NO_ALIASING
    for (gssize i = 0; i < width; i++) {
        gboolean flies = lies_between(here[i - 1], here[i], here[i + 1], min_step, across) |
                         lies_between(above[i], here[i], below[i], min_step, down);

        output[i] = tof_pick_float(flies, NAN, here[i]);
        status[i] = (guint8)tof_pick(flies, TOF_PIXEL_FLYING, status[i]);
    }
}

TOF_KERNEL_BODY void judge_plane(const TofFlyingJob *job)
{
    TofRowWindow window;

    tof_row_window_init(&window, job->plane, job->width, job->height, 1);
    for (gsize row = 0; row < job->height; row++) {
        tof_row_window_advance(&window);
        judge_row(job, &window, row);
    }
}

TOF_DEFINE_KERNEL(tof_filter_flying_pixels, TofFlyingJob, judge_plane)
