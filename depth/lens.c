#include "lens.h"

#include <math.h>

/* No model has a closed inverse. Real lenses converge in a handful of steps. */
#define MAX_STEPS 50
#define TOLERANCE 1e-12

static const struct {
    const char *name;
    guint n_coefficients;
} models[TOF_N_LENS_MODELS] = {
    [TOF_LENS_PLUMB_BOB] = {"plumb_bob", 5},
    [TOF_LENS_EQUIDISTANT] = {"equidistant", 4},
    [TOF_LENS_RATIONAL] = {"rational_polynomial", 8},
};

const char *tof_lens_model_name(TofLensModel model)
{
    return models[model].name;
}

guint tof_lens_model_count_coefficients(TofLensModel model)
{
    return models[model].n_coefficients;
}

gboolean tof_lens_equal(const TofLens *a, const TofLens *b)
{
    for (guint i = 0; i < TOF_LENS_COEFFICIENTS; i++) {
        if (a->distortion[i] != b->distortion[i])
            return FALSE;
    }
    return a->width == b->width && a->height == b->height && a->fx == b->fx && a->fy == b->fy &&
           a->cx == b->cx && a->cy == b->cy && a->model == b->model;
}

TofLens tof_lens_resize(const TofLens *lens, guint width, guint height)
{
    double across = (double)width / lens->width, down = (double)height / lens->height;
    TofLens resized = *lens;

    resized.width = width;
    resized.height = height;
    resized.fx *= across;
    resized.fy *= down;
    resized.cx = lens->cx * across + (across - 1) / 2;
    resized.cy = lens->cy * down + (down - 1) / 2;
    return resized;
}

/* plumb_bob is the case in which the divisor is 1. */
static void unproject_rational(const double *d, double seen_x, double seen_y, double ray[3])
{
    double x = seen_x, y = seen_y;

    for (int step = 0; step < MAX_STEPS; step++) {
        double r2 = x * x + y * y;
        double radial = (1 + r2 * (d[0] + r2 * (d[1] + r2 * d[4]))) /
                        (1 + r2 * (d[5] + r2 * (d[6] + r2 * d[7])));
        double next_x = (seen_x - 2 * d[2] * x * y - d[3] * (r2 + 2 * x * x)) / radial;
        double next_y = (seen_y - d[2] * (r2 + 2 * y * y) - 2 * d[3] * x * y) / radial;
        double moved = fabs(next_x - x) + fabs(next_y - y);

        x = next_x;
        y = next_y;
        if (moved < TOLERANCE)
            break;
    }

    ray[2] = 1 / sqrt(x * x + y * y + 1);
    ray[0] = x * ray[2];
    ray[1] = y * ray[2];
}

static void unproject_equidistant(const double *k, double seen_x, double seen_y, double ray[3])
{
    double radius = hypot(seen_x, seen_y);
    double angle = radius;

    for (int step = 0; step < MAX_STEPS; step++) {
        double a2 = angle * angle;
        double error = angle * (1 + a2 * (k[0] + a2 * (k[1] + a2 * (k[2] + a2 * k[3])))) - radius;
        double slope = 1 + a2 * (3 * k[0] + a2 * (5 * k[1] + a2 * (7 * k[2] + a2 * 9 * k[3])));

        if (fabs(error) < TOLERANCE)
            break;
        angle -= error / slope;
    }

    double scale = radius > 0 ? sin(angle) / radius : 0;

    ray[0] = seen_x * scale;
    ray[1] = seen_y * scale;
    ray[2] = cos(angle);
}

void tof_lens_unproject(const TofLens *lens, double column, double row, double ray[3])
{
    double x = (column - lens->cx) / lens->fx;
    double y = (row - lens->cy) / lens->fy;

    if (lens->model == TOF_LENS_EQUIDISTANT)
        unproject_equidistant(lens->distortion, x, y, ray);
    else
        unproject_rational(lens->distortion, x, y, ray);
}
