/* Each variant of each spatial kernel against a plain reference. */
#include <math.h>
#include <stdlib.h>

#include "filters/bilateral.h"
#include "filters/flying-pixels.h"
#include "filters/gates.h"
#include "filters/median.h"
#include "pixel-status.h"

typedef struct {
    int width, height;
    float *plane;
    guint8 *status;
    const float *amplitude, *ray_z;
} Picture;

typedef struct {
    void (*run)(TofIsa isa, const Picture *picture);
    float (*expect)(const Picture *picture, int x, int y, guint8 *status);
    double tolerance;
} Kernel;

static float at(const Picture *picture, int x, int y)
{
    gboolean inside = x >= 0 && x < picture->width && y >= 0 && y < picture->height;

    return inside ? picture->plane[y * picture->width + x] : NAN;
}

static void run_median(TofIsa isa, const Picture *p)
{
    tof_filter_median(isa, &(TofMedianJob){p->plane, p->plane, p->width, p->height});
}

static int compare(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static float expect_median(const Picture *picture, int x, int y, guint8 *status)
{
    float values[9];

    for (int i = 0; i < 9; i++) {
        int row = isnan(at(picture, x, y + i / 3 - 1)) ? y : y + i / 3 - 1;
        int column = isnan(at(picture, x + i % 3 - 1, row)) ? x : x + i % 3 - 1;

        values[i] = at(picture, column, row);
    }
    qsort(values, 9, sizeof *values, compare);
    return values[4];
}

static void run_bilateral(TofIsa isa, const Picture *p)
{
    tof_filter_bilateral(isa, &(TofBilateralJob){p->plane, p->plane, p->width, p->height, 20});
}

static float expect_bilateral(const Picture *picture, int x, int y, guint8 *status)
{
    double sum = 0, weights = 0;

    for (int i = 0; i < 25; i++) {
        int dx = i % 5 - 2, dy = i / 5 - 2;
        double value = at(picture, x + dx, y + dy), shift = value - at(picture, x, y);
        double weight = exp(-(dx * dx + dy * dy) / 8.0 - shift * shift / 800);

        if (dx * dx + dy * dy <= 4 && fabs(shift) < 80) {
            sum += weight * value;
            weights += weight;
        }
    }
    return (float)(sum / weights);
}

static void run_flying(TofIsa isa, const Picture *p)
{
    tof_filter_flying_pixels(
        isa, &(TofFlyingJob){p->plane, p->status, p->width, p->height, 2000, 500, 10});
}

static float expect_flying(const Picture *picture, int x, int y, guint8 *status)
{
    static const int ways[][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    const float value = at(picture, x, y);

    for (int i = 0; i < 4; i++) {
        const int dx = ways[i][0], dy = ways[i][1];
        const float step = fmaxf(10, value * (11.43f / (dx ? 2000.0f : 500.0f)));
        const float nearer = at(picture, x - dx, y - dy), farther = at(picture, x + dx, y + dy);

        if (!isnan(nearer + farther) &&
            fmaxf(nearer, at(picture, x - 2 * dx, y - 2 * dy)) < value - step &&
            fminf(farther, at(picture, x + 2 * dx, y + 2 * dy)) > value + step)
            *status = TOF_PIXEL_FLYING;
    }
    return value;
}

static void run_gates(TofIsa isa, const Picture *p)
{
    tof_filter_gates(isa, &(TofGateJob){p->plane,
                                        p->ray_z,
                                        p->amplitude,
                                        p->status,
                                        (gsize)p->width * p->height,
                                        {2, 8, 990, 1500}});
}

static float expect_gates(const Picture *picture, int x, int y, guint8 *status)
{
    const int i = y * picture->width + x;
    const float depth = picture->plane[i] * (picture->ray_z ? picture->ray_z[i] : 1);

    if (picture->amplitude[i] < 2)
        *status = TOF_PIXEL_LOW_AMPLITUDE;
    else if (picture->amplitude[i] > 8)
        *status = TOF_PIXEL_OVEREXPOSED;
    else if (depth < 990)
        *status = TOF_PIXEL_TOO_NEAR;
    else if (depth > 1500)
        *status = TOF_PIXEL_TOO_FAR;
    return picture->plane[i];
}

static void assert_as_expected(const Kernel *kernel, const Picture *before, const Picture *after)
{
    for (int i = 0; i < before->width * before->height; i++) {
        guint8 status = before->status[i];
        float value = status == TOF_PIXEL_VALID
                          ? kernel->expect(before, i % before->width, i / before->width, &status)
                          : NAN;

        g_assert_cmpuint(after->status[i], ==, status);
        if (status == TOF_PIXEL_VALID)
            g_assert_cmpfloat(fabsf(after->plane[i] - value), <=, kernel->tolerance);
        else
            g_assert_true(isnan(after->plane[i]));
    }
}

/* Two noisy surfaces, mingled, with holes. The planes are of the exact size, for the sanitizers. */
static void check_size(const Kernel *kernel, GRand *random, int width, int height, double holes)
{
    const gsize n = (gsize)width * height, size = n * sizeof(float);
    g_autofree float *plane = g_malloc(size), *amplitude = g_malloc(size), *ray_z = g_malloc(size);
    g_autofree float *first = NULL;
    g_autofree guint8 *status = g_malloc(n);
    const Picture picture = {width, height, plane, status, amplitude, height % 2 ? ray_z : NULL};

    for (gsize i = 0; i < n; i++) {
        status[i] = g_rand_double(random) < holes ? TOF_PIXEL_SATURATED : TOF_PIXEL_VALID;
        plane[i] = status[i] ? NAN
                             : (float)(g_rand_double_range(random, 960, 1040) +
                                       (g_rand_double(random) < 0.2 ? 500 : 0));
        amplitude[i] = (float)g_rand_int_range(random, 0, 11);
        ray_z[i] = (float)g_rand_double_range(random, 0.95, 1);
    }
    for (TofIsa isa = TOF_ISA_BASELINE; isa <= tof_isa_best(); isa++) {
        g_autofree float *filtered = g_memdup2(plane, size);
        g_autofree guint8 *marked = g_memdup2(status, n);
        const Picture after = {width, height, filtered, marked, amplitude, picture.ray_z};

        kernel->run(isa, &after);
        assert_as_expected(kernel, &picture, &after);
        if (!first)
            first = g_memdup2(filtered, size);
        g_assert_cmpmem(filtered, size, first, size);
    }
}

static void test_kernel(gconstpointer kernel)
{
    static const int sizes[][2] = {{1, 1},  {1, 7},  {7, 1},   {2, 2},   {3, 3},   {5, 4},
                                   {15, 5}, {16, 6}, {17, 19}, {67, 12}, {131, 9}, {4096, 3}};
    g_autoptr(GRand) random = g_rand_new_with_seed(6);

    for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++) {
        for (int tenths = 0; tenths <= 6; tenths += 3)
            check_size(kernel, random, sizes[i][0], sizes[i][1], tenths / 10.0);
    }
}

static void test_median_by_hand(void)
{
    const float input[] = {10, 11, 12, 13, 99, NAN, 16, 17, 18};
    const float expected[] = {11, 12, 12, 13, 16, NAN, 16, 17, 18};
    float output[9];

    tof_filter_median(tof_isa_best(), &(TofMedianJob){input, output, 3, 3});
    g_assert_cmpmem(output, sizeof output, expected, sizeof expected);
}

/* At 1 m with a focal length of 400, a slope of 85 degrees is 28.6 mm a pixel. */
static void test_flying_by_hand(void)
{
    struct {
        float plane[6];
        guint8 expected[6];
    } cases[] = {
        {{1000, 1000, 1200, 1400, 1600, 1600}, {0, 0, 10, 10, 0, 0}}, /* a blurred edge */
        {{1000, 1000, 1000, 1600, 1600, 1600}, {0}},                  /* a sharp one */
        {{1600, 1600, 1000, 1600, 1600, 1600}, {0}},                  /* a wire */
        {{1000, 1025, 1050, 1075, 1100, 1125}, {0}},                  /* a wall at 84 degrees */
        {{12480, 12490, 5, 12485, 9, 20}, {0}},                       /* the phase wraps round */
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        guint8 status[6] = {0};

        tof_filter_flying_pixels(tof_isa_best(),
                                 &(TofFlyingJob){cases[i].plane, status, 6, 1, 400, 400, 10});
        g_assert_cmpmem(status, 6, cases[i].expected, 6);
    }
}

int main(int argc, char **argv)
{
    static const Kernel median = {run_median, expect_median, 0};
    static const Kernel bilateral = {run_bilateral, expect_bilateral, 0.1};
    static const Kernel flying = {run_flying, expect_flying, 0};
    static const Kernel gates = {run_gates, expect_gates, 0};

    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/filter-kernels/median", &median, test_kernel);
    g_test_add_data_func("/filter-kernels/bilateral", &bilateral, test_kernel);
    g_test_add_data_func("/filter-kernels/flying-pixels", &flying, test_kernel);
    g_test_add_data_func("/filter-kernels/gates", &gates, test_kernel);
    g_test_add_func("/filter-kernels/median-by-hand", test_median_by_hand);
    g_test_add_func("/filter-kernels/flying-by-hand", test_flying_by_hand);
    return g_test_run();
}
