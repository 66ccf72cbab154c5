/* The plane fit and the meter, on clouds and frames whose answers are known. */
#include <math.h>
#include <stdlib.h>

#include "quality/meter.h"
#include "quality/plane-fit.h"
#include "quality/quantile.h"

#define SIDE 20
#define N_PIXELS (SIDE * SIDE)

static const TofRegion whole = {0, 0, SIDE, SIDE};

/* A plane 2 m from the camera, whose points are 3 mm off it like a chessboard. */
static void make_wall(float *cloud, double tilt_degrees, double turn_degrees)
{
    const double tilt = tilt_degrees * G_PI / 180, turn = turn_degrees * G_PI / 180;

    for (int i = 0; i < N_PIXELS; i++, cloud += 3) {
        const int row = i / SIDE, column = i % SIDE;
        double u = 0.05 * column, v = 0.07 * row, w = 2 + ((row + column) % 2 ? 0.003 : -0.003);
        double x = u * cos(tilt) + w * sin(tilt);

        cloud[0] = (float)(x * cos(turn) - v * sin(turn));
        cloud[1] = (float)(x * sin(turn) + v * cos(turn));
        cloud[2] = (float)(w * cos(tilt) - u * sin(tilt));
    }
}

static void test_plane_at_any_angle(void)
{
    float cloud[3 * N_PIXELS];
    TofPlaneFit fit;

    for (int tilt = 0; tilt <= 90; tilt += 15) {
        for (int turn = 0; turn < 360; turn += 45) {
            make_wall(cloud, tilt, turn);
            g_assert_true(tof_plane_fit(cloud, SIDE, whole, &fit));
            g_assert_cmpfloat_with_epsilon(fit.rms_mm, 3, 1e-3);
            g_assert_cmpfloat_with_epsilon(fit.distance_mm, 2000, 1e-2);
            g_assert_cmpfloat_with_epsilon(tof_plane_fit_get_tilt_degrees(&fit), tilt, 1e-3);
            g_assert_cmpfloat_with_epsilon(tof_plane_fit_get_residual_mm(&fit, cloud), -3, 1e-2);
        }
    }
}

static void test_no_plane(void)
{
    const float line[] = {0, 0, 1, 0.1f, 0.2f, 1.3f, 0.2f, 0.4f, 1.6f, NAN, NAN, NAN};
    TofPlaneFit fit;

    g_assert_false(tof_plane_fit(line, 4, (TofRegion){0, 0, 4, 1}, &fit));
    g_assert_false(tof_plane_fit(line, 4, (TofRegion){1, 0, 3, 1}, &fit));
}

static void test_trimming_finds_the_wall_behind_an_object(void)
{
    float cloud[3 * N_PIXELS];
    TofPlaneFit fit;

    make_wall(cloud, 30, 0);
    for (gsize i = 0; i < 36; i++)
        cloud[3 * (i / 6 * SIDE + i % 6 + 2) + 2] -= 0.3f;
    g_assert_true(tof_plane_fit(cloud, SIDE, whole, &fit));
    g_assert_cmpfloat(fit.rms_mm, >, 50);

    tof_plane_fit_trim(cloud, SIDE, whole, &fit);
    g_assert_cmpuint(fit.n_points, ==, N_PIXELS - 36);
    g_assert_cmpfloat_with_epsilon(fit.rms_mm, 3, 1e-2);
    g_assert_cmpfloat_with_epsilon(tof_plane_fit_get_tilt_degrees(&fit), 30, 0.05);
}

static int compare_floats(const void *a, const void *b)
{
    return (int)(*(const float *)a - *(const float *)b);
}

static void test_selection_agrees_with_sorting(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    float values[40], sorted[40];

    for (int round = 0; round < 2000; round++) {
        const int count = 1 + round % 40, rank = g_rand_int_range(random, 0, count);

        for (int i = 0; i < count; i++)
            values[i] = sorted[i] = (float)g_rand_int_range(random, 0, 1 + round % 23);
        qsort(sorted, count, sizeof *sorted, compare_floats);
        g_assert_cmpfloat(tof_select_rank(values, count, rank), ==, sorted[rank]);
        g_assert_cmpfloat(tof_select_median(values, count), ==,
                          (sorted[(count - 1) / 2] + sorted[count / 2]) / 2);
    }
}

/* One row of pixels. A depth of 0 stands for a saturated one. */
static gboolean add_row(TofMeter *meter, guint64 sequence, guint width, const float *depths)
{
    TofPool *pool = tof_pool_new();
    g_autoptr(TofRawFrame) raw = tof_raw_frame_new(pool, NULL, 0);

    raw->lens = (TofLens){width, 1};
    raw->sequence = sequence;
    raw->monotonic_ns = 123456789 + (gint64)sequence * 20000000;

    g_autoptr(TofDepthFrame) frame = tof_depth_frame_new(pool, raw);

    for (gsize i = 0; i < width; i++) {
        frame->status[i] = depths[i] > 0 ? TOF_PIXEL_VALID : TOF_PIXEL_SATURATED;
        frame->depth[i] = depths[i] > 0 ? depths[i] : NAN;
        frame->cloud[3 * i] = frame->cloud[3 * i + 1] = frame->depth[i] * 0;
        frame->cloud[3 * i + 2] = frame->depth[i] / 1000;
        frame->amplitude[i] = 0;
    }
    tof_pool_unref(pool);
    return tof_meter_add(meter, frame);
}

static void test_live_use(void)
{
    g_autoptr(TofMeter) meter = tof_meter_new((TofRegion){1, 0, 3, 1});

    g_assert_true(isnan(tof_meter_read(meter, 0).figures[TOF_FIGURE_FILL_RATE]));
    g_assert_false(add_row(meter, 0, 3, (float[]){1, 1, 1}));
    g_assert_true(add_row(meter, 0, 4, (float[]){5, 998, 1000, 0}));
    g_assert_true(isnan(tof_meter_read(meter, 0).figures[TOF_FIGURE_TEMPORAL_NOISE]));
    g_assert_false(add_row(meter, 1, 5, (float[]){1, 1, 1, 1, 1}));
    g_assert_true(add_row(meter, 1, 4, (float[]){5, 1000, 1004, 0}));
    g_assert_true(add_row(meter, 4, 4, (float[]){5, 1002, 1008, 995}));

    const TofQuality quality = tof_meter_read(meter, 1010);
    g_autofree float *noise = tof_meter_make_noise_plane(meter);

    g_assert_true(noise[0] == 2 && noise[1] == 4 && isnan(noise[2]));
    g_assert_cmpfloat(quality.figures[TOF_FIGURE_TEMPORAL_NOISE], ==, 3);
    g_assert_cmpfloat(quality.figures[TOF_FIGURE_FILL_RATE], ==, 7.0 / 9);
    g_assert_cmpfloat(quality.figures[TOF_FIGURE_SATURATION_RATE], ==, 2.0 / 9);
    g_assert_cmpfloat(quality.figures[TOF_FIGURE_ACCURACY], ==, -9);
    g_assert_cmpfloat(quality.figures[TOF_FIGURE_DROPPED], ==, 2);
    g_assert_cmpfloat_with_epsilon(quality.figures[TOF_FIGURE_FRAME_RATE], 50, 1e-9);
    g_assert_true(isnan(quality.figures[TOF_FIGURE_PLANE_RMS]));
    g_assert_true(isnan(quality.figures[TOF_FIGURE_MEAN_AMPLITUDE]));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/plane-fit/any-angle", test_plane_at_any_angle);
    g_test_add_func("/plane-fit/no-plane", test_no_plane);
    g_test_add_func("/plane-fit/trimming", test_trimming_finds_the_wall_behind_an_object);
    g_test_add_func("/quantile/agrees-with-sorting", test_selection_agrees_with_sorting);
    g_test_add_func("/meter/live-use", test_live_use);
    return g_test_run();
}
