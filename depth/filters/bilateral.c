#include "bilateral.h"

#include <math.h>

#include "row-window.h"

#define RADIUS 2

/* exp(-t) is taken as the 32nd power of 1/2 + (1 - t / 32)² / 2, the start of its root's series.
 * That is within 0.0003 of it, and needs no table. */
#define POWER 32
#define ROOT_OF_HALF ((float)M_SQRT1_2)

typedef struct {
    float centre;
    float falloff, reach_squared;
    float weights, shifts; /* sums */
} Mean;

TOF_KERNEL_BODY float square(float value)
{
    return value * value;
}

TOF_KERNEL_BODY void add(Mean *mean, float value, float pixels_squared)
{
    const float t = pixels_squared / (2 * square(TOF_BILATERAL_SIGMA_PIXELS));
    gboolean counts = square(value - mean->centre) < mean->reach_squared; /* never with a NaN */
    float shift = tof_pick_float(counts, value - mean->centre, 0);
    float root = 0.5f + square(ROOT_OF_HALF * (1 - t / POWER) - square(shift) * mean->falloff);
    float weight = tof_pick_float(counts, square(square(square(square(square(root))))), 0);

    mean->weights += weight;
    mean->shifts += weight * shift;
}

TOF_KERNEL_BODY void add_four(Mean *mean, float a, float b, float c, float d, float pixels_squared)
{
    add(mean, a, pixels_squared);
    add(mean, b, pixels_squared);
    add(mean, c, pixels_squared);
    add(mean, d, pixels_squared);
}

TOF_KERNEL_BODY void smooth_row(const TofRowWindow *window, float sigma, float *output)
{
    const float *top = window->rows[0], *above = window->rows[1], *here = window->rows[2];
    const float *below = window->rows[3], *bottom = window->rows[4];
    const float falloff = ROOT_OF_HALF / (2 * POWER * square(sigma));
    const float reach_squared = square(TOF_BILATERAL_REACH * sigma);
    const gssize width = window->width;

    TOF_NO_ALIASING
    for (gssize i = 0; i < width; i++) {
        Mean mean = {here[i], falloff, reach_squared, .weights = 1};

        add_four(&mean, above[i], here[i - 1], here[i + 1], below[i], 1);
        add_four(&mean, above[i - 1], above[i + 1], below[i - 1], below[i + 1], 2);
        add_four(&mean, top[i], here[i - 2], here[i + 2], bottom[i], 4);
        output[i] = mean.centre + mean.shifts / mean.weights;
    }
}

TOF_KERNEL_BODY void smooth_plane(const TofBilateralJob *job)
{
    TofRowWindow window;

    tof_row_window_init(&window, job->input, job->width, job->height, RADIUS);
    for (gsize row = 0; row < job->height; row++) {
        tof_row_window_advance(&window);
        smooth_row(&window, job->sigma, job->output + row * job->width);
    }
}

TOF_DEFINE_KERNEL(tof_filter_bilateral, TofBilateralJob, smooth_plane)
