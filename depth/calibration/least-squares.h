/* Linear least squares for a few unknowns, by the normal equations. A plain value, which starts as
 * zeros but for `n_terms`. */
#pragma once

#include <glib.h>

#define TOF_MAX_TERMS 16

typedef struct {
    guint n_terms;
    double products[TOF_MAX_TERMS][TOF_MAX_TERMS + 1]; /* the last column is with the values */
} TofLeastSquares;

/* Asks that the terms, each times its unknown, add up to the value. */
void tof_least_squares_add(TofLeastSquares *problem, const double *terms, double value);

/* Returns FALSE if what was added does not settle the unknowns. */
gboolean tof_least_squares_solve(const TofLeastSquares *problem, double *unknowns);
