#include <math.h>

#include "exposures.h"
#include "phase.h"
#include "pixel-status.h"

enum {
    N = 203
};

typedef struct {
    float distance[N], amplitude[N];
    guint8 status[N + 1];
} Pixels;

static TofPixelRun run_of(Pixels *pixels)
{
    return (TofPixelRun){pixels->distance, pixels->amplitude, pixels->status};
}

/* Formula [3]: samples of 300 and 400 are 0.9273 rad, at 1988.06 mm each. */
static void test_two_dcs(void)
{
    static const guint16 dcs0[] = {2348, 1748, 2058, 4095}, dcs1[] = {2448, 1648, 2058, 2048};
    static const guint8 statuses[] = {0, 0, TOF_PIXEL_LOW_AMPLITUDE, TOF_PIXEL_OVERFLOW};
    Pixels out;

    tof_phase_from_2dcs(
        tof_isa_best(),
        &(TofPhaseJob){{dcs0, dcs1}, 4, 12e6, 0, 25, out.distance, out.amplitude, out.status});
    g_assert_cmpfloat_with_epsilon(out.distance[0], 1843.5, 0.1);
    g_assert_cmpfloat_with_epsilon(out.distance[1], 1843.5 + 6245.7, 0.1);
    g_assert_cmpfloat(out.amplitude[0], ==, 500);
    g_assert_cmpmem(out.status, 4, statuses, 4);
}

static void test_choice(void)
{
    Pixels best = {{1, 1, NAN, NAN, 1},
                   {100, 900, 2048, 2048, 300},
                   {0, 0, TOF_PIXEL_SATURATED, TOF_PIXEL_OVERFLOW, 0}};
    Pixels other = {{2, 2, 2, NAN, NAN},
                    {400, 200, 30, 3, 2040},
                    {0, 0, 0, TOF_PIXEL_LOW_AMPLITUDE, TOF_PIXEL_OVEREXPOSED}};
    static const float amplitudes[] = {400, 900, 30, 3, 300};

    tof_exposure_choose(tof_isa_best(), &(TofChoiceJob){run_of(&best), run_of(&other), 5});
    g_assert_cmpmem(best.amplitude, sizeof amplitudes, amplitudes, sizeof amplitudes);
    g_assert_true(best.distance[0] == 2 && best.distance[1] == 1 && best.status[2] == 0);
}

static void test_gray(void)
{
    static const guint16 longer[] = {2040, 2548, 4095, 65500}, shorter[] = {2048, 2098, 2448, 4095};
    static const float levels[] = {0, 500, 4000, 20470};
    static const guint8 statuses[] = {TOF_PIXEL_NO_RETURN, TOF_PIXEL_NO_RETURN, TOF_PIXEL_NO_RETURN,
                                      TOF_PIXEL_OVERFLOW};
    Pixels out;

    tof_exposure_from_gray(tof_isa_best(), &(TofGrayJob){longer, shorter, 10, 4, run_of(&out)});
    g_assert_cmpmem(out.amplitude, sizeof levels, levels, sizeof levels);
    g_assert_cmpmem(out.status, 4, statuses, 4);
}

static void test_instruction_sets_agree(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(660);
    guint16 samples[3][N];

    for (int i = 0; i < 3 * N; i++)
        samples[i / N][i % N] = g_rand_int_range(random, 0, 4400);
    for (gsize n = 1; n <= N; n += 2) {
        Pixels out[TOF_N_ISAS][3] = {0};

        for (TofIsa isa = TOF_ISA_BASELINE; isa <= tof_isa_best(); isa++) {
            Pixels *own = out[isa];

            for (int k = 0; k < 2; k++)
                tof_phase_from_2dcs(isa, &(TofPhaseJob){{samples[k], samples[2]},
                                                        n,
                                                        24e6,
                                                        50,
                                                        400,
                                                        own[k].distance,
                                                        own[k].amplitude,
                                                        own[k].status});
            tof_exposure_limit(isa, &(TofLimitJob){run_of(&own[1]), n, 2000, samples[0], 0.8f});
            tof_exposure_choose(isa, &(TofChoiceJob){run_of(&own[0]), run_of(&own[1]), n});
            tof_exposure_from_gray(isa,
                                   &(TofGrayJob){samples[0], samples[1], 3, n, run_of(&own[2])});
            g_assert_cmpmem(own, sizeof out[0], out[0], sizeof out[0]);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/exposures/two-dcs", test_two_dcs);
    g_test_add_func("/exposures/choice", test_choice);
    g_test_add_func("/exposures/gray", test_gray);
    g_test_add_func("/exposures/instruction-sets-agree", test_instruction_sets_agree);
    return g_test_run();
}
