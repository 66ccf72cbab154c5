#include "checks.h"

#define CENTRE (120 * 320 + 160)

/* Section 15.10. The twin's IDs are its seed. */
static void test_identity(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall,seed=0x00D40321");

    assert_traced(rig, "20 w 12 r 00\n20 w 12 r d4\n20 w 12 r 03\n20 w 12 r 21\n");
    g_assert_cmpstr(tof_facts_get(rig->camera->identity, "wafer_id"), ==, "212");
    g_assert_cmpstr(tof_facts_get(rig->camera->identity, "chip_id"), ==, "801");
}

static void test_wrong_address(void)
{
    g_autoptr(GError) error = NULL;
    TofBridge *bridge = tof_virtual_bridge_new("epc660", &(TofVirtualOptions){0}, NULL);

    tof_settings_set(bridge->switches, "i2c_address", 0x22);
    g_assert_null(tof_camera_open(tof_driver_find("epc660", NULL), bridge, &error));
    tof_assert_error(&error, TOF_ERROR_NACK, "epc660: no answer at I2C address 0x22");
}

/* Table 24, and the examples of 15.3 and 15.4. */
static void test_integration_times(void)
{
    static const char *const cases[][2] = {
        {"integration_time=1.58us", "20 w a2 00 4b\n"},
        {"integration_time=12.5us", "20 w a2 02 57\n"},
        {"integration_time=100us", "20 w a2 12 bf\n"},
        {"integration_time=16.66us", "20 w a2 03 1f\n"},
        {"integration_time=333.3us", "20 w a2 3e 7f\n"},
        {"integration_time=800us", "20 w a2 95 ff\n"},
        {"integration_time=1.6ms", "20 w a0 00 02\n"},
    };
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");

    g_assert_cmpfloat_with_epsilon(tof_rig_get(rig, "integration_time"), 42.67, 0.005);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        tof_rig_set(rig, cases[i][0]);
        tof_rig_assert_writes(rig, cases[i][1]);
    }
}

/* Table 20, in MHz, counts and metres. It rounds c. */
static void test_frequencies_keep_the_time(void)
{
    static const double dividers[][3] = {{24, 0, 6.25},  {6, 3, 25},      {3, 7, 50},
                                         {1.5, 15, 100}, {0.75, 31, 200}, {12, 1, 12.5}};
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");
    g_autoptr(GError) error = NULL;

    tof_rig_set(rig, "integration_time=100.25");
    for (gsize i = 0; i < G_N_ELEMENTS(dividers); i++) {
        g_autofree char *assignment = g_strdup_printf("modulation_frequency=%g", dividers[i][0]);

        tof_rig_set(rig, assignment);
        g_assert_cmpfloat(tof_rig_get(rig, "modulation_clock_divider"), ==, dividers[i][1]);
        g_assert_cmpfloat_with_epsilon(tof_rig_get(rig, "unambiguous_range") / dividers[i][2], 1000,
                                       1);
        g_assert_cmpfloat_with_epsilon(tof_rig_get(rig, "integration_time"), 100.25,
                                       0.51 / dividers[i][0]);
    }
    g_assert_cmpfloat(tof_rig_get(rig, "integration_time"), ==, 100.25);

    /* A length set by hand is the time to keep from then on. */
    tof_rig_set(rig, "integration_length_1=2399");
    tof_rig_set(rig, "modulation_frequency=24");
    g_assert_cmpfloat(tof_rig_get(rig, "integration_time"), ==, 50);

    g_assert_false(tof_rig_try(rig, "modulation_frequency=20", FALSE, &error));
    tof_assert_error(&error, TOF_ERROR_REFUSED, "the nearest are 12 MHz and 24 MHz");
    g_assert_false(tof_rig_try(rig, "modulation_frequency=0.75 integration_time=1", FALSE, &error));
    tof_assert_error(&error, TOF_ERROR_REFUSED, "at least 2.66667 us");
}

/* Table 17: 25.23 ms for four DCS of 1 us, both as predicted and as the twin runs. */
static void test_frame_rate(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");

    tof_rig_set(rig, "integration_time=1");
    tof_rig_run(rig, 2);

    const TofRawFrame *first = rig->frames->pdata[0], *second = rig->frames->pdata[1];

    g_assert_cmpfloat_with_epsilon(1000 / tof_rig_get(rig, "frame_rate"), 25.23, 0.005);
    g_assert_cmpfloat_with_epsilon((double)(second->device_ns - first->device_ns) / 1e6, 25.23,
                                   0.005);
}

static void test_shutter(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");

    tof_rig_set(rig, "temperature_interval=off");
    tof_rig_run(rig, 1);
    tof_rig_assert_writes(rig, "20 w a4 03\n");
    tof_rig_set(rig, "integration_time=100us");
    tof_rig_assert_writes(rig, "20 w a4 00\n20 w a2 12 bf\n20 w a4 03\n");

    g_clear_pointer(&rig->camera, tof_camera_free);
    tof_rig_assert_writes(rig, "20 w a4 00\n");
}

/* Writes land at every point of a measurement. Each frame's pixels must show the integration time
 * that the frame claims, and no frame may be lost. */
static void test_frames_carry_their_settings(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,distance=1500,noise=off");
    g_autoptr(TofPool) pool = tof_pool_new();

    tof_rig_run(rig, 1);
    for (int step = 0; step < 9; step++) {
        g_autofree char *assignment = g_strdup_printf("integration_time=%d", 100 + 30 * step);

        for (int i = 0; i < step; i++)
            g_assert_true(tof_camera_pump(rig->camera, 50000000, NULL));
        tof_rig_set(rig, assignment);
    }
    tof_rig_run(rig, 1);

    double first_gain = 0;

    for (guint i = 0; i < rig->frames->len; i++) {
        g_autoptr(TofDepthFrame) frame = tof_depth_frame_new(pool, rig->frames->pdata[i]);

        rig->camera->driver->measure(frame);

        double gain = frame->amplitude[CENTRE] /
                      tof_settings_get(frame->raw->settings, "integration_time", 0);

        first_gain = i == 0 ? gain : first_gain;
        g_assert_cmpuint(frame->raw->sequence, ==, i);
        g_assert_cmpfloat_with_epsilon(gain / first_gain, 1, 0.01);
        g_assert_cmpfloat_with_epsilon(frame->distance[CENTRE], 1500, 8);
    }
}

/* Formula [1]. The virtual board's MODCLK is 80 MHz. */
static void test_external_clock(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,noise=off");

    tof_rig_set(rig, "integration_time=150");
    tof_rig_set(rig, "external_modulation_clock=on");
    tof_rig_assert_writes(rig, "20 w 80 7f\n20 w a2 17 6f\n");
    g_assert_cmpfloat(tof_rig_get(rig, "modulation_frequency"), ==, 10);
    g_assert_cmpfloat(tof_rig_get(rig, "integration_time"), ==, 150);

    tof_rig_set(rig, "modulation_frequency=20");
    g_assert_cmpfloat(tof_rig_get(rig, "modulation_clock_divider"), ==, 0);
    tof_rig_assert_refused(rig, "modulation_frequency=24", TOF_ERROR_REFUSED,
                           "must be 20 MHz divided by");
    tof_rig_assert_refused(rig, "modulation_clock_divider=31", TOF_ERROR_REFUSED,
                           "modulation_frequency: 0.625 MHz is out of range");

    g_autoptr(TofRig) other = open_with_switch("epc660,scene=wall", "modclk_mhz", 50);

    tof_rig_set(other, "external_modulation_clock=on");
    g_assert_cmpfloat(tof_rig_get(other, "modulation_frequency"), ==, 6.25);
}

/* 2.1 ns a coarse step, 10 ps a fine one, and 1.5625 m a demodulation clock, which rounds c. */
static void test_delays(void)
{
    static const struct {
        const char *assignments;
        double mm;
    } cases[] = {
        {"dll_coarse_steps=1", 314.8},
        {"dll_coarse_steps=10 dll_fine_steps=200", 3447.6},
        {"dll_control=bypassed", 0},
        {"demodulation_delay=0", 1561.4},
    };
    g_autoptr(TofRig) rig = tof_rig_new("epc660,distance=1000,noise=off");

    tof_rig_set(rig, "integration_time=150");
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        tof_rig_set(rig, cases[i].assignments);

        g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

        g_assert_cmpfloat_with_epsilon(tof_rig_get(rig, "distance_shift"), cases[i].mm, 0.1);
        g_assert_cmpfloat_with_epsilon(frame->distance[CENTRE], 1000 + cases[i].mm, 1.5);
    }
}

static void test_settings_that_go_together(void)
{
    static const char *const cases[][2] = {
        {"binning=both", "20 w 94 35\n"},
        {"row_reduction=quarter", "20 w 94 39\n"},
        {"binning=none", "20 w 94 08\n"},
        {"0x94=0x80", "20 w 22 34\n20 w 25 3e\n20 w 92 14\n20 w 94 80\n"},
        {"0x92=0x3C", "20 w 22 30\n20 w 25 35\n20 w 92 3c\n"},
        {"0x94=0x00", "20 w 92 34\n20 w 94 00\n"},
        {"modulation_select=grayscale", "20 w 92 c4\n"},
        {"dual_integration_time=on", "20 w 92 cc\n20 w 94 80\n"},
        {"0x92=0x34", "20 w 92 34\n20 w 94 00\n"},
        {"tcmi_clock_divider=6", "20 w 89 06\n"},
        {"tcmi_clock_divider=7", "20 w 89 07\n20 w 91 43\n"},
        {"tcmi_clock_divider=3", "20 w 89 03\n20 w 91 03\n"},
        {"tcmi_format=msb_lsb", "20 w 91 43\n20 w cb 33\n"},
        {"dll_coarse_steps=3", "20 w 73 03\n20 w ae 04\n"},
        {"extended_abs=on", "20 w 90 cc\n20 w ab 01\n"},
        {"extended_abs=off", "20 w 90 c4\n20 w ab 00\n"},
    };
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        tof_rig_set(rig, cases[i][0]);
        tof_rig_assert_writes(rig, cases[i][1]);
    }
}

static void test_rules(void)
{
    static const char *const cases[][2] = {
        {"mode=hdr binning=both", "cannot bin"},
        {"mode=dual_phase row_reduction=eighth", "at most a quarter"},
        {"0x94=0x10", "horizontal binning needs column_reduction=half"},
        {"binning=vertical row_reduction=none", "vertical binning needs a row_reduction"},
        {"roi_top_left_x=5", "in steps of 2"},
        {"roi_top_left_x=200 roi_bottom_right_x=99", "(200) must be below roi_bottom_right_x (99)"},
        {"roi=epc635 row_reduction=quarter", "30 rows in each half"},
        {"roi_top_left_y=12 roi_bottom_right_y=123 row_reduction=eighth", "less a multiple of 4"},
        {"roi=epc635 roi_top_left_x=8", "conflicts"},
        {"tcmi_clock_divider=7 hsync_stretch=off", "hsync_stretch must be on"},
        {"tcmi_clock_divider=31", "even with hsync_stretch"},
        {"0x92=0x3C 0x94=0x00", "is no mode of the datasheet"},
        {"0x92=0xF4", "is no mode of the datasheet"},
        {"integration_time_multiplier=1000 integration_length_1=65535", "out of range"},
        {"mode=hdr integration_time=1 integration_time_2=100ms", "beside so long a time"},
    };
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        tof_rig_assert_refused(rig, cases[i][0], TOF_ERROR_REFUSED, cases[i][1]);
}

/* Section 11.4.1, there and back. */
static void test_dual_phase_by_address(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");

    tof_rig_assert_refused(rig, "0x22=0x34", TOF_ERROR_REFUSED, "frame1_odd_dcs cannot be set");
    tof_rig_assert_refused(rig, "0x91=0x00", TOF_ERROR_REFUSED, "sequencer cannot be set");
    tof_rig_set(rig, "0x94=0x80 0x22=0x34 0x25=0x3E 0x92=0x14");
    tof_rig_assert_writes(rig, "20 w 22 34\n20 w 25 3e\n20 w 92 14\n20 w 94 80\n");
    tof_rig_set(rig, "0x94=0x00 0x22=0x30 0x25=0x35");
    tof_rig_assert_writes(rig, "20 w 22 30\n20 w 25 35\n20 w 94 00\n");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/epc660/driver/identity", test_identity);
    g_test_add_func("/epc660/driver/wrong-address", test_wrong_address);
    g_test_add_func("/epc660/driver/integration-times", test_integration_times);
    g_test_add_func("/epc660/driver/frequencies-keep-the-time", test_frequencies_keep_the_time);
    g_test_add_func("/epc660/driver/frame-rate", test_frame_rate);
    g_test_add_func("/epc660/driver/shutter", test_shutter);
    g_test_add_func("/epc660/driver/frames-carry-their-settings", test_frames_carry_their_settings);
    g_test_add_func("/epc660/driver/external-clock", test_external_clock);
    g_test_add_func("/epc660/driver/delays", test_delays);
    g_test_add_func("/epc660/driver/settings-that-go-together", test_settings_that_go_together);
    g_test_add_func("/epc660/driver/rules", test_rules);
    g_test_add_func("/epc660/driver/dual-phase-by-address", test_dual_phase_by_address);
    return g_test_run();
}
