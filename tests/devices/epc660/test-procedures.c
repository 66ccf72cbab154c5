/* Temperatures, power, reset, the EEPROM, the light and scripts, as bytes on the bus. */
#include "checks.h"
#include "epc660/epc660-temperature.h"

#define WALL "epc660,scene=wall,noise=off"

static gboolean is_lit(const TofRig *rig)
{
    gboolean lit = tof_virtual_bridge_inspect(rig->camera->bridge).light_on;

    g_assert_cmpint(rig->camera->light_on, ==, lit);
    return lit;
}

static void assert_notice(TofRig *rig, const char *words)
{
    g_autofree char *notice = g_queue_pop_head(&rig->camera->notices);

    g_assert_true(notice && strstr(notice, words));
    g_assert_cmpuint(rig->camera->notices.length, ==, 0);
}

/* Chapter 10. A calibration of 0x7F means 27 degrees at 0x28B7. */
static void test_temperature_sequence(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    assert_traced(rig, "20 w d3 r 00\n20 w d5 r 30\n20 w da r 00\n20 w dc r 30\n");
    g_assert_true(tof_camera_poll(rig->camera, NULL));
    assert_traced(rig, "20 w d3 60\n20 w d5 00\n20 w da 60\n20 w dc 00\n20 w 92 c4\n20 w a4 01\n"
                       "20 w 60 r 28 b9 28 b6 28 b9 28 b4\n"
                       "20 w d3 00\n20 w d5 30\n20 w da 00\n20 w dc 30\n20 w 92 34\n");
    g_assert_cmpuint(rig->camera->temperatures.count, ==, 5);
    g_assert_cmpfloat_with_epsilon(rig->camera->temperatures.readings[0].celsius, 27, 0.1);
    g_assert_cmpuint(rig->camera->notices.length, ==, 0);

    g_assert_cmpfloat_with_epsilon(tof_epc660_celsius(0x2000, 47), -289, 1e-9);
    g_assert_cmpfloat_with_epsilon(tof_epc660_celsius(0x2000 + 2500, 94), 56, 1e-9);
    g_assert_true(isnan(tof_epc660_celsius(0x28B7, 0xFF)));
}

static void test_sensors_are_calibrated_apart(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL ",errors=on");
    const TofTemperatures *temperatures = &rig->camera->temperatures;

    g_assert_cmpfloat(tof_rig_get(rig, "temperature_offset_top_left"), !=, 0x7F);
    g_assert_true(tof_rig_run_script(rig, "i2c w ea ff", TRUE, NULL));
    g_assert_cmpuint(temperatures->count, ==, 4);
    g_assert_cmpstr(temperatures->readings[2].name, ==, "bottom_left");
    for (guint i = 0; i < temperatures->count; i++)
        g_assert_cmpfloat_with_epsilon(temperatures->readings[i].celsius, 27, 0.5);
}

/* The filter of 10.3 has a gain of 0.1, but the warning does not wait for it. */
static void test_overheating(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL ",fault=overheat:6");

    tof_rig_set(rig, "roi=epc635 temperature_interval=0.1");
    tof_rig_run(rig, 20);

    const TofRawFrame *first = rig->frames->pdata[0], *last = rig->frames->pdata[19];

    g_assert_cmpfloat_with_epsilon(first->temperatures.readings[0].celsius, 27, 0.1);
    g_assert_cmpfloat_with_epsilon(last->temperatures.readings[0].celsius, 35.3, 0.1);
    g_assert_cmpfloat_with_epsilon(last->temperatures.readings[1].celsius, 110, 0.5);
    g_assert_true(tof_camera_poll(rig->camera, NULL));
    tof_rig_run(rig, 20);
    assert_notice(rig, "above its limit of 105");
    g_assert_cmpuint(rig->camera->next_sequence, ==, rig->frames->len);
}

/* Table 29. */
static void test_power(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    g_string_truncate(rig->trace, 0);
    g_assert_true(tof_camera_set_state(rig->camera, "power_down", NULL));
    tof_rig_assert_writes(rig, "20 w a5 00\n20 w 80 00\n20 w 7d 14\n20 w 7d 10\n");
    g_assert_true(tof_camera_poll(rig->camera, NULL));
    g_assert_cmpstr(tof_camera_get_state(rig->camera)->name, ==, "power_down");
    tof_rig_assert_refused(rig, "integration_time=5", TOF_ERROR_REFUSED, "powered down");

    g_assert_true(tof_camera_set_state(rig->camera, "ready", NULL));
    tof_rig_assert_writes(rig, "20 w 7d 14\n20 w 7d 04\n20 w 80 3f\n20 w a5 07\n");

    tof_rig_set(rig, "external_modulation_clock=on integration_time=200");
    g_assert_true(tof_camera_set_state(rig->camera, "power_down", NULL));

    g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

    g_assert_cmpfloat(tof_rig_get(rig, "modulation_frequency"), ==, 10);
    assert_wall(frame, 1000, 3);
}

/* Section 15.2. The twin does not answer until it has started up again. */
static void test_reset(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    tof_rig_set(rig, "mode=rolling binning=both host.min_amplitude=30");
    tof_rig_run(rig, 1);
    tof_rig_set(rig, "reset=1");
    assert_traced(rig, "20 w a4 00\n00 w 06\n");

    g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

    g_assert_cmpuint(frame->width, ==, 320);
    g_assert_cmpfloat(tof_rig_get(rig, "mode"), ==, 0);
    g_assert_cmpfloat(tof_rig_get(rig, "host.min_amplitude"), ==, 30);
}

/* Section 13.4.2. */
static void test_new_address(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    tof_rig_set(rig, "i2c_base_address=0x30");
    tof_rig_assert_writes(rig, "20 w ca 30\n");
    g_assert_true(tof_rig_try(rig, "reload_i2c_address=1", TRUE, NULL));
    tof_rig_assert_writes(rig, "00 w 04\n");
    tof_rig_set(rig, "integration_time=100us");
    tof_rig_assert_writes(rig, "30 w a2 12 bf\n");
    tof_rig_set(rig, "reset=1");
    assert_traced(rig, "00 w 06\n20 w 00 r");
}

/* Sections 15.6 to 15.8. The twin objects if the wait after a write is cut short. */
static void test_eeprom(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);
    g_autoptr(GError) error = NULL;
    guint32 version;

    g_assert_true(tof_rig_try(rig, "user_register=0x22", TRUE, NULL));
    assert_traced(rig, "20 w 11 f0\n20 w 12 22\n20 w 11 f0\n20 w 12 r 22\n");
    g_assert_true(tof_rig_try(rig, "user_register=0x22", TRUE, NULL));
    g_assert_null(strstr(rig->trace->str, "w 12 22"));

    g_assert_true(tof_camera_read_register(rig->camera, 0xFB, &version, NULL));
    assert_traced(rig, "20 w 11 fb\n20 w 12 r 07\n");
    g_assert_false(tof_rig_try(rig, "0x12=1", TRUE, &error));
    tof_assert_error(&error, TOF_ERROR_REFUSED, "set user_register");

    /* A stored value reaches its register only at the next reset. */
    g_assert_true(tof_rig_run_script(rig, "i2c w 11 85\ni2c w 12 03", TRUE, NULL));
    g_assert_cmpfloat(tof_rig_get(rig, "modulation_frequency"), ==, 12);
    tof_rig_set(rig, "reset=1");
    g_assert_cmpfloat(tof_rig_get(rig, "modulation_frequency"), ==, 6);
    g_assert_cmpfloat(tof_rig_get(rig, "user_register"), ==, 0x22);
}

static void test_hazards(void)
{
    static const char *const cases[][2] = {
        {"torch=on", "burn"},           {"0x90=0xD4", "burn"},
        {"grayscale_light=dc", "burn"}, {"frame3_light=dc", "burn"},
        {"led_invert=on", "burn"},      {"user_register=1", "100 writes"},
        {"0xF0=1", "100 writes"},       {"reload_i2c_address=1", "will not find it"},
    };
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        tof_rig_assert_refused(rig, cases[i][0], TOF_ERROR_UNSAFE, cases[i][1]);
}

static void test_stop_leaves_the_light_off(void)
{
    static const char *const cases[] = {"torch=on", "led_invert=on"};
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    for (guint i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        g_assert_true(tof_rig_try(rig, cases[i % 2], TRUE, NULL));
        g_assert_true(is_lit(rig));
        if (i >= 2) {
            tof_rig_run(rig, 1);
            tof_virtual_bridge_inject(rig->camera->bridge, TOF_FAULT_NACK, (TofFault){0, 1});
        }
        g_assert_cmpint(tof_camera_stop(rig->camera, NULL), ==, i < 2);
        g_assert_false(is_lit(rig));
        g_assert_cmpfloat(tof_rig_get(rig, "torch") + tof_rig_get(rig, "led_invert"), ==, 0);
    }
}

static TofRig *open_after(const guint8 (*writes)[2], gsize count)
{
    TofBridge *bridge = tof_rig_make_bridge(WALL);

    for (gsize i = 0; i < count; i++)
        g_assert_true(tof_bridge_transact(bridge, &(TofI2cTransaction){0x20, writes[i], 2}, NULL));
    return tof_rig_open("epc660", bridge, NULL);
}

static void test_opens_a_chip_left_running(void)
{
    static const guint8 writes[][2] = {{0x90, 0xD4}, {0x3C, 0x16}, {0x22, 0x33},
                                       {0x92, 0x14}, {0xA1, 0x04}, {0xA4, 0x03}};
    g_autoptr(TofRig) rig = open_after(writes, G_N_ELEMENTS(writes));

    g_assert_false(is_lit(rig));
    assert_traced(rig, "20 w a4 00\n20 w 90 c4\n20 w 3c 26\n");
    g_assert_cmpfloat(tof_rig_get(rig, "mode"), ==, 1);

    g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

    assert_wall(frame, 1000, 3);
}

/* Taking the inversion or the output away would turn such a board's light on. */
static void test_keeps_a_boards_polarity(void)
{
    g_autoptr(TofRig) rig = open_with_switch(WALL, "led_inverted", 1);

    assert_traced(rig, "20 w 90 c6\n");
    g_assert_false(rig->camera->light_on);
    tof_rig_assert_refused(rig, "led_invert=off", TOF_ERROR_UNSAFE, "burn");
    tof_rig_assert_refused(rig, "led_enable=off", TOF_ERROR_REFUSED, "turns the light on");
    g_assert_false(tof_rig_run_script(rig, "i2c w 90 c2", FALSE, NULL));
}

/* Sections 15.3 to 15.5. The twin objects to a write that does not wait for the measurement. */
static void test_datasheet_scripts(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    g_assert_true(tof_rig_run_script(rig,
                                     "i2c w 92 34\ni2c w a2 03 1f\ni2c w a4 01\ni2c w a2 3e 7f\n"
                                     "i2c w a4 01\ni2c w 85 01",
                                     FALSE, NULL));
    g_assert_cmpfloat_with_epsilon(tof_rig_get(rig, "integration_time"), 333.3, 0.05);
    g_assert_true(tof_rig_run_script(rig, "i2c w 92 14\ni2c w a2 03 1f\ni2c w a4 01", FALSE, NULL));
    g_assert_cmpfloat(tof_rig_get(rig, "mode"), ==, 1);

    /* Table 29. */
    g_assert_true(
        tof_rig_run_script(rig,
                           "i2c w a5 00\ni2c w 80 00\ni2c w 7d 14\ni2c w 7d 10\ni2c w 7d 14\n"
                           "i2c w 7d 04\ni2c w 80 3f\ni2c w a5 07\ni2c w a4 01",
                           FALSE, NULL));

    /* Section 11.4.2 passes through registers that are no mode. */
    g_assert_true(tof_rig_run_script(rig, "i2c w 92 3c\ni2c w 94 80\ni2c w a4 01", FALSE, NULL));
    g_assert_cmpfloat(tof_rig_get(rig, "mode"), ==, 6);
}

static void test_scripts_that_could_harm(void)
{
    static const char *const cases[][2] = {
        {"i2c w 11 f0 22", "writes the EEPROM"},
        {"i2c w a4 03\ni2c w 85 00", "script:2: 0x85 must not change while the chip runs"},
        {"i2c w 94 30\ni2c w a4 01", "script:2: horizontal binning needs"},
        {"i2c w 24 10", "frame1_light=dc"},
        {"i2c w 7d 00", "without a clock"},
        {"i2c w a5 00\ni2c w a4 01", "script:2: the chip is powered down"},
        {"i2c w 91 00\ni2c w a4 03", "script:2: the sequencer is halted"},
        {"i2c w 40 00 43 10 00 C0 00 00 0D", "while the sequencer runs"},
        {"i2c w 71 04\ni2c w a4 01", "script:2: dll_fine_steps: 1024 is out of range"},
        {"i2c w a3 03\ni2c w a2 00\ni2c w a4 01", "script:3: integration_length_1: 3 is out"},
    };
    g_autoptr(TofRig) rig = tof_rig_new(WALL);
    g_autoptr(GError) error = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_false(tof_rig_run_script(rig, cases[i][0], FALSE, &error));
        tof_assert_error(&error, TOF_ERROR_UNSAFE, cases[i][1]);
        g_assert_cmpstr(rig->trace->str, ==, "");
    }

    g_assert_true(tof_rig_run_script(rig, "i2c w 91 00", FALSE, NULL));
    g_assert_false(tof_camera_start(rig->camera, &error));
    tof_assert_error(&error, TOF_ERROR_REFUSED, "the sequencer is halted");
}

#define PROGRAM_TRACE                                                                              \
    "20 w a4 00\n20 w 91 00\n20 w 47 01\n20 w 40 00 43 10 00 c0 00 00 0d\n"                        \
    "20 w 40 01 43 10 00 00 01 00 0d\n20 w 47 00\n20 w 91 03\n"
#define FIRST_WORD "0000000011000000000000000001000001000011\n"

/* The first two words of 15.11, in both forms. */
static void test_sequencer_download(void)
{
    g_autoptr(TofRig) rig = open_with_switch(WALL, "needs_sequencer", 1);
    g_autoptr(GError) error = NULL;

    g_assert_true(
        tof_rig_run_script(rig,
                           "i2c w a4 00\ni2c w 91 00\ni2c w 47 01\n"
                           "i2c w 40 00 43 10 00 C0 00 00 0D\ni2c w 40 01 43 10 00 00 01 00 0D\n"
                           "i2c w 47 00\ni2c w 91 03\ni2c w 90 C4\ni2c w AB 00\ni2c w AE 01\n",
                           FALSE, NULL));
    assert_traced(rig, PROGRAM_TRACE "20 w 90 c4\n20 w ab 00\n20 w ae 01\n");
    g_assert_true(tof_rig_run_script(
        rig, "title\n" FIRST_WORD "\n0000000100000000000000000001000001000011 \n", FALSE, NULL));
    assert_traced(rig, PROGRAM_TRACE);
    g_assert_false(tof_rig_run_script(rig, "title\n" FIRST_WORD "0101\n", FALSE, &error));
    tof_assert_error(&error, TOF_ERROR_USAGE, "script:3: a sequencer program");

    tof_rig_run(rig, 1);
    g_assert_cmpuint(rig->camera->notices.length, ==, 0);
    tof_rig_set(rig, "reset=1");
    assert_notice(rig, "needs its sequencer program");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/epc660/procedures/temperature-sequence", test_temperature_sequence);
    g_test_add_func("/epc660/procedures/sensors-are-calibrated-apart",
                    test_sensors_are_calibrated_apart);
    g_test_add_func("/epc660/procedures/overheating", test_overheating);
    g_test_add_func("/epc660/procedures/power", test_power);
    g_test_add_func("/epc660/procedures/reset", test_reset);
    g_test_add_func("/epc660/procedures/new-address", test_new_address);
    g_test_add_func("/epc660/procedures/eeprom", test_eeprom);
    g_test_add_func("/epc660/procedures/hazards", test_hazards);
    g_test_add_func("/epc660/procedures/stop-leaves-the-light-off", test_stop_leaves_the_light_off);
    g_test_add_func("/epc660/procedures/opens-a-chip-left-running", test_opens_a_chip_left_running);
    g_test_add_func("/epc660/procedures/keeps-a-boards-polarity", test_keeps_a_boards_polarity);
    g_test_add_func("/epc660/procedures/datasheet-scripts", test_datasheet_scripts);
    g_test_add_func("/epc660/procedures/scripts-that-could-harm", test_scripts_that_could_harm);
    g_test_add_func("/epc660/procedures/sequencer-download", test_sequencer_download);
    return g_test_run();
}
