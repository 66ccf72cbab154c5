/* What every driver gets from the camera: checks, read-back, roll-back and hazards. */
#include <math.h>
#include <string.h>

#include "rig.h"
#include "support.h"

static void test_refusals_send_nothing(void)
{
    static const struct {
        const char *assignments;
        TofError code;
        const char *words;
    } cases[] = {
        {"integration_tiem=1", TOF_ERROR_USAGE, "did you mean integration_time?"},
        {"integration_time", TOF_ERROR_USAGE, "write NAME=VALUE"},
        {"0x100=1", TOF_ERROR_USAGE, "addresses run from 0x00 to 0xFF"},
        {"led_enable=off integration_time=1s", TOF_ERROR_REFUSED,
         "epc660: integration_time: 1000000 us is out of range"},
        {"chip_id=3", TOF_ERROR_REFUSED, "chip_id is read-only"},
        {"0xF9=3", TOF_ERROR_REFUSED, "chip_id is read-only"},
        {"0xA3=0xFE", TOF_ERROR_REFUSED, "in steps of 4"},
        {"0xA3=256", TOF_ERROR_REFUSED, "a whole number of 8 bits"},
        {"led2_enable=on", TOF_ERROR_REFUSED, "must not both be on"},
        {"integration_time=100us integration_length_1=799", TOF_ERROR_REFUSED, "conflicts"},
        {"0xAB=1", TOF_ERROR_UNSAFE, "0xAB is not in the register map"},
        {"0x85=0x81", TOF_ERROR_UNSAFE, "reserved bits of 0x85"},
    };
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        tof_rig_assert_refused(rig, cases[i].assignments, cases[i].code, cases[i].words);
}

static void test_keeps_reserved_bits_and_reads_back(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");

    tof_rig_set(rig, "led_enable=off led2_enable=on");
    g_assert_cmpstr(rig->trace->str, ==, "20 w 90 e0\n20 w 90 r e0\n");
}

static void test_unsafe_allows_unlisted_registers(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");

    g_assert_true(tof_rig_try(rig, "0xAB=1", TRUE, NULL));
    g_assert_cmpstr(rig->trace->str, ==, "20 w ab r 00\n20 w ab 01\n20 w ab r 01\n");
}

static void test_host_settings_stay_off_the_bus(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");

    tof_rig_run(rig, 1);
    tof_rig_set(rig, "host.min_amplitude=2000");
    g_assert_cmpstr(rig->trace->str, ==, "");

    g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

    g_assert_cmpint(frame->status[0], ==, TOF_PIXEL_LOW_AMPLITUDE);
}

/* 24 MHz takes two writes, the divider and the length, each followed by a read. */
static void test_rolls_back(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");
    g_autoptr(GError) error = NULL;

    tof_virtual_bridge_inject(rig->camera->bridge, TOF_FAULT_NACK, (TofFault){2, 1});
    g_assert_false(tof_rig_try(rig, "modulation_frequency=24", FALSE, &error));
    g_assert_nonnull(strstr(error->message, "could not write integration_length_1"));
    tof_assert_error(&error, TOF_ERROR_NACK, "nothing was changed");

    g_assert_true(tof_camera_refresh(rig->camera, NULL));
    g_assert_cmpfloat(tof_rig_get(rig, "modulation_frequency"), ==, 12);
    g_assert_cmpfloat(tof_rig_get(rig, "integration_length_1"), ==, 2047);
}

static void test_says_what_stayed(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");
    g_autoptr(GError) error = NULL;

    tof_virtual_bridge_inject(rig->camera->bridge, TOF_FAULT_NACK, (TofFault){2, 1000});
    g_assert_false(tof_rig_try(rig, "modulation_frequency=24", FALSE, &error));
    tof_assert_error(&error, TOF_ERROR_NACK,
                     "modulation_clock_divider is now 0, integration_length_1 is uncertain");
    g_assert_cmpfloat(tof_rig_get(rig, "modulation_frequency"), ==, 24);
}

static void test_streams_on_after_a_failed_write(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");

    tof_rig_run(rig, 1);
    tof_virtual_bridge_inject(rig->camera->bridge, TOF_FAULT_NACK, (TofFault){1, 1});
    g_assert_false(tof_rig_try(rig, "integration_time=100", FALSE, NULL));
    g_assert_true(rig->camera->streaming);
    tof_rig_run(rig, 2);
}

static void test_steady_streaming_allocates_no_frames(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");

    for (int i = 0; i < 20; i++) {
        tof_rig_run(rig, 1);
        g_ptr_array_set_size(rig->frames, 0);
    }
    g_assert_cmpuint(tof_pool_count_allocations(rig->camera->pool), ==, 1);
}

/* The maps and the twins were each written from the datasheets, apart. */
static void test_maps_agree_with_twins(void)
{
    for (const char *const *model = tof_virtual_models(); *model; model++) {
        g_autoptr(TofRig) rig = tof_rig_new(*model);
        const TofRegisterMap *map = rig->camera->configuration.map;

        for (guint i = 0; i < map->fields->len; i++) {
            const TofField *field = tof_register_map_nth(map, i);
            double value = tof_rig_get(rig, field->name);

            if (!isnan(field->default_value) && fabs(value - field->default_value) > 1e-9)
                g_test_fail_printf("%s: %s is %g, not %g", *model, field->name, value,
                                   field->default_value);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/camera/refusals-send-nothing", test_refusals_send_nothing);
    g_test_add_func("/camera/keeps-reserved-bits-and-reads-back",
                    test_keeps_reserved_bits_and_reads_back);
    g_test_add_func("/camera/unsafe-allows-unlisted-registers",
                    test_unsafe_allows_unlisted_registers);
    g_test_add_func("/camera/host-settings-stay-off-the-bus", test_host_settings_stay_off_the_bus);
    g_test_add_func("/camera/rolls-back", test_rolls_back);
    g_test_add_func("/camera/says-what-stayed", test_says_what_stayed);
    g_test_add_func("/camera/streams-on-after-a-failed-write",
                    test_streams_on_after_a_failed_write);
    g_test_add_func("/camera/steady-streaming-allocates-no-frames",
                    test_steady_streaming_allocates_no_frames);
    g_test_add_func("/camera/maps-agree-with-twins", test_maps_agree_with_twins);
    return g_test_run();
}
