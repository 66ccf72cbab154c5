#include <math.h>

#include "cloud.h"
#include "support.h"

enum {
    WIDTH = 37,
    HEIGHT = 11,
    N = WIDTH * HEIGHT
};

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
        float depth[N] = {0}, cloud[3 * N] = {0};

        tof_cloud_from_distance(isa, &(TofCloudJob){rays, distance, depth, cloud});
        for (int i = 0; i < N; i++) {
            g_assert_true(i == 100 ? isnan(depth[i]) : fabsf(depth[i] - 2000) < 1e-3);
            for (int k = 0; k < 3; k++) {
                float value = cloud[3 * i + k];

                g_assert_true(i == 100 ? isnan(value) : fabsf(value - expected[i][k]) < 1e-6);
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
