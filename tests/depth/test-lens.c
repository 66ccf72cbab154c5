#include <math.h>

#include "lens.h"

static void test_pinhole(void)
{
    const TofLens lens = {640, 480, 500, 250, 320, 240, TOF_LENS_PLUMB_BOB};
    double ray[3];

    /* Two focal lengths to the right and two up: (2, -2, 1) has length 3. */
    tof_lens_unproject(&lens, 1320, -260, ray);
    g_assert_cmpfloat_with_epsilon(ray[0], 2.0 / 3, 1e-12);
    g_assert_cmpfloat_with_epsilon(ray[1], -2.0 / 3, 1e-12);
    g_assert_cmpfloat_with_epsilon(ray[2], 1.0 / 3, 1e-12);
}

/* Projects with the models' closed forms, which the product does not contain. */
static void project(const TofLens *lens, const double ray[3], double *column, double *row)
{
    const double *d = lens->distortion;
    double x = ray[0] / ray[2], y = ray[1] / ray[2], r = hypot(x, y);
    double seen_x, seen_y;

    if (lens->model != TOF_LENS_EQUIDISTANT) {
        double radial = (1 + d[0] * pow(r, 2) + d[1] * pow(r, 4) + d[4] * pow(r, 6)) /
                        (1 + d[5] * pow(r, 2) + d[6] * pow(r, 4) + d[7] * pow(r, 6));

        seen_x = x * radial + 2 * d[2] * x * y + d[3] * (r * r + 2 * x * x);
        seen_y = y * radial + d[2] * (r * r + 2 * y * y) + 2 * d[3] * x * y;
    } else {
        double a = atan(r);
        double bent = a + d[0] * pow(a, 3) + d[1] * pow(a, 5) + d[2] * pow(a, 7) + d[3] * pow(a, 9);

        seen_x = r > 0 ? x * bent / r : 0;
        seen_y = r > 0 ? y * bent / r : 0;
    }
    *column = lens->fx * seen_x + lens->cx;
    *row = lens->fy * seen_y + lens->cy;
}

static void test_inverts_distortion(void)
{
    const TofLens lenses[] = {
        {320, 240, 326, 328, 160, 120, TOF_LENS_PLUMB_BOB, {-0.19, 0.03, 0.002, -0.001, 0.01}},
        {320, 240, 150, 150, 160, 120, TOF_LENS_PLUMB_BOB, {0.9, 0.6, 0.002, -0.001}},
        {320, 240, 180, 181, 160, 120, TOF_LENS_EQUIDISTANT, {-0.09, 0.01, -0.002, 0.0003}},
        {320,
         240,
         252,
         253,
         166,
         174,
         TOF_LENS_RATIONAL,
         {0.55, -0.02, 2e-5, -7e-5, -0.003, 0.89, 0.09, -0.014}},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(lenses); i++) {
        for (int row = 0; row <= 240; row += 20) {
            for (int column = 0; column <= 320; column += 20) {
                double ray[3], back_column, back_row;

                tof_lens_unproject(&lenses[i], column, row, ray);
                project(&lenses[i], ray, &back_column, &back_row);
                g_assert_cmpfloat_with_epsilon(hypot(hypot(ray[0], ray[1]), ray[2]), 1, 1e-12);
                g_assert_cmpfloat_with_epsilon(back_column, column, 1e-6);
                g_assert_cmpfloat_with_epsilon(back_row, row, 1e-6);
            }
        }
    }
}

/* r (1 - r^2 / 3) turns back at r = 1, where it is 2/3. */
static void test_holds_at_the_fold(void)
{
    const TofLens plain = {320, 240, 100, 100, 0, 0, TOF_LENS_PLUMB_BOB, {-1.0 / 3}};
    const TofLens fisheye = {320, 240, 100, 100, 0, 0, TOF_LENS_EQUIDISTANT, {-1.0 / 3}};
    const double centre[] = {0, 0}, beyond[] = {120, 0};

    g_assert_true(tof_lens_reaches(&plain, 66, 0) && tof_lens_reaches(&fisheye, 66, 0));
    g_assert_false(tof_lens_reaches(&plain, 67, 0) || tof_lens_reaches(&fisheye, 67, 0));
    g_assert_cmpfloat_with_epsilon(tof_lens_get_degrees_between(&plain, centre, beyond), 45, 0.1);
    g_assert_cmpfloat_with_epsilon(tof_lens_get_degrees_between(&fisheye, centre, beyond), 57.3,
                                   0.1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/lens/pinhole", test_pinhole);
    g_test_add_func("/lens/inverts-distortion", test_inverts_distortion);
    g_test_add_func("/lens/holds-at-the-fold", test_holds_at_the_fold);
    return g_test_run();
}
