/* The datasheet's sequences, states and parameter memory, on the I2C trace. */
#include <string.h>

#include "raw-bus.h"
#include "support.h"

#define WALL "gc1za,scene=wall"

static void go(TofRig *rig, const char *state)
{
    g_autoptr(GError) error = NULL;

    tof_camera_set_state(rig->camera, state, &error);
    g_assert_no_error(error);
}

static void close_camera(TofRig *rig)
{
    g_assert_cmpstr(tof_virtual_bridge_inspect(rig->camera->bridge).violation, ==, NULL);
    g_string_truncate(rig->trace, 0);
    g_clear_pointer(&rig->camera, tof_camera_free);
}

static void run_until_it_fails(TofRig *rig, GError **error)
{
    for (int i = 0; tof_camera_pump(rig->camera, 10000000, error); i++)
        g_assert_cmpint(i, <, 1000);
}

/* Chapter 4. */
static void test_defaults(void)
{
    static const guint8 defaults[][2] = {
        {0x00, 0x28}, {0x01, 0x01}, {0x04, 0x00}, {0x05, 0x00}, {0x06, 0xC8}, {0x07, 0x0B},
        {0x08, 0xB8}, {0x09, 0x01}, {0x0A, 0x00}, {0x0B, 0x00}, {0x0E, 0x77}, {0x0F, 0x00},
        {0x11, 0x00}, {0x12, 0x00}, {0x13, 0x00}, {0x14, 0x00}, {0x15, 0x07}, {0x16, 0xD0},
        {0x17, 0x01}, {0x18, 0x03}, {0x1A, 0x50}, {0x1C, 0x24}, {0x1D, 0x20}, {0x1E, 0x38},
        {0x22, 0x60}, {0x23, 0x00}, {0x24, 0x30}, {0x25, 0x03}, {0x26, 0x00}, {0x27, 0x00},
        {0x28, 0x14}, {0x29, 0x0F}, {0x2A, 0x0A}, {0x2B, 0xF0}, {0x35, 0x05}, {0x36, 0x04},
        {0x37, 0x0A}, {0x38, 0x07}, {0x39, 0x0E}, {0x3A, 0xD8}, {0x3B, 0x00}, {0x40, 0x15},
        {0x41, 0xE0}, {0xED, 0x01},
    };
    g_autoptr(TofRig) rig = tof_rig_new(WALL);
    TofBridge *bridge = rig->camera->bridge;
    TofConfiguration mapped;

    tof_configuration_init(&mapped, rig->camera->configuration.map);
    for (gsize i = 0; i < G_N_ELEMENTS(defaults); i++) {
        g_autofree char *line =
            g_strdup_printf("61 w %02x r %02x\n", defaults[i][0], defaults[i][1]);

        g_assert_nonnull(strstr(rig->trace->str, line));
        g_assert_cmphex(mapped.registers[defaults[i][0]], ==, defaults[i][1]);
    }
    g_assert_cmpint(tof_bridge_now(bridge) - bridge->opened_ns, <, FRAME_NS);
    tof_rig_assert_writes(rig, "");
    close_camera(rig);
    g_assert_cmpstr(rig->trace->str, ==, "");
}

/* 3.2 and 3.3. */
static void test_start_and_exit_sequences(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    g_string_truncate(rig->trace, 0);
    tof_rig_run(rig, 2);
    g_assert_true(g_str_has_prefix(rig->trace->str, "61 w 02 r 02\n"));
    tof_rig_assert_writes(rig, "61 w 02 03\n");
    g_assert_true(tof_virtual_bridge_inspect(rig->camera->bridge).light_on);

    close_camera(rig);
    g_assert_cmpstr(rig->trace->str, ==, "61 w 02 r 03\n61 w 02 02\n61 w 02 r 02\n");
}

/* 3.2. */
static void test_cold_start(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL ",cold=on");

    g_assert_true(g_str_has_prefix(rig->trace->str, "61 w 01 r nack\n"));
    g_assert_cmpstr(tof_camera_get_state(rig->camera)->name, ==, "idle");
    tof_rig_assert_writes(rig, "");
}

/* 3.4. */
static void test_error_sequence(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL ",fault=overheat:4");
    g_autoptr(GError) error = NULL;
    TofCamera *camera = rig->camera;

    tof_rig_set(rig, "coring=1");
    tof_rig_run(rig, 1);
    run_until_it_fails(rig, &error);
    tof_assert_error(&error, TOF_ERROR_DEVICE,
                     "temperature is too high; let it cool, then move it to the state init");
    g_assert_nonnull(strstr(rig->trace->str, "61 w 02 r 05\n61 w 04 r 03\n"));
    g_assert_cmpstr(camera->fault, ==, "its temperature is too high");
    g_assert_cmpuint(camera->notices.length, ==, 1);

    g_assert_false(tof_rig_try(rig, "coring=2", FALSE, &error));
    tof_assert_error(&error, TOF_ERROR_REFUSED, "in its error state; move it to init first");
    g_assert_true(tof_camera_stop(camera, NULL));
    g_assert_false(tof_camera_start(camera, &error));
    tof_assert_error(&error, TOF_ERROR_DEVICE, "error state");
    g_assert_false(tof_camera_set_state(camera, "idle", &error));
    tof_assert_error(&error, TOF_ERROR_REFUSED, "it can go to init");
    tof_rig_assert_writes(rig, "");

    go(rig, "init");
    g_assert_nonnull(strstr(rig->trace->str, "61 w 02 r nack\n"));
    tof_rig_assert_writes(rig, "61 w 02 01\n");
    g_assert_cmpstr(tof_camera_get_state(camera)->name, ==, "idle");
    g_assert_null(camera->fault);
    g_assert_cmpfloat(tof_rig_get(rig, "coring"), ==, 48);
    tof_rig_run(rig, 2);
}

/* The twin can only overheat, so this bus gives another answer for ModuleErrorState. */
static const TofBridgeOps *true_ops;
static gsize error_code;

static gboolean answer_with_error_code(TofBridge *bridge, const TofI2cTransaction *transaction,
                                       GError **error)
{
    gboolean done = true_ops->transact(bridge, transaction, error);

    if (done && transaction->n_read == 1 && transaction->write[0] == 0x04)
        transaction->read[0] = (guint8)error_code;
    return done;
}

static void test_error_causes(void)
{
    static const char *const causes[] = {"no known cause", "a device inside it has failed",
                                         "its image output has failed",
                                         "its temperature is too high", "no known cause"};
    static TofBridgeOps ops;

    for (error_code = 0; error_code < G_N_ELEMENTS(causes); error_code++) {
        g_autoptr(TofRig) rig = tof_rig_new(WALL ",fault=overheat:4");
        g_autoptr(GError) error = NULL;

        true_ops = rig->camera->bridge->ops;
        ops = *true_ops;
        ops.transact = answer_with_error_code;
        rig->camera->bridge->ops = &ops;

        tof_rig_run(rig, 1);
        run_until_it_fails(rig, &error);
        tof_assert_error(&error, TOF_ERROR_DEVICE, causes[error_code]);
        go(rig, "init");
        tof_rig_run(rig, 2);
    }
}

static void test_closes_in_error(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL ",fault=overheat:0");

    tof_rig_set(rig, "coring=1");
    tof_rig_run(rig, 1);
    pass_frames(rig->camera->bridge, 2);
    close_camera(rig);
    tof_rig_assert_writes(rig, "");
}

static void test_error_during_a_write(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL ",fault=overheat:2");
    g_autoptr(GError) error = NULL;

    /* The host cannot know of the error until it has sent a byte. */
    rig->expects_violation = TRUE;
    tof_rig_run(rig, 1);
    g_assert_false(tof_rig_try(rig, "coring=300", FALSE, &error));
    tof_assert_error(&error, TOF_ERROR_DEVICE, "its temperature is too high");
    run_until_it_fails(rig, &error);
    tof_assert_error(&error, TOF_ERROR_DEVICE, "its temperature is too high");
}

static void test_watchdog_restart(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);
    g_autoptr(GError) error = NULL;

    tof_rig_set(rig, "coring=1");
    tof_rig_run(rig, 1);
    raw_write(rig->camera->bridge, 0x02, 0x01);
    run_until_it_fails(rig, &error);
    tof_assert_error(&error, TOF_ERROR_DEVICE, "restarted by itself");
    g_assert_cmpfloat(tof_rig_get(rig, "coring"), ==, 48);
    g_assert_true(tof_camera_stop(rig->camera, NULL));
    tof_rig_run(rig, 1);
}

static void test_opens_while_booting_or_running(void)
{
    for (guint8 state = 0x01; state <= 0x03; state += 2) {
        TofBridge *bridge = raw_bridge_new();

        raw_write(bridge, 0x02, state);
        pass_frames(bridge, 1);
        g_assert_cmpint(raw_read(bridge, 0x02), ==, state == 0x01 ? -1 : 0x03);

        g_autoptr(TofCamera) camera = tof_camera_open(tof_driver_find("gc1za", NULL), bridge, NULL);

        g_assert_nonnull(camera);
        g_assert_cmpint(raw_read(bridge, 0x02), ==, 0x02);
    }
}

static void test_standby(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);
    g_autoptr(GError) error = NULL;

    tof_rig_run(rig, 1);
    tof_rig_set(rig, "edge_del=1");
    go(rig, "standby");
    tof_rig_assert_writes(rig, "61 w ed 00\n61 w 22 01\n61 w 02 02\n61 w ed 01\n61 w 02 04\n");

    for (const char *const *batch =
             (const char *const[]){"coring=1", "save_parameters=1", "param_init=1", NULL};
         *batch; batch++) {
        g_assert_false(tof_rig_try(rig, *batch, TRUE, &error));
        tof_assert_error(&error, TOF_ERROR_REFUSED, "in its standby state; move it to idle first");
        g_assert_cmpstr(rig->trace->str, ==, "");
    }
    tof_rig_set(rig, "host.min_amplitude=3");
    g_assert_true(tof_camera_stop(rig->camera, NULL));
    go(rig, "run");
    tof_rig_assert_writes(rig, "61 w 02 02\n61 w 02 03\n");
}

static void test_saves_only_when_asked(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    tof_rig_set(rig, "depth_range_far=4m");
    tof_rig_assert_writes(rig, "61 w ed 00\n61 w 07 0f\n61 w 08 a0\n");
    go(rig, "init");
    g_assert_cmpfloat(tof_rig_get(rig, "depth_range_far"), ==, 3000);

    tof_rig_set(rig, "depth_range_far=4m");
    tof_rig_run(rig, 1);
    tof_rig_set(rig, "offset=-2 save_parameters=1");
    g_assert_null(strstr(rig->trace->str, "61 w 02 02"));
    tof_rig_set(rig, "edge_del=0");
    tof_rig_assert_writes(rig, "61 w ed 00\n61 w 22 00\n");
    go(rig, "init");
    g_assert_cmpfloat(tof_rig_get(rig, "depth_range_far"), ==, 4000);
    g_assert_cmpfloat(tof_rig_get(rig, "offset"), ==, -2);
    g_assert_cmpfloat(tof_rig_get(rig, "edge_del"), ==, 0x60);

    tof_rig_set(rig, "edge_del=0");
    close_camera(rig);
    tof_rig_assert_writes(rig, "61 w ed 01\n");
}

static void test_factory_reset(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    tof_rig_set(rig, "output_sel=36bit save_parameters=1");
    tof_rig_run(rig, 1);
    g_assert_true(tof_rig_try(rig, "param_init=1", TRUE, NULL));
    tof_rig_assert_writes(rig, "61 w 02 02\n61 w 03 01\n61 w 02 03\n");
    g_assert_cmpfloat(tof_rig_get(rig, "output_sel"), ==, 1);
    tof_rig_run(rig, 2);
}

static void test_refusals(void)
{
    static const struct {
        const char *assignments;
        TofError code;
        const char *words;
    } cases[] = {
        {"depth_range_near=2000 depth_range_far=2099", TOF_ERROR_REFUSED,
         "gc1za: depth_range_far must be at least 100 mm above depth_range_near (2000 mm)"},
        {"depth_range_near=99", TOF_ERROR_REFUSED, "100 to 13230 mm"},
        {"0x06=0x63", TOF_ERROR_REFUSED, "100 to 13230 mm"},
        {"depth_range_far=13331", TOF_ERROR_REFUSED, "100 to 13330 mm"},
        {"output_sel=2", TOF_ERROR_REFUSED, "36bit, 14bit, 16bit"},
        {"far_limit=9", TOF_ERROR_REFUSED, "auto, 10 to 65535"},
        {"smoothing_filter=1", TOF_ERROR_REFUSED, "off, on"},
        {"0x18=2", TOF_ERROR_REFUSED, "ir_selection"},
        {"irae_str_x=1", TOF_ERROR_REFUSED, "irae_size_x (20) must be at most 20"},
        {"rgbae_size_y=12", TOF_ERROR_REFUSED, "must be at most 15"},
        {"luminescence_strength=8001", TOF_ERROR_REFUSED, "auto, 10 to 8000"},
        {"0x02=3", TOF_ERROR_REFUSED, "the driver manages it"},
        {"0x02=2", TOF_ERROR_REFUSED, "the driver manages it"},
        {"0x00=0x28", TOF_ERROR_REFUSED, "soft_ver is read-only"},
        {"luminescence_strength=5601", TOF_ERROR_UNSAFE, "rated emission of 5600"},
        {"0x41=0xE1", TOF_ERROR_UNSAFE, "luminescence_strength_max=5601"},
        {"0x03=1", TOF_ERROR_UNSAFE, "erases the saved settings"},
        {"0x20=1", TOF_ERROR_UNSAFE, "not in the register map"},
    };
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        tof_rig_assert_refused(rig, cases[i].assignments, cases[i].code, cases[i].words);
}

static void test_waits_for_a_full_queue(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    while (raw_write(rig->camera->bridge, 0x1A, 0x50))
        continue;
    tof_rig_set(rig, "edge_del=1");
    g_assert_true(g_str_has_prefix(rig->trace->str, "61 w ed 00 nack\n"));
    g_assert_cmpint(raw_read(rig->camera->bridge, 0x22), ==, 1);
}

/* The low byte is refused for too long, and the way back starts from half a value. */
static void test_rolls_back_half_a_pair(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);
    g_autoptr(GError) error = NULL;

    tof_virtual_bridge_inject(rig->camera->bridge, TOF_FAULT_NACK, (TofFault){4, 60});
    g_assert_false(tof_rig_try(rig, "depth_range_far=0x0F01", FALSE, &error));
    tof_assert_error(&error, TOF_ERROR_NACK, "nothing was changed");
    g_assert_cmpint(raw_read(rig->camera->bridge, 0x07), ==, 0x0B);
    g_assert_cmpint(raw_read(rig->camera->bridge, 0xED), ==, 0x00);
}

static void test_stop_before_a_read(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);
    guint32 value;

    tof_settings_set(rig->camera->bridge->switches, "repeated_start", 0);
    g_string_truncate(rig->trace, 0);
    g_assert_true(tof_camera_read_register(rig->camera, 0x0E, &value, NULL));
    g_assert_cmpstr(rig->trace->str, ==, "61 w 0e\n61 r 77\n");
}

static void test_scripts(void)
{
    static const struct {
        const char *text;
        TofError code;
        const char *words;
    } refused[] = {
        {"i2c w 07 0f a0", TOF_ERROR_REFUSED, "one byte to a transaction"},
        {"i2c w 02 04\ni2c w 22 00", TOF_ERROR_REFUSED, "standby"},
        {"i2c w 02 05", TOF_ERROR_UNSAFE, "not a move"},
        {"i2c w 02 04\ni2c w 02 03", TOF_ERROR_UNSAFE, "from standby"},
        {"i2c w 23 10", TOF_ERROR_UNSAFE, "coring"},
        {"i2c w 15 16\ni2c w 16 00", TOF_ERROR_UNSAFE, "rated emission"},
        {"i2c w 03 01", TOF_ERROR_UNSAFE, "erases"},
        {"i2c w 00 05", TOF_ERROR_UNSAFE, "0x00 is read-only"},
    };
    g_autoptr(TofRig) rig = tof_rig_new(WALL);
    g_autoptr(GError) error = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(refused); i++) {
        g_assert_false(tof_rig_run_script(rig, refused[i].text, FALSE, &error));
        tof_assert_error(&error, (int)refused[i].code, refused[i].words);
        g_assert_cmpstr(rig->trace->str, ==, "");
    }

    g_assert_true(
        tof_rig_run_script(rig, "i2c w 02 01\ni2c w 22 07\ni2c r 22\ni2c w 02 03", FALSE, NULL));
    g_assert_nonnull(strstr(rig->trace->str, "61 w 22 07\n61 w 22 r 07\n"));
    tof_rig_assert_writes(rig, "61 w 02 01\n61 w ed 00\n61 w 22 07\n61 w 02 03\n");
    g_assert_true(tof_camera_stop(rig->camera, NULL));
    g_assert_false(tof_virtual_bridge_inspect(rig->camera->bridge).light_on);

    g_assert_true(tof_rig_run_script(rig, "i2c w ed 01\ni2c w 22 08\ni2c w 02 01", FALSE, NULL));
    g_assert_cmpfloat(tof_rig_get(rig, "edge_del"), ==, 8);
}

/* Three commands are ahead of RUN in the queue, so the camera is still idle as the script ends. */
static void test_slow_start_ends_dark(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);
    TofBridge *bridge = rig->camera->bridge;

    for (int i = 0; i < 3; i++)
        raw_write(bridge, 0x1A, 0x50);
    g_assert_true(tof_rig_run_script(rig, "i2c w 02 03", FALSE, NULL));
    g_assert_cmpint(raw_read(bridge, 0x02), ==, 0x02);
    g_assert_true(tof_camera_stop(rig->camera, NULL));
    pass_frames(bridge, 10);
    g_assert_false(tof_virtual_bridge_inspect(bridge).light_on);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/gc1za/driver/defaults", test_defaults);
    g_test_add_func("/gc1za/driver/start-and-exit-sequences", test_start_and_exit_sequences);
    g_test_add_func("/gc1za/driver/cold-start", test_cold_start);
    g_test_add_func("/gc1za/driver/error-sequence", test_error_sequence);
    g_test_add_func("/gc1za/driver/error-causes", test_error_causes);
    g_test_add_func("/gc1za/driver/closes-in-error", test_closes_in_error);
    g_test_add_func("/gc1za/driver/error-during-a-write", test_error_during_a_write);
    g_test_add_func("/gc1za/driver/watchdog-restart", test_watchdog_restart);
    g_test_add_func("/gc1za/driver/opens-while-booting-or-running",
                    test_opens_while_booting_or_running);
    g_test_add_func("/gc1za/driver/standby", test_standby);
    g_test_add_func("/gc1za/driver/saves-only-when-asked", test_saves_only_when_asked);
    g_test_add_func("/gc1za/driver/factory-reset", test_factory_reset);
    g_test_add_func("/gc1za/driver/refusals", test_refusals);
    g_test_add_func("/gc1za/driver/waits-for-a-full-queue", test_waits_for_a_full_queue);
    g_test_add_func("/gc1za/driver/rolls-back-half-a-pair", test_rolls_back_half_a_pair);
    g_test_add_func("/gc1za/driver/stop-before-a-read", test_stop_before_a_read);
    g_test_add_func("/gc1za/driver/scripts", test_scripts);
    g_test_add_func("/gc1za/driver/slow-start-ends-dark", test_slow_start_ends_dark);
    return g_test_run();
}
