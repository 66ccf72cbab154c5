/* The driver's I2C traffic: packets, booting, states and scripts. */
#include <string.h>

#include "support.h"
#include "tap.h"

#define SLEEP(sum_and_state) "70 w a1 b0 04 00 0d 00 00 00 00 00 " sum_and_state " 00 00 00\n"
#define GO_ACTIVE SLEEP("ff 00 00")
#define GO_S1 SLEEP("00 01 01")
#define GO_S2 SLEEP("01 01 02")
#define GO_S3 SLEEP("02 01 03")

static double elapsed_ms(const TofRig *rig)
{
    return (double)(tof_bridge_now(rig->camera->bridge) - rig->camera->bridge->opened_ns) / 1e6;
}

/* Table 8, and the defaults of table 9. */
static void test_opening_only_reads(void)
{
    static const char *const reads[] = {
        "b2 28 00 r 00 00 ff ff", "b2 29 00 r 00 00 ff ff", "b2 2a 00 r 00 02 00 00",
        "b2 30 00 r ff ff ff ff", "b2 31 00 r 0f 00 ac 0d", "b2 33 00 r 00 00 00 80",
        "b2 39 00 r ff ff 00 00", "b2 3a 00 r 20 00 00 02", "b2 3b 00 r 00 00 00 00",
        "b2 42 00 r 4c 1d 00 00", "b2 46 00 r 32 30 00 10", "b2 41 00 r 00 00 21 00",
        "b2 ad 00 r 01 00 00 00", "b2 27 01 r 00 00 00 00", "b3 17 2d r",
    };
    g_autoptr(TofRig) rig = tof_rig_new("s110d,scene=wall,seed=0xABCD");

    g_assert_true(g_str_has_prefix(rig->trace->str, "70 w a1 b3 f1 f1 r 01\n"
                                                    "70 w a1 b3 f0 f2 r 30 30 30 53 31 31 30 44\n"
                                                    "70 w a1 b3 f1 f2 r 0e 01 20 07 21\n"
                                                    "70 w a1 b3 f2 f2 r 00 00 00 00 ab cd\n"));
    for (gsize i = 0; i < G_N_ELEMENTS(reads); i++)
        g_assert_nonnull(strstr(rig->trace->str, reads[i]));
    tof_rig_assert_writes(rig, "");
    g_assert_cmpstr(tof_facts_get(rig->camera->identity, "serial"), ==, "00000000ABCD");
    g_assert_cmpstr(tof_facts_get(rig->camera->identity, "firmware"), ==, "1.14");
    g_assert_cmpstr(tof_facts_get(rig->camera->identity, "firmware_date"), ==, "2021-07-20");
}

/* Table 6, with reserved bits as table 9 has them. */
static void test_packets(void)
{
    static const char *const cases[][2] = {
        {"depth_min_limit=100 depth_max_limit=3m", "06 00 29 00 00 00 26 02 64 00 b8 0b"},
        {"g_offset=-2", "06 00 33 00 00 00 7c 03 fe ff 00 80"},
        {"scat_threshold=1", "06 00 2a 00 00 00 02 01 00 02 01 00"},
        {"filter1=off filter3=on", "06 00 31 00 00 00 d5 01 1d 00 ac 0d"},
        {"filter3_ctrl=gaussian", "06 00 42 00 00 00 e8 01 4c 1d 00 80"},
        {"multi_freq_ctrl=255", "06 00 3d 00 00 00 0c 02 01 0c 01 ff"},
        {"depth_output=radial frame_rate=7.5", "06 00 46 00 00 00 7a 01 32 30 00 19"},
        {"ir_output=intensity frame_rate=15", "06 00 46 00 00 00 78 01 32 30 00 17"},
        {"illumination=off", "07 00 00 00 00 00 ff 00 00 00 00 00"},
        {"mode=2", "09 00 00 00 00 00 01 01 02 00 00 00"},
        {"set_tx_mode=2", "09 00 00 00 00 00 00 01 01 00 00 00"},
        {"mipi_reset=1", "0a 00 00 00 00 00 00 01 01 00 00 00"},
        {"auto_exposure=on", "0c 00 00 00 00 00 00 01 01 00 00 00"},
        {"register_reset=1", "0e 00 00 00 00 00 00 01 01 00 00 00"},
    };
    g_autoptr(TofRig) rig = tof_rig_new("s110d,scene=wall");

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *packet = g_strdup_printf("70 w a1 b0 04 00 %s\n", cases[i][1]);

        g_assert_true(tof_rig_try(rig, cases[i][0], TRUE, NULL));
        tof_rig_assert_writes(rig, packet);
    }
    g_assert_cmpfloat(tof_rig_get(rig, "mode"), ==, 0);
    g_assert_cmpfloat(tof_rig_get(rig, "g_offset"), ==, 0);
    g_assert_cmpfloat(tof_rig_get(rig, "illumination"), ==, 1);
}

static void test_refusals(void)
{
    static const struct {
        const char *assignments, *words;
        TofError code;
    } cases[] = {
        {"register_reset=1", "factory reset", TOF_ERROR_UNSAFE},
        {"0x7E=0x30", "not in the register map", TOF_ERROR_UNSAFE},
        {"0x31=0x0E", "reserved bits", TOF_ERROR_UNSAFE},
        {"depth_min_limit=2m depth_max_limit=1m", "depth_max_limit (1000 mm)", TOF_ERROR_REFUSED},
        {"0x28=0x00010002", "must not be above amp_max_limit", TOF_ERROR_REFUSED},
        {"frame_rate=20", "30, 15 or 7.5", TOF_ERROR_REFUSED},
        {"mode=3", "not allowed", TOF_ERROR_REFUSED},
        {"mode=1 set_tx_mode=4", "conflicts", TOF_ERROR_REFUSED},
        {"mci_thresh=8192", "out of range", TOF_ERROR_REFUSED},
        {"mci_flag=1", "read-only", TOF_ERROR_REFUSED},
        {"0xAD=1", "bd is read-only", TOF_ERROR_REFUSED},
    };
    g_autoptr(TofRig) rig = tof_rig_new("s110d,scene=wall");

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        tof_rig_assert_refused(rig, cases[i].assignments, cases[i].code, cases[i].words);
}

/* 5.1 and table 4. */
static void test_cold_boot(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("s110d,scene=wall,cold=on");

    g_assert_true(g_str_has_prefix(rig->trace->str, "70 w a1 b3 f1 f1 r nack\n"
                                                    "70 w a1 b3 f1 f1 r 00\n"));
    tof_rig_assert_writes(rig, GO_S2 GO_S1);
    g_assert_cmpfloat_with_epsilon(elapsed_ms(rig), 100 + 1150 + 290 + 15, 15);
}

static void test_states(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("s110d,scene=wall");
    g_autoptr(GError) error = NULL;

    tof_rig_set(rig, "g_offset=1 mode=2 auto_exposure=off");
    g_string_truncate(rig->trace, 0);

    double start_ms = elapsed_ms(rig);

    g_assert_true(tof_camera_set_state(rig->camera, "s3", NULL));
    tof_rig_assert_writes(rig, GO_S2 GO_S3);
    g_assert_cmpfloat(tof_rig_get(rig, "sleep_mode"), ==, 3);
    g_assert_false(tof_rig_try(rig, "g_offset=2", FALSE, &error));
    tof_assert_error(&error, TOF_ERROR_REFUSED, "go to s2 or s1 first");

    /* The twin forgets its registers in S3. */
    g_assert_true(tof_camera_set_state(rig->camera, "active", NULL));
    tof_rig_assert_writes(rig, GO_S2
                          "70 w a1 b0 04 00 06 00 33 00 00 00 80 01 01 00 00 80\n"
                          "70 w a1 b0 04 00 09 00 00 00 00 00 01 01 02 00 00 00\n" GO_S1 GO_ACTIVE
                          "70 w a1 b0 04 00 07 00 00 00 00 00 00 01 01 00 00 00\n"
                          "70 w a1 b0 04 00 0c 00 00 00 00 00 ff 00 00 00 00 00\n");
    g_assert_cmpfloat_with_epsilon(elapsed_ms(rig) - start_ms, 100 + 1150 + 290 + 10, 10);
    g_assert_true(tof_virtual_bridge_inspect(rig->camera->bridge).light_on);

    g_assert_true(tof_camera_stop(rig->camera, NULL));
    tof_rig_assert_writes(rig, GO_S1);
    g_assert_false(tof_virtual_bridge_inspect(rig->camera->bridge).light_on);
}

static void test_light_goes_off_despite_a_nack(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("s110d,scene=wall");
    TofBridge *bridge = rig->camera->bridge;

    /* Starting takes four transactions and stopping two. */
    for (guint after = 0; after < 6; after++) {
        tof_virtual_bridge_inject(bridge, TOF_FAULT_NACK, (TofFault){after, 1});
        g_assert_false(tof_camera_start(rig->camera, NULL) && tof_camera_stop(rig->camera, NULL));
        g_assert_false(tof_virtual_bridge_inspect(bridge).light_on || rig->camera->light_on);
    }
}

/* Table 7, as printed. */
static void test_script_of_the_datasheet(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("s110d,scene=wall");
    g_autoptr(GError) error = NULL;

    tof_rig_run_script(rig,
                       "i2c w a1 b0 01 00 06 00 29 00 00 00 00 00 64 00 b8 0b\n"
                       "i2c w a1 b0 01 00 07 00 00 00 00 00 00 00 01\n"
                       "i2c w a1 b0 01 00 09 00 00 00 00 00 00 00 01\n"
                       "i2c w a1 b0 01 00 0a 00 00 00 00 00 00 00 01\n"
                       "i2c w a1 b0 01 00 0c 00 00 00 00 00 00 00 00\n"
                       "i2c w a1 b0 01 00 0d 00 00 00 00 00 00 00 02\n"
                       "i2c w a1 b0 01 00 0d 00 00 00 00 00 00 00 00\n"
                       "i2c r a1 b2 11 22 04\n"
                       "i2c r a1 b3 17 2d a2\n",
                       FALSE, &error);
    g_assert_no_error(error);
    g_assert_cmpfloat(tof_rig_get(rig, "depth_max_limit"), ==, 3000);
    g_assert_cmpfloat(tof_rig_get(rig, "mode"), ==, 1);
    g_assert_cmpfloat(tof_rig_get(rig, "auto_exposure"), ==, 0);
    g_assert_true(rig->camera->light_on);
    g_assert_true(tof_camera_stop(rig->camera, NULL));
    g_assert_false(tof_virtual_bridge_inspect(rig->camera->bridge).light_on);
}

static void test_script_refusals(void)
{
    static const struct {
        const char *text, *words;
        TofError code;
    } cases[] = {
        {"i2c w a1 b0 01 00 06 00 22 11 00 00 00 00 66 55 44 33", "beyond", TOF_ERROR_UNSAFE},
        {"i2c w a1 b0 02 00 06 00 29 00 00 00 00 00 64 00", "register of 4", TOF_ERROR_UNSAFE},
        {"i2c w a1 b0 01 00 0e 00 00 00 00 00 00 00 01", "factory reset", TOF_ERROR_UNSAFE},
        {"i2c w a1 b0 01 00 1b 00 00 00 00 00 00 00 01", "command 0x001B", TOF_ERROR_UNSAFE},
        {"i2c w a1 b0 01 00 06 00 41 00 00 00 00 00 00 00 22 00", "read-only", TOF_ERROR_UNSAFE},
        {"i2c r a1 b3 00 10 01", "item 0x1000", TOF_ERROR_UNSAFE},
        {"i2c w a1 b0 01 00 09 00 00 00 00 00 00 00 03", "from 0 to 2", TOF_ERROR_REFUSED},
        {"i2c w a1 b0 01 00 07 00 00 00 00 00 01 00 01", "write 00 01", TOF_ERROR_REFUSED},
        {"i2c w a1 b0 04 00 07 00 00 00 00 00 00 00 01", "says 4", TOF_ERROR_REFUSED},
        {"i2c w a1 b0 04 00", "all in one write", TOF_ERROR_REFUSED},
        {"i2c w 29 00", "not the S110D's protocol", TOF_ERROR_REFUSED},
        {"i2c r a1 b3 ff ff 01", "never sends", TOF_ERROR_REFUSED},
        {"i2c w a1 b0 01 00 0d 00 00 00 00 00 00 00 03\n"
         "i2c w a1 b0 01 00 07 00 00 00 00 00 00 00 01",
         "script:2: the camera is asleep", TOF_ERROR_REFUSED},
        {"i2c w a1 b0 01 00 0d 00 00 00 00 00 00 00 00\n"
         "i2c w a1 b0 01 00 0e 00 00 00 00 00 00 00 01",
         "while the camera is active", TOF_ERROR_REFUSED},
    };
    g_autoptr(TofRig) rig = tof_rig_new("s110d,scene=wall");
    g_autoptr(GError) error = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        tof_rig_run_script(rig, cases[i].text, cases[i].code == TOF_ERROR_REFUSED, &error);
        tof_assert_error(&error, (int)cases[i].code, cases[i].words);
        tof_rig_assert_writes(rig, "");
    }
}

static void test_never_sent(void)
{
    static const guint16 commands[] = {0x2D17, 0x2D19, 0x2D1A, 0x2D1B, 0x2D1C, 0x2D1D, 0x2D1E,
                                       0x2D1F, 0x2D20, 0x2D21, 0x2D22, 0x2D23, 0xFFFF};
    g_autoptr(TofRig) rig = tof_rig_new("s110d,scene=wall");
    TofCamera *camera = rig->camera;
    g_autoptr(GError) error = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        const guint8 packet[13] = {0xA1, 0xB0, 1, 0, commands[i] & 0xFF, commands[i] >> 8};
        g_autofree char *text =
            g_strdup_printf("i2c w a1 b0 1 0 %x %x 0 0 0 0 0 0 0", packet[4], packet[5]);

        tof_rig_run_script(rig, text, TRUE, &error);
        tof_assert_error(&error, TOF_ERROR_REFUSED, "never sends");
        camera->driver->transact(camera, packet, sizeof packet, NULL, 0, &error);
        tof_assert_error(&error, TOF_ERROR_REFUSED, "never sends");
        g_assert_cmpuint(rig->trace->len, ==, 0);
    }
}

static void test_switches(void)
{
    static const TofTap tap = {.switch_name = "boot_flag_address", .switch_value = 0x2DF2};
    g_autoptr(TofRig) rig = tof_tap_open(&tap, NULL);

    g_assert_true(g_str_has_prefix(rig->trace->str, "70 w a1 b3 f2 2d r 01\n"));
    tof_settings_set(rig->camera->bridge->switches, "zero_checksum", 1);
    tof_settings_set(rig->camera->bridge->switches, "multi_freq_low_bit", 23);
    g_assert_true(tof_camera_refresh(rig->camera, NULL));
    g_assert_cmpfloat(tof_rig_get(rig, "multi_freq_ctrl"), ==, 0x60);
    tof_rig_set(rig, "multi_freq_ctrl=0x81");
    tof_rig_assert_writes(rig, "70 w a1 b0 04 00 06 00 3d 00 00 00 00 00 01 0c 81 40\n");
    rig->expects_violation = TRUE; /* the twin has the other layout */
}

static void be_old(const TofI2cTransaction *transaction)
{
    if (tof_tap_reads(transaction, "\xA1\xB3\xF1\xF2"))
        transaction->read[0] = 7;
    if (tof_tap_reads(transaction, "\xA1\xB2\x3D\x00"))
        transaction->read[0] = 0;
}

static void test_old_firmware_is_woken_blind(void)
{
    static const TofTap tap = {.on_read = be_old};
    g_autoptr(TofRig) rig = tof_tap_open(&tap, NULL);

    tof_rig_assert_writes(rig, GO_S2 GO_S1);
    g_assert_cmpstr(tof_camera_get_state(rig->camera)->name, ==, "s1");
    g_assert_cmpfloat(elapsed_ms(rig), >, 1150 + 290);
}

static void stay_in_s1(const TofI2cTransaction *transaction)
{
    if (tof_tap_reads(transaction, "\xA1\xB2\x3D\x00"))
        transaction->read[0] = 1;
}

/* Table 4 gives no time from S1 to Active. */
static void test_slow_module_ends_dark(void)
{
    static const TofTap tap = {.on_read = stay_in_s1};
    g_autoptr(TofRig) rig = tof_tap_open(&tap, NULL);

    g_assert_true(
        tof_rig_run_script(rig, "i2c w a1 b0 01 00 0d 00 00 00 00 00 00 00 00", FALSE, NULL));
    g_assert_true(tof_camera_stop(rig->camera, NULL));
    g_assert_false(tof_virtual_bridge_inspect(rig->camera->bridge).light_on);
}

static void spoil_lens(const TofI2cTransaction *transaction)
{
    if (tof_tap_reads(transaction, "\xA1\xB3\x17\x2D"))
        transaction->read[40] ^= 1;
}

static void test_bad_lens_block(void)
{
    static const TofTap tap = {.on_read = spoil_lens};
    g_autoptr(TofRig) rig = tof_tap_open(&tap, NULL);
    g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

    g_assert_nonnull(strstr(g_queue_peek_head(&rig->camera->notices), "nominal field of view"));
    g_assert_cmpfloat_with_epsilon(frame->raw->lens.fx, 320, 1e-9);
}

static void never_boot(const TofI2cTransaction *transaction)
{
    transaction->read[0] = 0;
}

static void be_another(const TofI2cTransaction *transaction)
{
    if (tof_tap_reads(transaction, "\xA1\xB3\xF0\xF2"))
        transaction->read[5] = '0';
}

static void stay_asleep(const TofI2cTransaction *transaction)
{
    if (tof_tap_reads(transaction, "\xA1\xB2\x3D\x00"))
        transaction->read[0] = 2;
}

static void test_modules_that_do_not_open(void)
{
    static const TofTap taps[] = {
        {.on_read = never_boot}, {.on_read = be_another}, {.on_read = stay_asleep}};
    static const char *const words[] = {"has not booted", "\"000S100D\"", "stays in s2"};
    g_autoptr(GError) error = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(taps); i++) {
        tof_rig_free(tof_tap_open(&taps[i], &error));
        tof_assert_error(&error, TOF_ERROR_DEVICE, words[i]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/s110d/protocol/opening-only-reads", test_opening_only_reads);
    g_test_add_func("/s110d/protocol/packets", test_packets);
    g_test_add_func("/s110d/protocol/refusals", test_refusals);
    g_test_add_func("/s110d/protocol/cold-boot", test_cold_boot);
    g_test_add_func("/s110d/protocol/states", test_states);
    g_test_add_func("/s110d/protocol/light-goes-off-despite-a-nack",
                    test_light_goes_off_despite_a_nack);
    g_test_add_func("/s110d/protocol/script-of-the-datasheet", test_script_of_the_datasheet);
    g_test_add_func("/s110d/protocol/script-refusals", test_script_refusals);
    g_test_add_func("/s110d/protocol/never-sent", test_never_sent);
    g_test_add_func("/s110d/protocol/switches", test_switches);
    g_test_add_func("/s110d/protocol/old-firmware-is-woken-blind",
                    test_old_firmware_is_woken_blind);
    g_test_add_func("/s110d/protocol/slow-module-ends-dark", test_slow_module_ends_dark);
    g_test_add_func("/s110d/protocol/bad-lens-block", test_bad_lens_block);
    g_test_add_func("/s110d/protocol/modules-that-do-not-open", test_modules_that_do_not_open);
    return g_test_run();
}
