/* Where each pixel of a lens looks, worked out once. */
#pragma once

#include "lens.h"

/* Never changes once made, so threads may share one. */
typedef struct {
    TofLens lens;
    float *x, *y, *z; /* the unit rays */

    /* For a lens without distortion, x / z of each column and y / z of each row. Else NULL. */
    float *column_slopes, *row_slopes;

    guint references;
} TofRayTable;

/* A table takes a while to make, so all who ask for the same lens share one. Any thread may call
 * these. */
TofRayTable *tof_ray_table_get(const TofLens *lens);
void tof_ray_table_unref(TofRayTable *table);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofRayTable, tof_ray_table_unref)
