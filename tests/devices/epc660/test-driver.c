#include <string.h>

#include "rig.h"
#include "support.h"

#define CENTRE (120 * 320 + 160)

static void assert_writes(const TofRig *rig, const char *expected)
{
    g_autofree char *writes = tof_rig_writes(rig);

    g_assert_cmpstr(writes, ==, expected);
}

/* Section 15.10. The twin's IDs are its seed. */
static void test_identity(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall,seed=0x00D40321");

    g_assert_nonnull(
        strstr(rig->trace->str, "20 w 12 r 00\n20 w 12 r d4\n20 w 12 r 03\n20 w 12 r 21\n"));
    g_assert_cmpstr(tof_facts_get(rig->camera->identity, "wafer_id"), ==, "212");
    g_assert_cmpstr(tof_facts_get(rig->camera->identity, "chip_id"), ==, "801");
}

static void test_wrong_address(void)
{
    g_autoptr(GError) error = NULL;
    TofBridge *bridge = tof_virtual_bridge_new("epc660", &(TofVirtualOptions){0}, NULL);

    tof_settings_set(bridge->switches, "i2c_address", 0x22);
    g_assert_null(tof_camera_open(tof_driver_find("epc660", NULL), bridge, &error));
    tof_assert_error(&error, TOF_ERROR_NACK, "epc660: no acknowledge from I2C address 0x22");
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
        assert_writes(rig, cases[i][1]);
    }
}

/* Table 20. */
static void test_frequencies_keep_the_time(void)
{
    static const double dividers[][2] = {{24, 0}, {6, 3}, {3, 7}, {1.5, 15}, {0.75, 31}, {12, 1}};
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");
    g_autoptr(GError) error = NULL;

    tof_rig_set(rig, "integration_time=100.25");
    for (gsize i = 0; i < G_N_ELEMENTS(dividers); i++) {
        g_autofree char *assignment = g_strdup_printf("modulation_frequency=%g", dividers[i][0]);

        tof_rig_set(rig, assignment);
        g_assert_cmpfloat(tof_rig_get(rig, "modulation_clock_divider"), ==, dividers[i][1]);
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

    g_string_truncate(rig->trace, 0);
    tof_rig_run(rig, 1);
    assert_writes(rig, "20 w a4 03\n");
    tof_rig_set(rig, "integration_time=100us");
    assert_writes(rig, "20 w a4 00\n20 w a2 12 bf\n20 w a4 03\n");

    g_string_truncate(rig->trace, 0);
    g_clear_pointer(&rig->camera, tof_camera_free);
    assert_writes(rig, "20 w a4 00\n");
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

/* Were the four DCS ever taken out of step, the distance would be off by a quarter of the range. */
static void test_loss_never_shifts_the_phases(void)
{
    for (TofFaultKind kind = TOF_FAULT_LOST; kind <= TOF_FAULT_SHORT; kind++) {
        for (guint after = 4; after < 8; after++) {
            g_autoptr(TofRig) rig = tof_rig_new("epc660,distance=1000,noise=off");
            const TofDrops *drops = &rig->camera->drops;

            tof_virtual_bridge_inject(rig->camera->bridge, kind, (TofFault){after, 1});
            tof_rig_run(rig, 1);

            g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

            g_assert_cmpfloat_with_epsilon(frame->distance[CENTRE], 1000, 4);
            g_assert_cmpuint(kind == TOF_FAULT_LOST ? drops->bridge : drops->decoder, >=, 1);
            g_assert_cmpuint(frame->raw->sequence, ==, 1 + drops->bridge + drops->decoder);
        }
    }
}

static void test_silence_is_an_error(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall,fault=lost:0:1000000");
    g_autoptr(GError) error = NULL;

    g_assert_true(tof_camera_start(rig->camera, NULL));
    for (int i = 0; i < 100 && !error; i++)
        tof_camera_pump(rig->camera, 50000000, &error);
    tof_assert_error(&error, TOF_ERROR_DEVICE, "sends no frames");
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
    g_test_add_func("/epc660/driver/loss-never-shifts-the-phases",
                    test_loss_never_shifts_the_phases);
    g_test_add_func("/epc660/driver/silence-is-an-error", test_silence_is_an_error);
    return g_test_run();
}
