#include "row-window.h"

#include <math.h>
#include <string.h>

static void invalidate(float *pixels, gsize count)
{
    for (gsize i = 0; i < count; i++)
        pixels[i] = NAN;
}

void tof_row_window_init(TofRowWindow *window, const float *plane, guint width, guint height,
                         guint radius)
{
    g_assert(width <= TOF_MAX_PLANE_SIDE && radius <= TOF_WINDOW_MAX_RADIUS);

    const gsize stride =
        tof_pool_align(width * sizeof(float)) / sizeof(float) + 2 * TOF_WINDOW_MARGIN;

    window->plane = plane;
    window->width = width;
    window->height = height;
    window->radius = radius;
    window->n_loaded = 0;
    for (guint i = 0; i <= 2 * radius; i++) {
        invalidate(window->storage + i * stride, stride);
        window->rows[i] = window->storage + i * stride + TOF_WINDOW_MARGIN;
    }
    for (guint i = 0; i < radius; i++)
        tof_row_window_advance(window);
}

void tof_row_window_advance(TofRowWindow *window)
{
    const guint last = 2 * window->radius;
    const gsize row = window->n_loaded++;
    float *spare = window->rows[0];

    for (guint i = 0; i < last; i++)
        window->rows[i] = window->rows[i + 1];
    window->rows[last] = spare;

    if (row < window->height)
        memcpy(spare, window->plane + row * window->width, window->width * sizeof(float));
    else
        invalidate(spare, window->width);
}
