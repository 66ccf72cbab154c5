#include <math.h>

#include "cloud.h"
#include "support.h"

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
    g_autoptr(TofRayTable) rays = tof_ray_table_new(&lens);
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

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cloud/wall", test_wall);
    return g_test_run();
}
