/* The driver's table, and the chip's life: opening, its states, its light, and reset. */
#include "epc660.h"

#include <math.h>

#include "epc660-calibration.h"
#include "epc660-chip.h"
#include "epc660-geometry.h"
#include "epc660-script.h"
#include "epc660-settings.h"
#include "errors.h"

#define STRAP_BITS 0x03
#define PART_TYPE_EPC660 0x02

#define CALL_RESET 0x06
#define CALL_RELOAD_ADDRESS 0x04
#define START_UP_NS 1000000 /* table 3 */

#define EXTERNAL_CLOCK 0x40u /* in CLOCK_CONTROL */

#define PUMP_NS 50000000

#define READY TOF_EPC660_READY
#define RUN TOF_EPC660_RUN
#define POWER_DOWN TOF_EPC660_POWER_DOWN

static const TofState states[] = {
    [READY] = {"ready", FALSE, 1 << RUN | 1 << POWER_DOWN},
    [RUN] = {"run", TRUE, 1 << READY | 1 << POWER_DOWN},
    [POWER_DOWN] = {"power_down", FALSE, 1 << READY | 1 << RUN},
    {NULL},
};

static guint32 with_light_off(const TofCamera *camera, guint32 led_control)
{
    return (led_control & ~(LED_TORCH | LED_INVERT)) |
           (tof_epc660_chip(camera)->dark_inverted ? LED_INVERT : 0);
}

static void update_light(TofCamera *camera, guint32 led_control)
{
    const TofConfiguration *configuration = &camera->configuration;
    gboolean in_the_dark = IS_ON("modulation_select") && GET("grayscale_light") == LIGHT_OFF;

    camera->light_on =
        (led_control & LED_OUTPUTS) && (led_control != with_light_off(camera, led_control) ||
                                        (configuration->state == RUN && !in_the_dark));
}

/* Makes the state and the light follow the registers, and passes a result on. */
static gboolean update_state(TofCamera *camera, gboolean done)
{
    TofConfiguration *configuration = &camera->configuration;
    gboolean running = tof_epc660_chip(camera)->running || IS_ON("shutter_release");

    configuration->state = !tof_epc660_is_powered(configuration) ? POWER_DOWN
                           : running                             ? RUN
                                                                 : READY;
    update_light(camera, configuration->registers[LED_CONTROL]);
    tof_camera_publish(camera);
    return done;
}

static gboolean epc660_write(TofCamera *camera, guint address, guint count, const guint32 *values,
                             GError **error)
{
    if (!tof_epc660_write(camera, address, count, values, error))
        return FALSE;
    if (address == LED_CONTROL)
        update_light(camera, values[0]);
    return TRUE;
}

/* The torch goes off even if the shutter could not be closed. */
static gboolean epc660_darken(TofCamera *camera, GError **error)
{
    const guint32 lit = camera->configuration.registers[LED_CONTROL];
    const guint32 dark = with_light_off(camera, lit);
    gboolean settled = tof_epc660_settle(camera, error);
    gboolean darkened =
        lit == dark || tof_epc660_set_register(camera, LED_CONTROL, dark, settled ? error : NULL);

    return update_state(camera, settled && darkened);
}

/* Table 29, except that the choice of modulation clock is kept. */
static gboolean epc660_enter(TofCamera *camera, guint state, GError **error)
{
    const guint32 source = camera->configuration.registers[CLOCK_CONTROL] & EXTERNAL_CLOCK;
    const guint32 down[][2] = {
        {POWER_CONTROL, 0x00}, {CLOCK_CONTROL, source}, {MODE_CONTROL, 0x14}, {MODE_CONTROL, 0x10}};
    const guint32 up[][2] = {{MODE_CONTROL, 0x14},
                             {MODE_CONTROL, 0x04},
                             {CLOCK_CONTROL, source | 0x3F},
                             {POWER_CONTROL, 0x07}};
    gboolean done = TRUE;

    for (gsize i = 0; done && i < G_N_ELEMENTS(up); i++) {
        const guint32 *step = state == POWER_DOWN ? down[i] : up[i];

        done = tof_epc660_set_register(camera, step[0], step[1], error);
    }

    /* The table gives no time for the supplies to settle, so they get that of a power-up. */
    tof_epc660_sleep(camera, START_UP_NS);
    return update_state(camera, done);
}

static gboolean epc660_start(TofCamera *camera, GError **error)
{
    TofEpc660Chip *chip = tof_epc660_chip(camera);

    chip->running =
        (camera->configuration.state != POWER_DOWN || epc660_enter(camera, READY, error)) &&
        tof_epc660_capture_start(camera, error);
    return update_state(camera, chip->running);
}

static gboolean epc660_stop(TofCamera *camera, GError **error)
{
    TofEpc660Chip *chip = tof_epc660_chip(camera);
    gboolean stopped = !chip->running || tof_epc660_capture_stop(camera, error);

    chip->running = FALSE;
    return update_state(camera, stopped);
}

/* Makes a measurement for its rating alone: it reaches no sink and leaves no gap. */
static gboolean rate_once(TofCamera *camera, GError **error)
{
    TofBridge *bridge = camera->bridge;
    const TofWireFormat format = tof_epc660_wire_format(&camera->configuration);
    const TofCamera before = *camera;

    if (!bridge->ops->start(bridge, &format, error))
        return FALSE;
    camera->sink = NULL;

    gboolean done = epc660_start(camera, error);

    while (done && tof_camera_count_delivered(camera) == tof_camera_count_delivered(&before))
        done = tof_epc660_capture_pump(camera, tof_bridge_now(bridge) + PUMP_NS, error);
    done = epc660_stop(camera, done ? error : NULL) && done;
    bridge->ops->stop(bridge);
    camera->sink = before.sink;
    camera->next_sequence = before.next_sequence;
    camera->drops = before.drops;
    return done;
}

static gboolean epc660_poll(TofCamera *camera, GError **error)
{
    const TofConfiguration *configuration = &camera->configuration;

    if (camera->streaming)
        return tof_epc660_capture_temperatures(camera, error);
    if (!update_state(camera, tof_camera_refresh(camera, error)))
        return FALSE;

    /* A script may have left the chip running, or unfit to take a frame. */
    if (configuration->state != READY || !tof_epc660_check_ready(configuration, NULL) ||
        !tof_epc660_check(configuration, NULL))
        return TRUE;
    return tof_epc660_capture_temperatures(camera, error) &&
           (!IS_ON("rate_quality") || rate_once(camera, error));
}

/* What the driver must learn after a power-up or a reset. */
static gboolean read_chip(TofCamera *camera, GError **error)
{
    TofConfiguration *configuration = &camera->configuration;
    const TofField *modclk = tof_configuration_field(configuration, "modclk_frequency");
    const double mhz = tof_epc660_switch(camera, "modclk_mhz", modclk->default_value);

    if (!tof_field_check_value(modclk, mhz, error))
        return FALSE;
    tof_configuration_put(configuration, modclk, mhz);
    tof_epc660_chip(camera)->lacks_sequencer = tof_epc660_switch(camera, "needs_sequencer", 0) != 0;
    PUT("epc635_program", tof_epc660_switch(camera, "epc635_program", 0) != 0);
    return update_state(camera, tof_camera_refresh(camera, error) &&
                                    tof_epc660_init_temperatures(camera, error));
}

static void use_strapped_address(TofCamera *camera)
{
    tof_epc660_chip(camera)->bus = (TofEpc660Bus){
        (guint8)tof_epc660_switch(camera, "i2c_address", TOF_EPC660_DEFAULT_ADDRESS)};
}

/* Section 15.2. The settings that only the driver holds go back to their defaults too. */
static gboolean reset(TofCamera *camera, GError **error)
{
    TofConfiguration *configuration = &camera->configuration;

    if (!tof_epc660_general_call(camera, CALL_RESET, error))
        return FALSE;
    tof_epc660_sleep(camera, START_UP_NS);
    use_strapped_address(camera);
    for (guint i = 0; i < configuration->map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(configuration->map, i);

        configuration->asked[i] = NAN;
        if (field->kind == TOF_FIELD_DERIVED && !isnan(field->default_value))
            tof_configuration_put(configuration, field, field->default_value);
    }
    return read_chip(camera, error) && epc660_darken(camera, error);
}

/* Section 13.4.2. */
static gboolean reload_address(TofCamera *camera, GError **error)
{
    const TofConfiguration *configuration = &camera->configuration;
    guint8 *address = &tof_epc660_chip(camera)->bus.address;

    if (!tof_epc660_general_call(camera, CALL_RELOAD_ADDRESS, error))
        return FALSE;
    *address = (guint8)GET("i2c_base_address") | (*address & STRAP_BITS);
    return TRUE;
}

static gboolean epc660_command(TofCamera *camera, const TofField *field, double value,
                               GError **error)
{
    return (g_str_equal(field->name, "reset") ? reset : reload_address)(camera, error);
}

gboolean tof_epc660_check_part_type(guint32 part_type, GError **error)
{
    return part_type == PART_TYPE_EPC660 ||
           tof_fail(error, TOF_ERROR_DEVICE,
                    "the chip reports part type 0x%02X, but an epc660 reports 0x%02X", part_type,
                    PART_TYPE_EPC660);
}

void tof_epc660_identify(TofCamera *camera)
{
    static const char *const names[] = {"ic_type",  "ic_version", "part_version",
                                        "wafer_id", "chip_id",    "customer_id"};
    const TofConfiguration *configuration = &camera->configuration;

    tof_facts_add(camera->identity, "serial", "%.0f-%.0f", GET("wafer_id"), GET("chip_id"));
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        tof_facts_add(camera->identity, names[i], "%.0f", GET(names[i]));
}

/* Whoever left DC light chosen, this user has not confirmed it. A reset would also undo that, but
 * it would lose the sequencer program, and its general call reaches every chip on the bus. */
static gboolean withdraw_dc_light(TofCamera *camera, GError **error)
{
    static const char *const names[] = {"frame1_light", "frame2_light", "frame3_light",
                                        "frame4_light", "grayscale_light"};

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        TofConfiguration target = camera->configuration;
        const TofField *field = tof_configuration_field(&target, names[i]);

        if (tof_configuration_get(&target, field) != LIGHT_DC)
            continue;
        tof_configuration_put(&target, field, field->default_value);
        if (!tof_epc660_set_register(camera, field->address, target.registers[field->address],
                                     error))
            return FALSE;
    }
    return TRUE;
}

static gboolean epc660_open(TofCamera *camera, GError **error)
{
    guint32 part_type, led_at_power_up;

    use_strapped_address(camera);
    if (!tof_epc660_read(camera, PART_TYPE, 1, &part_type, error) ||
        !tof_epc660_check_part_type(part_type, error) ||
        !tof_epc660_read_eeprom(camera, LED_CONTROL, 1, &led_at_power_up, error) ||
        !read_chip(camera, error))
        return FALSE;

    tof_epc660_chip(camera)->dark_inverted =
        tof_epc660_switch(camera, "led_inverted", led_at_power_up & LED_INVERT) != 0;
    tof_epc660_identify(camera);
    return epc660_darken(camera, error) && withdraw_dc_light(camera, error);
}

const TofDriver tof_epc660_driver = {
    .model = "epc660",
    .data_size = sizeof(TofEpc660Chip),
    .states = states,
    .open = epc660_open,
    .transact = tof_epc660_run_line,
    .read = tof_epc660_read,
    .write = epc660_write,
    .command = epc660_command,
    .poll = epc660_poll,
    .enter = epc660_enter,
    .start = epc660_start,
    .stop = epc660_stop,
    .darken = epc660_darken,
    .pump = tof_epc660_capture_pump,
    /* A shadow register takes effect at the next DCS frame (13.5), which could be in mid
     * measurement, and USB is too slow to aim for the gap. */
    .pauses_for_writes = TRUE,
    .plan = tof_epc660_plan,
    .derive = tof_epc660_derive,
    .check = tof_epc660_check,
    .route = tof_epc660_route,
    .vet = tof_epc660_vet,
    .translate_script = tof_epc660_translate_script,
    .wire_format = tof_epc660_wire_format,
    .check_frame = tof_epc660_check_frame,
    .measure = tof_epc660_measure,
    .calibrator = &tof_epc660_calibrator,
};
