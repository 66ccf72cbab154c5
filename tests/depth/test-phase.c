#include <math.h>

#include "phase.h"
#include "pixel-status.h"

#define RANGE_AT_12MHZ 12491.352416666667

typedef struct {
    float distance, amplitude;
    guint8 status;
} Pixel;

static Pixel compute(guint16 s0, guint16 s1, guint16 s2, guint16 s3, double offset_mm)
{
    Pixel pixel;
    TofPhaseJob job = {
        {&s0, &s1, &s2, &s3}, 1, 12e6, offset_mm, 25, &pixel.distance, &pixel.amplitude,
        &pixel.status};

    tof_phase_from_4dcs(tof_isa_best(), &job);
    return pixel;
}

/* Two pixels of a real capture, with the phase and amplitude that are published beside it. */
static void test_real_pixels(void)
{
    Pixel hand = compute(1316, 1881, 2728, 2120, 0);
    Pixel ceiling = compute(1952, 1930, 2112, 2154, 0);
    double mm_per_radian = RANGE_AT_12MHZ / (2 * G_PI);

    g_assert_cmpfloat_with_epsilon(hand.distance, (G_PI + 0.1677) * mm_per_radian, 0.15);
    g_assert_cmpfloat_with_epsilon(hand.amplitude, 716.0, 0.05);
    g_assert_cmpfloat_with_epsilon(ceiling.distance, (G_PI + 0.9505) * mm_per_radian, 0.15);
    g_assert_cmpfloat_with_epsilon(ceiling.amplitude, 137.6, 0.05);
}

/* Table 20, which rounds the speed of light to 3e8 m/s. */
static void test_unambiguous_range(void)
{
    const double rows[][2] = {{24e6, 6.25}, {12e6, 12.5}, {6e6, 25}, {3e6, 50}, {1.5e6, 100}};

    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++)
        g_assert_cmpfloat_with_epsilon(tof_phase_unambiguous_range(rows[i][0]) / 1000, rows[i][1],
                                       rows[i][1] * 1e-3);
}

static void test_offset_wraps(void)
{
    /* DCS2 above DCS0 alone is half the range, and below it is the start of the range. */
    double half = RANGE_AT_12MHZ / 2;

    g_assert_cmpfloat(compute(2548, 2048, 1548, 2048, 0).distance, ==, 0);
    g_assert_cmpfloat_with_epsilon(compute(1548, 2048, 2548, 2048, 0).distance, half, 0.01);
    g_assert_cmpfloat_with_epsilon(compute(1548, 2048, 2548, 2048, -6000).distance, half - 6000,
                                   0.01);
    g_assert_cmpfloat_with_epsilon(compute(1548, 2048, 2548, 2048, 7000).distance, 7000 - half,
                                   0.01);
    g_assert_cmpfloat_with_epsilon(compute(1548, 2048, 2548, 2048, -7000).distance, 3 * half - 7000,
                                   0.01);
}

static void test_statuses(void)
{
    static const struct {
        guint16 dcs[4];
        TofPixelStatus status;
    } cases[] = {
        {{1, 2048, 4094, 2048}, TOF_PIXEL_VALID},
        {{2023, 2048, 2073, 2048}, TOF_PIXEL_VALID},
        {{2024, 2048, 2073, 2048}, TOF_PIXEL_LOW_AMPLITUDE},
        {{2048, 2048, 2048, 2048}, TOF_PIXEL_LOW_AMPLITUDE},
        {{0, 2048, 3000, 2048}, TOF_PIXEL_OVERFLOW},
        {{1000, 2048, 3000, 4095}, TOF_PIXEL_OVERFLOW},
        {{65500, 65500, 65500, 65500}, TOF_PIXEL_OVERFLOW},
        {{1000, 65400, 3000, 2048}, TOF_PIXEL_SATURATED},
        {{65500, 2048, 65400, 0}, TOF_PIXEL_SATURATED},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const guint16 *dcs = cases[i].dcs;
        Pixel pixel = compute(dcs[0], dcs[1], dcs[2], dcs[3], 0);

        g_assert_cmpint(pixel.status, ==, cases[i].status);
        g_assert_true(!isnan(pixel.distance) == (cases[i].status == TOF_PIXEL_VALID));
        g_assert_cmpfloat(pixel.amplitude, <=, TOF_DCS_FULL_AMPLITUDE);
    }
}

/* Every pair of differences that two valid samples can give, one row of them at a time. */
static void test_matches_double_precision(void)
{
    enum {
        N = 2 * 4093 + 1
    };
    static guint16 dcs[4][N];
    static float distance[N], amplitude[N];
    static guint8 status[N];
    TofPhaseJob job = {
        {dcs[0], dcs[1], dcs[2], dcs[3]}, N, 12e6, 0, 0, distance, amplitude, status};
    int stride = g_test_thorough() ? 1 : 29;
    double worst = 0;

    for (int y = -4093; y <= 4093; y += stride) {
        for (int i = 0, x = -4093; i < N; i++, x++) {
            dcs[0][i] = x < 0 ? 1 - x : 1;
            dcs[2][i] = dcs[0][i] + x;
            dcs[1][i] = y < 0 ? 1 - y : 1;
            dcs[3][i] = dcs[1][i] + y;
        }
        tof_phase_from_4dcs(tof_isa_best(), &job);
        for (int i = 0, x = -4093; i < N; i++, x++) {
            double exact = (G_PI + atan2(y, x)) / (2 * G_PI) * RANGE_AT_12MHZ;

            g_assert_true(distance[i] >= 0 && distance[i] <= RANGE_AT_12MHZ);
            g_assert_cmpfloat_with_epsilon(amplitude[i], hypot(x, y) / 2, 1e-3);
            worst = MAX(worst, fabs(remainder(distance[i] - exact, RANGE_AT_12MHZ)));
        }
    }
    g_test_message("worst error: %.4f mm", worst);
    g_assert_cmpfloat(worst, <, 0.2);
}

static void test_instruction_sets_agree(void)
{
    enum {
        N = 1021
    };
    static const guint16 special[] = {0, 4095, 2048, TOF_DCS_SATURATED, TOF_DCS_OVERFLOW};
    g_autoptr(GRand) random = g_rand_new_with_seed(660);
    guint16 dcs[4][N];

    for (int k = 0; k < 4; k++) {
        for (int i = 0; i < N; i++) {
            guint32 pick = g_rand_int_range(random, 0, 100);

            dcs[k][i] =
                pick < G_N_ELEMENTS(special) ? special[pick] : g_rand_int_range(random, 1, 4095);
        }
    }

    /* Odd lengths reach each variant's vector loop and its tail, and nothing beyond. */
    for (gsize n = 1; n <= N; n += 34) {
        struct {
            float distance[N], amplitude[N];
            guint8 status[N + 3];
        } out[TOF_N_ISAS] = {0};

        for (TofIsa isa = TOF_ISA_BASELINE; isa <= tof_isa_best(); isa++) {
            TofPhaseJob job = {{dcs[0], dcs[1], dcs[2], dcs[3]},
                               n,
                               24e6,
                               -321,
                               400,
                               out[isa].distance,
                               out[isa].amplitude,
                               out[isa].status};

            tof_phase_from_4dcs(isa, &job);
            g_assert_cmpmem(&out[isa], sizeof out[isa], &out[0], sizeof out[0]);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/phase/real-pixels", test_real_pixels);
    g_test_add_func("/phase/unambiguous-range", test_unambiguous_range);
    g_test_add_func("/phase/offset-wraps", test_offset_wraps);
    g_test_add_func("/phase/statuses", test_statuses);
    g_test_add_func("/phase/matches-double-precision", test_matches_double_precision);
    g_test_add_func("/phase/instruction-sets-agree", test_instruction_sets_agree);
    return g_test_run();
}
