/* Section 9.2.2: rating a measurement, limits on its pixels, and steering the integration time. */
#include "checks.h"
#include "epc660/epc660-quality.h"

#define WALL "epc660,distance=1000,noise=off"

/* The examples beside formulas [6], [8] and [7]. */
static void test_formulas(void)
{
    g_assert_cmpfloat_with_epsilon(tof_epc660_modulated_irradiance(1000, 250) / 1000, 0.24, 1e-9);
    g_assert_cmpfloat_with_epsilon(tof_epc660_ambient_irradiance(1000, 1.6) / 1000, 15.6, 0.05);
    g_assert_cmpfloat_with_epsilon(tof_epc660_amr(15.6, 0.24), 36, 0.5);
}

/* Tables 21 to 23, where 1 % is 20.48 LSB. */
static void test_tables(void)
{
    static const double amplitudes[][2] = {
        {24.9, TOF_EPC660_SIGNAL_WEAK}, {25, TOF_EPC660_SIGNAL_USEFUL},
        {99, TOF_EPC660_SIGNAL_USEFUL}, {100, TOF_EPC660_SIGNAL_GOOD},
        {2000, TOF_EPC660_SIGNAL_GOOD}, {2001, TOF_EPC660_SIGNAL_OVEREXPOSED},
    };
    static const struct {
        double amplitude, amr;
        TofPixelStatus status;
        TofEpc660Verdict verdict;
    } pixels[] = {
        {500, 0, TOF_PIXEL_SATURATED, TOF_EPC660_SATURATED},
        {500, 0, TOF_PIXEL_OVERFLOW, TOF_EPC660_TOO_BRIGHT},
        {2028, 0, TOF_PIXEL_VALID, TOF_EPC660_TOO_BRIGHT},
        {20, 80, TOF_PIXEL_VALID, TOF_EPC660_NO_OBJECT},
        {500, 71, TOF_PIXEL_VALID, TOF_EPC660_TOO_MUCH_AMBIENT},
        {500, 65, TOF_PIXEL_VALID, TOF_EPC660_MARGINAL},
        {102, 0, TOF_PIXEL_VALID, TOF_EPC660_MARGINAL},
        {103, 59, TOF_PIXEL_VALID, TOF_EPC660_OBJECT_DETECTED},
        {2027, NAN, TOF_PIXEL_VALID, TOF_EPC660_OBJECT_DETECTED},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(amplitudes); i++)
        g_assert_cmpfloat(tof_epc660_classify_amplitude(amplitudes[i][0]), ==, amplitudes[i][1]);
    g_assert_cmpint(tof_epc660_classify_amr(59.9), ==, TOF_EPC660_AMR_EXCELLENT);
    g_assert_cmpint(tof_epc660_classify_amr(60), ==, TOF_EPC660_AMR_SUFFICIENT);
    g_assert_cmpint(tof_epc660_classify_amr(70.1), ==, TOF_EPC660_AMR_WEAK);
    for (gsize i = 0; i < G_N_ELEMENTS(pixels); i++)
        g_assert_cmpint(tof_epc660_judge(pixels[i].status, pixels[i].amplitude, pixels[i].amr), ==,
                        pixels[i].verdict);
}

static void assert_rated(const TofRig *rig, const TofSettings *settings, const char *name,
                         const char *expected)
{
    g_autofree char *text =
        tof_field_format(tof_configuration_field(&rig->camera->configuration, name),
                         tof_settings_get(settings, name, NAN));

    g_assert_cmpstr(text, ==, expected);
}

static void test_frames_carry_their_rating(void)
{
    static const char *const cases[][3] = {
        {"integration_time=100", "unrated", "unrated"},
        {"integration_time=1 rate_quality=on", "weak", "no_object"},
        {"integration_time=8", "useful", "marginal"},
        {"integration_time=100", "good", "object_detected"},
        {"integration_time=1000", "overexposed", "saturated"},
        {"rate_quality=off", "unrated", "unrated"},
    };
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        tof_rig_set(rig, cases[i][0]);

        g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

        assert_rated(rig, frame->raw->settings, "signal_quality", cases[i][1]);
        assert_rated(rig, frame->raw->settings, "quality_verdict", cases[i][2]);
        assert_rated(rig, frame->raw->settings, "amr", "unrated");
    }
}

/* The middle of the wall has 9.36 LSB/us of ambient light and an amplitude of 9.2 LSB/us: 234 and
 * 552 nW/mm^2, or -7.4 dB. */
static void test_a_poll_measures_once(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    tof_rig_set(rig, "rate_quality=on ambient_time=150 integration_time=100 roi_top_left_x=154 "
                     "roi_bottom_right_x=173 roi_top_left_y=116");
    g_assert_true(tof_camera_poll(rig->camera, NULL));
    g_assert_cmpfloat(tof_rig_get(rig, "amr"), ==, -7.4);
    g_assert_cmpfloat_with_epsilon(tof_rig_get(rig, "typical_amplitude"), 919, 2);
    assert_rated(rig, rig->camera->settings, "amr_quality", "excellent");
    g_assert_true(rig->frames->len == 0 && rig->camera->next_sequence == 0);
    g_assert_false(tof_virtual_bridge_inspect(rig->camera->bridge).light_on);
}

static void test_limits(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);
    guint64 counts[TOF_N_PIXEL_STATUSES] = {0};

    tof_rig_set(rig, "integration_time=200 ambient_time=100 host.max_amplitude=1700 "
                     "host.max_amr=-3");

    g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);
    const guint16 *ambient = tof_raw_frame_find_plane(frame->raw, "ambient")->samples;

    for (gsize i = 0; i < tof_depth_frame_count_pixels(frame); i++) {
        double amr = 20 * log10(0.25 * (ambient[i] - 2048) / (0.6 / 2 * frame->amplitude[i]));

        g_assert_cmpint(frame->status[i], ==,
                        frame->amplitude[i] > 1700 ? TOF_PIXEL_OVEREXPOSED
                        : amr > -3                 ? TOF_PIXEL_AMBIENT_LIGHT
                                                   : TOF_PIXEL_VALID);
    }
    tof_depth_frame_count_statuses(frame, counts);
    g_assert_true(counts[TOF_PIXEL_VALID] && counts[TOF_PIXEL_OVEREXPOSED] &&
                  counts[TOF_PIXEL_AMBIENT_LIGHT]);
}

static void test_automatic_time_settles(void)
{
    static const char *const cases[][2] = {
        {"epc660,distance=300", "integration_time=4ms"},
        {"epc660,distance=1000", "integration_time=1 mode=rolling"},
        {"epc660,distance=3000", "integration_time=20 shutter_mode=single_shot mode=2dcs"},
        {"epc660,distance=1000", "integration_time=1ms mode=grayscale"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TofRig) rig = tof_rig_new(cases[i][0]);

        tof_rig_set(rig, "auto_integration=on row_reduction=eighth");
        tof_rig_set(rig, cases[i][1]);
        tof_rig_run(rig, 24);

        double settled = tof_rig_get(rig, "integration_time");

        tof_rig_run(rig, 8);

        g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);
        gsize n_pixels = tof_depth_frame_count_pixels(frame), n_in_band = 0;

        for (gsize n = 0; n < n_pixels; n++)
            n_in_band += frame->amplitude[n] >= 200 && frame->amplitude[n] <= 1500;
        g_assert_cmpuint(n_in_band, >, n_pixels * 9 / 10);
        g_assert_cmpfloat(tof_settings_get(frame->raw->settings, "integration_time", 0), ==,
                          settled);
        g_assert_cmpuint(rig->camera->next_sequence, ==, rig->frames->len);
    }
}

static void test_automatic_time_has_a_limit(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    tof_rig_set(rig, "auto_integration=on auto_integration_limit=1ms led_enable=off roi=epc635");
    tof_rig_run(rig, 10);
    g_assert_cmpfloat(tof_rig_get(rig, "integration_time"), ==, 1000);
    g_string_truncate(rig->trace, 0);
    tof_rig_run(rig, 3);
    tof_rig_assert_writes(rig, "");

    /* Beside 10 ms, a time moves in steps of 2/3 us and cannot reach this limit. */
    tof_rig_set(rig, "mode=hdr integration_time_2=10ms auto_integration_limit=1001");
    tof_rig_run(rig, 3);
    g_string_truncate(rig->trace, 0);
    tof_rig_run(rig, 3);
    tof_rig_assert_writes(rig, "");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/epc660/quality/formulas", test_formulas);
    g_test_add_func("/epc660/quality/tables", test_tables);
    g_test_add_func("/epc660/quality/frames-carry-their-rating", test_frames_carry_their_rating);
    g_test_add_func("/epc660/quality/a-poll-measures-once", test_a_poll_measures_once);
    g_test_add_func("/epc660/quality/limits", test_limits);
    g_test_add_func("/epc660/quality/automatic-time-settles", test_automatic_time_settles);
    g_test_add_func("/epc660/quality/automatic-time-has-a-limit", test_automatic_time_has_a_limit);
    return g_test_run();
}
