#include <math.h>

#include "cloud.h"

enum {
    WIDTH = 37,
    HEIGHT = 11,
    N = WIDTH * HEIGHT
};

static void assert_near(double value, double expected, double tolerance)
{
    g_assert_true(isnan(expected) ? isnan(value) : fabs(value - expected) < tolerance);
}

/* A wall at Z = 2 m before a pinhole, with one invalid pixel. */
static void test_wall(void)
{
    const TofLens lens = {WIDTH, HEIGHT, 40, 50, 18, 5, TOF_LENS_PLUMB_BOB};
    g_autoptr(TofRayTable) rays = tof_ray_table_get(&lens);
    float distance[N], expected[N][3];

    for (int row = 0, i = 0; row < HEIGHT; row++) {
        for (int column = 0; column < WIDTH; column++, i++) {
            expected[i][0] = 2 * (column - 18) / 40.0f;
            expected[i][1] = 2 * (row - 5) / 50.0f;
            expected[i][2] = 2;
            distance[i] = 1000 * hypotf(hypotf(expected[i][0], expected[i][1]), 2);
        }
    }
    distance[100] = NAN;

    for (TofIsa isa = TOF_ISA_BASELINE; isa <= tof_isa_best(); isa++) {
        float depth[N] = {0}, cloud[3 * N] = {0}, distance_again[N] = {0}, cloud_again[3 * N] = {0};

        tof_cloud_from_distance(isa, &(TofCloudJob){rays, distance, depth, cloud});
        tof_cloud_from_depth(isa, &(TofCloudJob){rays, distance_again, depth, cloud_again});
        for (int i = 0; i < N; i++) {
            assert_near(depth[i], i == 100 ? NAN : 2000, 1e-3);
            assert_near(distance_again[i], distance[i], 1e-3);
            for (int k = 0; k < 3; k++) {
                assert_near(cloud[3 * i + k], i == 100 ? NAN : expected[i][k], 1e-6);
                assert_near(cloud_again[3 * i + k], cloud[3 * i + k], 1e-6);
            }
        }
    }
}

/* Against the lens's own rays, in double precision. Then the points move to twice their depth. */
static void test_distortion(void)
{
    const TofLens lens = {WIDTH, HEIGHT, 40, 50, 18, 5, TOF_LENS_PLUMB_BOB, {-0.2, 0.01, 0.002}};
    g_autoptr(TofRayTable) rays = tof_ray_table_get(&lens);

    for (TofIsa isa = TOF_ISA_BASELINE; isa <= tof_isa_best(); isa++) {
        float depth[N], distance[N] = {0}, cloud[3 * N] = {0};
        const TofCloudJob job = {rays, distance, depth, cloud};

        for (int scale = 1; scale <= 2; scale++) {
            for (int i = 0; i < N; i++)
                depth[i] = i == 100 ? NAN : (float)(scale * (900 + i));
            (scale == 1 ? tof_cloud_from_depth : tof_cloud_move_to_depth)(isa, &job);
            for (int i = 0; i < N; i++) {
                const int row = i / WIDTH;
                double ray[3];

                tof_lens_unproject(&lens, i % WIDTH, row, ray);
                assert_near(distance[i], depth[i] / ray[2], 2e-3);
                for (int k = 0; k < 3; k++)
                    assert_near(cloud[3 * i + k], depth[i] / ray[2] * ray[k] / 1000, 2e-6);
            }
        }
    }
}

static void test_sharing(void)
{
    const TofLens lens = {WIDTH, HEIGHT, 40, 50, 18, 5}, other = {WIDTH, HEIGHT, 41, 50, 18, 5};
    TofRayTable *first = tof_ray_table_get(&lens);
    g_autoptr(TofRayTable) second = tof_ray_table_get(&lens), third = tof_ray_table_get(&other);

    g_assert_true(first == second && first != third);
    tof_ray_table_unref(first);
    g_assert_cmpfloat(second->z[5 * WIDTH + 18], ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cloud/wall", test_wall);
    g_test_add_func("/cloud/distortion", test_distortion);
    g_test_add_func("/cloud/sharing", test_sharing);
    return g_test_run();
}
