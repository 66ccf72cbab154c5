/* Copies of the rows round the one that a kernel is at, with invalid pixels beyond the picture's
 * edges. So a kernel has no special case for an edge, and may write over its input. */
#pragma once

#include "pool.h"
#include "raw-frame.h"

#define TOF_WINDOW_MAX_RADIUS 2
#define TOF_WINDOW_MAX_ROWS (2 * TOF_WINDOW_MAX_RADIUS + 1)

/* More than the radius, so that each row starts on a cache line. */
#define TOF_WINDOW_MARGIN (TOF_POOL_ALIGNMENT / sizeof(float))

/* Lives on the kernel's stack. Only `rows` and `width` are for the kernel to read. */
typedef struct {
    float *rows[TOF_WINDOW_MAX_ROWS]; /* from the top; the kernel's own is rows[radius] */

    const float *plane;
    guint width, height, radius;
    guint n_loaded;
    _Alignas(TOF_POOL_ALIGNMENT) float storage[TOF_WINDOW_MAX_ROWS *
                                               (TOF_MAX_PLANE_SIDE + 2 * TOF_WINDOW_MARGIN)];
} TofRowWindow;

/* Leaves the window just above the first row. */
void tof_row_window_init(TofRowWindow *window, const float *plane, guint width, guint height,
                         guint radius);

/* Moves down by one row. */
void tof_row_window_advance(TofRowWindow *window);
