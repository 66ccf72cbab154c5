#include "lens.h"

#include <math.h>

/* No model has a closed inverse. Real lenses converge in a handful of steps. */
#define MAX_STEPS 50
#define MAX_TRIALS 100
#define TOLERANCE 1e-12
#define REACH_PX 0.001

/* Z needs every ray to point forward. */
#define MAX_ANGLE (89.5 * G_PI / 180)

/* On the plane z = 1. */
typedef struct {
    double x, y;
} Point;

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
static double get_radial_gain(const double *d, double r2)
{
    return (1 + r2 * (d[0] + r2 * (d[1] + r2 * d[4]))) /
           (1 + r2 * (d[5] + r2 * (d[6] + r2 * d[7])));
}

static Point distort(const double *d, Point p)
{
    double r2 = p.x * p.x + p.y * p.y, gain = get_radial_gain(d, r2);

    return (Point){p.x * gain + 2 * d[2] * p.x * p.y + d[3] * (r2 + 2 * p.x * p.x),
                   p.y * gain + d[2] * (r2 + 2 * p.y * p.y) + 2 * d[3] * p.x * p.y};
}

/* OpenCV's method. It is quick, but does not settle where the distortion is strong. */
static gboolean undistort_by_iteration(const double *d, Point seen, Point *found)
{
    double x = seen.x, y = seen.y;

    for (int step = 0; step < MAX_STEPS; step++) {
        double r2 = x * x + y * y, gain = get_radial_gain(d, r2);

        *found = (Point){(seen.x - 2 * d[2] * x * y - d[3] * (r2 + 2 * x * x)) / gain,
                         (seen.y - d[2] * (r2 + 2 * y * y) - 2 * d[3] * x * y) / gain};
        if (fabs(found->x - x) + fabs(found->y - y) < TOLERANCE)
            return gain > 0;
        x = found->x;
        y = found->y;
    }
    return FALSE;
}

static double get_miss(const double *d, Point p, Point seen)
{
    const Point image = distort(d, p);

    return hypot(image.x - seen.x, image.y - seen.y);
}

/* Returns FALSE beyond the fold, where the model turns back on itself. */
static gboolean find_newton_step(const double *d, Point p, Point seen, Point *step)
{
    const double h = 1e-7;
    const Point at = distort(d, p), miss = {seen.x - at.x, seen.y - at.y};
    const Point right = distort(d, (Point){p.x + h, p.y}), down = distort(d, (Point){p.x, p.y + h});
    const Point a = {right.x - at.x, right.y - at.y}, b = {down.x - at.x, down.y - at.y};
    const double determinant = a.x * b.y - b.x * a.y;

    *step = (Point){h * (miss.x * b.y - b.x * miss.y) / determinant,
                    h * (a.x * miss.y - miss.x * a.y) / determinant};
    return determinant > 0 && a.x + b.y > 0;
}

/* Walks out from the centre, halving any step that would cross the fold or bring it no nearer. */
static Point undistort_by_newton(const double *d, Point seen)
{
    Point p = {0, 0}, step = seen;
    double miss = get_miss(d, p, seen);

    for (int trial = 0; trial < MAX_TRIALS && miss > TOLERANCE; trial++) {
        const Point next = {p.x + step.x, p.y + step.y};
        const double next_miss = get_miss(d, next, seen);
        Point next_step;

        if (next_miss < miss && find_newton_step(d, next, seen, &next_step)) {
            p = next;
            miss = next_miss;
            step = next_step;
        } else {
            step = (Point){step.x / 2, step.y / 2};
        }
    }
    return p;
}

static void unproject_rational(const double *d, Point seen, double ray[3])
{
    Point p;

    if (!undistort_by_iteration(d, seen, &p))
        p = undistort_by_newton(d, seen);
    ray[2] = 1 / sqrt(p.x * p.x + p.y * p.y + 1);
    ray[0] = p.x * ray[2];
    ray[1] = p.y * ray[2];
}

static double bend(const double *k, double angle)
{
    double a2 = angle * angle;

    return angle * (1 + a2 * (k[0] + a2 * (k[1] + a2 * (k[2] + a2 * k[3]))));
}

static double get_bend_slope(const double *k, double angle)
{
    double a2 = angle * angle;

    return 1 + a2 * (3 * k[0] + a2 * (5 * k[1] + a2 * (7 * k[2] + a2 * 9 * k[3])));
}

/* Walks out from the centre in ever smaller steps, as far as the radius or the fold. */
static double unbend_by_search(const double *k, double radius)
{
    double angle = 0, step = MAX_ANGLE / 16;

    while (step > TOLERANCE) {
        double next = angle + step;

        if (next <= MAX_ANGLE && bend(k, next) <= radius && get_bend_slope(k, next) > 0)
            angle = next;
        else
            step /= 2;
    }
    return angle;
}

static double unbend(const double *k, double radius)
{
    double angle = radius;

    for (int step = 0; step < MAX_STEPS && angle >= 0 && angle <= MAX_ANGLE; step++) {
        double error = bend(k, angle) - radius, slope = get_bend_slope(k, angle);

        if (slope <= 0)
            break;
        if (fabs(error) < TOLERANCE)
            return angle;
        angle -= error / slope;
    }
    return unbend_by_search(k, radius);
}

static void unproject_equidistant(const double *k, Point seen, double ray[3])
{
    double radius = hypot(seen.x, seen.y), angle = unbend(k, radius);
    double scale = radius > 0 ? sin(angle) / radius : 0;

    ray[0] = seen.x * scale;
    ray[1] = seen.y * scale;
    ray[2] = cos(angle);
}

void tof_lens_unproject(const TofLens *lens, double column, double row, double ray[3])
{
    const Point seen = {(column - lens->cx) / lens->fx, (row - lens->cy) / lens->fy};

    if (lens->model == TOF_LENS_EQUIDISTANT)
        unproject_equidistant(lens->distortion, seen, ray);
    else
        unproject_rational(lens->distortion, seen, ray);
}

gboolean tof_lens_reaches(const TofLens *lens, double column, double row)
{
    const Point seen = {(column - lens->cx) / lens->fx, (row - lens->cy) / lens->fy};
    const double *d = lens->distortion;
    double ray[3];

    tof_lens_unproject(lens, column, row, ray);

    double miss = lens->model == TOF_LENS_EQUIDISTANT
                      ? bend(d, atan2(hypot(ray[0], ray[1]), ray[2])) - hypot(seen.x, seen.y)
                      : get_miss(d, (Point){ray[0] / ray[2], ray[1] / ray[2]}, seen);

    return fabs(miss) * lens->fx < REACH_PX;
}

double tof_lens_get_degrees_between(const TofLens *lens, const double from[2], const double to[2])
{
    double a[3], b[3];

    tof_lens_unproject(lens, from[0], from[1], a);
    tof_lens_unproject(lens, to[0], to[1], b);
    return acos(CLAMP(a[0] * b[0] + a[1] * b[1] + a[2] * b[2], -1, 1)) * 180 / G_PI;
}
