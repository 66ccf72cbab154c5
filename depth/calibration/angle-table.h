/* A lens as its maker tabulates it: the field angle at each distance from the sensor's centre. */
#pragma once

#include "lens.h"

typedef struct {
    double degrees, radius_px;
} TofAngleRow;

/* Gives `lens`, whose size is set, the centred equidistant model that best follows the rows, which
 * rise in both columns. Returns the most by which it misses one, in pixels: infinity if the rows
 * are too few. Rows beyond the corners count for nothing. */
double tof_angle_table_fit(const TofAngleRow *rows, guint n_rows, TofLens *lens);
