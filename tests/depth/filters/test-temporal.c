#include <math.h>

#include "filters/temporal.h"

#define N_PIXELS 531
#define N_FRAMES 130
#define SIGMA 10
#define MAX_STEP 200

typedef struct {
    float frames[N_FRAMES][N_PIXELS];
} Film;

typedef double (*Truth)(int frame, double size);

static double still(int frame, double size)
{
    return 1000;
}

static double step_at_70(int frame, double size)
{
    return frame < 70 ? 1000 : 1000 + size;
}

static double ramp_from_70(int frame, double size)
{
    return 1000 + MAX(frame - 70, 0) * size;
}

static Film *shoot(Truth truth, double size)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(95);
    Film *film = g_new(Film, 1);

    for (int t = 0; t < N_FRAMES; t++) {
        for (int i = 0; i < N_PIXELS; i++) {
            double radius = sqrt(-2 * log(1 - g_rand_double(random)));

            film->frames[t][i] =
                (float)(truth(t, size) + SIGMA * radius * cos(2 * G_PI * g_rand_double(random)));
        }
    }
    return film;
}

static Film *filter_from(const Film *raw, TofIsa isa, int first)
{
    g_autoptr(TofTemporalFilter) filter = tof_temporal_filter_new(N_PIXELS);
    Film *film = g_memdup2(raw, sizeof *raw);

    for (int t = first; t < N_FRAMES; t++)
        tof_temporal_filter_run(filter, isa, t, MAX_STEP, film->frames[t]);
    return film;
}

static Film *shoot_and_filter(Truth truth, double size)
{
    g_autofree Film *raw = shoot(truth, size);

    return filter_from(raw, tof_isa_best(), 0);
}

static double mean_error(const float *frame, double truth, int power)
{
    double sum = 0;

    for (int i = 0; i < N_PIXELS; i++)
        sum += pow(frame[i] - truth, power);
    return sum / N_PIXELS;
}

static void test_still_is_five_times_quieter(void)
{
    g_autofree Film *film = shoot_and_filter(still, 0);
    double variance = 0;

    for (int t = 64; t < 128; t++)
        variance += mean_error(film->frames[t], 1000, 2) / 64;
    g_assert_cmpfloat(SIGMA / sqrt(variance), >, 5);
}

static void test_a_step_leaves_no_trail(void)
{
    static const double sizes[] = {100, -150, 900};

    for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++) {
        g_autofree Film *film = shoot_and_filter(step_at_70, sizes[i]);

        for (int t = 70; t < N_FRAMES; t++)
            g_assert_cmpfloat(fabs(mean_error(film->frames[t], 1000 + sizes[i], 1)), <, 1.5);
        g_assert_cmpfloat(sqrt(mean_error(film->frames[95], 1000 + sizes[i], 2)), <, SIGMA / 3.0);
    }
}

static void test_motion_lags_by_little_more_than_the_noise(void)
{
    static const double speeds[] = {0.3, 1, 3, 10, 30, 100, 300};

    for (gsize i = 0; i < G_N_ELEMENTS(speeds); i++) {
        g_autofree Film *film = shoot_and_filter(ramp_from_70, speeds[i]);

        for (int t = 70; t < N_FRAMES; t++)
            g_assert_cmpfloat(fabs(mean_error(film->frames[t], ramp_from_70(t, speeds[i]), 1)), <,
                              2.5 * SIGMA);
    }
}

/* The filter as docs/filters.md words it, for one pixel from the start of its history. */
static double expect(const Film *raw, int pixel, int last)
{
    double estimate = NAN, uncertainty = 0, trend = 0, variance = 0, count = 0;

    for (int t = MAX(last / 32 - 1, 0) * 32; t <= last; t++) {
        const double measured = raw->frames[t][pixel], innovation = measured - estimate;
        const double noise = fmax(variance, 0.25);
        const double limit = 20 * noise * (1 + uncertainty) * (1 + 16 / (count * count + 1e-6));
        const gboolean is_near = fabs(innovation) <= MAX_STEP;
        const gboolean jumps = !is_near || innovation * innovation > limit;

        if (isnan(measured))
            continue;
        if (!jumps || (is_near && innovation * trend < -noise)) {
            double unexplained = fmin(fabs(innovation), fabs(innovation - trend));

            variance +=
                (fmin(unexplained * unexplained, limit) / (1 + uncertainty) - variance) / ++count;
        }
        if (jumps) {
            trend = isnan(estimate) ? 0 : copysign(sqrt(noise), innovation);
            estimate = measured;
            uncertainty = 1;
        } else {
            trend += (innovation - trend) / 4;
            uncertainty += fmax(trend * trend / noise - 2, 0);
            uncertainty /= uncertainty + 1;
            estimate += uncertainty * innovation;
        }
    }
    return estimate;
}

static Film *shoot_with_holes(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    Film *raw = shoot(ramp_from_70, 4);

    for (int t = 0; t < N_FRAMES; t++) {
        for (int i = 0; i < N_PIXELS; i++) {
            if (g_rand_double(random) < 0.1)
                raw->frames[t][i] += g_rand_boolean(random) ? NAN : (float)i;
        }
    }
    return raw;
}

static void test_variants_match_the_reference(void)
{
    g_autofree Film *raw = shoot_with_holes();
    g_autofree Film *film = filter_from(raw, TOF_ISA_BASELINE, 0);

    for (int t = 0; t < N_FRAMES; t += 7) {
        for (int i = 0; i < N_PIXELS; i++) {
            if (isnan(raw->frames[t][i]))
                g_assert_true(isnan(film->frames[t][i]));
            else
                g_assert_cmpfloat_with_epsilon(film->frames[t][i], expect(raw, i, t), 0.02);
        }
    }
    for (TofIsa isa = TOF_ISA_AVX2; isa <= tof_isa_best(); isa++) {
        g_autofree Film *other = filter_from(raw, isa, 0);

        g_assert_cmpmem(other, sizeof *other, film, sizeof *film);
    }
}

static void test_history_is_bounded(void)
{
    static const int cases[][2] = {{5, 5}, {63, 63}, {64, 32}, {95, 63}, {100, 36}};
    g_autofree Film *raw = shoot_with_holes();
    g_autofree Film *whole = filter_from(raw, tof_isa_best(), 0);

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const int t = cases[i][0], n_needed = cases[i][1];
        g_autofree Film *enough = filter_from(raw, tof_isa_best(), t - n_needed);

        g_assert_cmpuint(tof_temporal_count_history(t), ==, n_needed);
        g_assert_cmpmem(enough->frames[t], sizeof *raw->frames, whole->frames[t],
                        sizeof *raw->frames);
    }
}

static void test_sequence_restarts_it(void)
{
    static const struct {
        guint64 sequence;
        float measured, expected;
    } steps[] = {
        {10, 100, 100}, {20, 101, 100.5f}, {20, 102, 102}, {63, 103, 102.5f}, {96, 104, 104}};
    g_autoptr(TofTemporalFilter) filter = tof_temporal_filter_new(1);

    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        float value = steps[i].measured;

        tof_temporal_filter_run(filter, tof_isa_best(), steps[i].sequence, MAX_STEP, &value);
        g_assert_cmpfloat_with_epsilon(value, steps[i].expected, 1e-3);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/temporal/still-is-five-times-quieter", test_still_is_five_times_quieter);
    g_test_add_func("/temporal/a-step-leaves-no-trail", test_a_step_leaves_no_trail);
    g_test_add_func("/temporal/motion-lags-by-little-more-than-the-noise",
                    test_motion_lags_by_little_more_than_the_noise);
    g_test_add_func("/temporal/variants-match-the-reference", test_variants_match_the_reference);
    g_test_add_func("/temporal/history-is-bounded", test_history_is_bounded);
    g_test_add_func("/temporal/sequence-restarts-it", test_sequence_restarts_it);
    return g_test_run();
}
