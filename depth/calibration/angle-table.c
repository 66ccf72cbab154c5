#include "angle-table.h"

#include <math.h>

#include "least-squares.h"

/* The focal length, and the model's four coefficients. */
#define N_TERMS 5

/* Odd powers of the angle, as a share of the widest so that they stay of one size. */
static void list_terms(double share, double terms[N_TERMS])
{
    for (guint i = 0; i < N_TERMS; i++)
        terms[i] = pow(share, 2 * i + 1);
}

double tof_angle_table_fit(const TofAngleRow *rows, guint n_rows, TofLens *lens)
{
    TofLeastSquares problem = {.n_terms = N_TERMS};
    double terms[N_TERMS], weights[N_TERMS], worst = 0;

    lens->model = TOF_LENS_EQUIDISTANT;
    lens->cx = (lens->width - 1) / 2.0;
    lens->cy = (lens->height - 1) / 2.0;
    while (n_rows > 1 && rows[n_rows - 2].radius_px > hypot(lens->cx, lens->cy))
        n_rows--;
    if (n_rows <= N_TERMS)
        return INFINITY;

    const double widest = rows[n_rows - 1].degrees, radians = widest * G_PI / 180;

    for (guint i = 0; i < n_rows; i++) {
        list_terms(rows[i].degrees / widest, terms);
        tof_least_squares_add(&problem, terms, rows[i].radius_px);
    }
    if (!tof_least_squares_solve(&problem, weights) || weights[0] <= 0)
        return INFINITY;

    lens->fx = lens->fy = weights[0] / radians;
    for (guint i = 1; i < N_TERMS; i++)
        lens->distortion[i - 1] = weights[i] / weights[0] / pow(radians, 2 * i);

    for (guint i = 0; i < n_rows; i++) {
        double miss = rows[i].radius_px;

        list_terms(rows[i].degrees / widest, terms);
        for (guint j = 0; j < N_TERMS; j++)
            miss -= weights[j] * terms[j];
        worst = MAX(worst, fabs(miss));
    }
    return worst;
}
