#include "flying-pixels.h"

#include <math.h>

#include "pixel-status.h"
#include "row-window.h"

/* Five pixels of a row or a column. */
typedef struct {
    float outer_before, before, value, after, outer_after;
} Line;

/* Noise seldom lifts two pixels together. An invalid outer one has no say. */
TOF_KERNEL_BODY gboolean is_below(float inner, float outer, float limit)
{
    return (inner < limit) & !(outer >= limit);
}

TOF_KERNEL_BODY gboolean is_above(float inner, float outer, float limit)
{
    return (inner > limit) & !(outer <= limit);
}

TOF_KERNEL_BODY gboolean lies_between(Line line, float min_step, float slope)
{
    float step = tof_pick_float(line.value * slope > min_step, line.value * slope, min_step);
    float near = line.value - step, far = line.value + step;

    return (is_below(line.before, line.outer_before, near) &
            is_above(line.after, line.outer_after, far)) |
           (is_above(line.before, line.outer_before, far) &
            is_below(line.after, line.outer_after, near));
}

TOF_KERNEL_BODY void judge_row(const TofFlyingJob *job, const TofRowWindow *window, gsize row)
{
    const float *top = window->rows[0], *above = window->rows[1], *here = window->rows[2];
    const float *below = window->rows[3], *bottom = window->rows[4];
    const float across = TOF_FLYING_SLOPE / job->fx, down = TOF_FLYING_SLOPE / job->fy;
    const float min_step = job->min_step;
    const gssize width = job->width;
    float *output = job->plane + row * width;
    guint8 *status = job->status + row * width;

    TOF_NO_ALIASING
    for (gssize i = 0; i < width; i++) {
        const Line along_row = {here[i - 2], here[i - 1], here[i], here[i + 1], here[i + 2]};
        const Line along_column = {top[i], above[i], here[i], below[i], bottom[i]};
        gboolean flies =
            lies_between(along_row, min_step, across) | lies_between(along_column, min_step, down);

        output[i] = tof_pick_float(flies, NAN, here[i]);
        status[i] = (guint8)tof_pick(flies, TOF_PIXEL_FLYING, status[i]);
    }
}

TOF_KERNEL_BODY void judge_plane(const TofFlyingJob *job)
{
    TofRowWindow window;

    tof_row_window_init(&window, job->plane, job->width, job->height, 2);
    for (gsize row = 0; row < job->height; row++) {
        tof_row_window_advance(&window);
        judge_row(job, &window, row);
    }
}

TOF_DEFINE_KERNEL(tof_filter_flying_pixels, TofFlyingJob, judge_plane)
