#include "epc660-kit.h"

#include <math.h>

#include "epc660-geometry.h"
#include "epc660-kit-capture.h"
#include "epc660-settings.h"

static const TofState states[] = {
    [TOF_EPC660_READY] = {"ready", FALSE, 1 << TOF_EPC660_RUN},
    [TOF_EPC660_RUN] = {"run", TRUE, 1 << TOF_EPC660_READY},
    {NULL},
};

static const TofKitFirmware *get_firmware(const TofCamera *camera)
{
    return tof_kit_of(camera)->firmware;
}

static void announce(const TofCamera *camera, const char *name, const char *value)
{
    g_autofree char *text = g_strconcat(name, "=", value, NULL);

    if (camera->on_write)
        camera->on_write(text, camera->on_write_data);
}

void tof_kit_announce(const TofCamera *camera, const char *command)
{
    announce(camera, "kit_command", command);
}

/* The bits of a register that the host knows better than the chip, since a firmware may write them
 * only as it takes an image. */
static guint32 find_commanded_bits(const TofCamera *camera, guint address)
{
    const TofRegisterMap *map = camera->configuration.map;
    guint32 mask = address == PIXEL_FIELD_MODE ? 0xFF : 0;

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);
        guint32 bits = tof_register_map_field_mask(map, field, address);

        if (bits && tof_kit_is_commanded(get_firmware(camera)->rules, field))
            mask |= bits;
    }
    return mask;
}

static gboolean kit_read(TofCamera *camera, guint address, guint count, guint32 *values,
                         GError **error)
{
    guint32 found[N_ADDRESSES]; /* `values` may be the configuration's own */

    if (!tof_kit_capture_finish(camera, error) ||
        !tof_epc660_read(camera, address, count, found, error))
        return FALSE;
    for (guint i = 0; i < count; i++) {
        guint32 held = find_commanded_bits(camera, address + i);

        values[i] = (found[i] & ~held) | (camera->configuration.registers[address + i] & held);
    }
    return TRUE;
}

static void take_up(TofCamera *camera, const TofConfiguration *target)
{
    TofConfiguration *configuration = &camera->configuration;
    const TofRegisterMap *map = configuration->map;
    const TofKitRules *rules = get_firmware(camera)->rules;
    const TofConfiguration before = *configuration;

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (!tof_configurations_differ(&before, target, field))
            continue;
        if (tof_kit_is_commanded(rules, field)) {
            g_autofree char *value = tof_field_format(field, tof_configuration_get(target, field));

            announce(camera, field->name, value);
        } else if (field->kind != TOF_FIELD_REGISTER ||
                   !tof_kit_owns_register(rules, map, field->address)) {
            continue;
        }
        tof_configuration_put(configuration, field, tof_configuration_get(target, field));
    }
}

static gboolean kit_hand_over(TofCamera *camera, const TofConfiguration *target, GError **error)
{
    TofKitChip *chip = tof_kit_chip(camera);

    chip->astray = !get_firmware(camera)->tell(camera, chip->astray ? NULL : &camera->configuration,
                                               target, error);
    if (!chip->astray)
        take_up(camera, target);
    return !chip->astray;
}

static gboolean kit_darken(TofCamera *camera, GError **error)
{
    TofKitChip *chip = tof_kit_chip(camera);

    if (chip->lit && !get_firmware(camera)->set_light(camera, FALSE, error))
        return FALSE;
    chip->lit = camera->light_on = FALSE;
    return TRUE;
}

static gboolean kit_start(TofCamera *camera, GError **error)
{
    TofConfiguration *configuration = &camera->configuration;
    TofKitChip *chip = tof_kit_chip(camera);
    const gboolean is_dark =
        tof_epc660_get_mode(configuration)->grayscale && GET("grayscale_light") == LIGHT_OFF;

    chip->lit = TRUE;
    if ((chip->astray && !kit_hand_over(camera, configuration, error)) ||
        (!is_dark && !get_firmware(camera)->set_light(camera, TRUE, error)))
        return FALSE;
    camera->light_on = !is_dark;
    configuration->state = TOF_EPC660_RUN;
    chip->next_image_ns = 0;
    chip->next_temperatures_ns =
        MIN(chip->next_temperatures_ns,
            tof_bridge_now(camera->bridge) + llround(GET("temperature_interval") * 1e9));
    chip->n_failures = 0;
    chip->advised_us = 0;
    return TRUE;
}

static gboolean kit_stop(TofCamera *camera, GError **error)
{
    camera->configuration.state = TOF_EPC660_READY;
    return tof_kit_capture_finish(camera, error);
}

static gboolean rate_once(TofCamera *camera, GError **error)
{
    gboolean done = kit_start(camera, error) && tof_kit_capture_rating(camera, error);

    done = kit_stop(camera, done ? error : NULL) && done;
    return kit_darken(camera, done ? error : NULL) && done;
}

static gboolean kit_poll(TofCamera *camera, GError **error)
{
    const TofConfiguration *configuration = &camera->configuration;

    if (camera->streaming)
        return tof_kit_capture_temperatures(camera, error);
    return tof_camera_refresh(camera, error) && tof_kit_capture_temperatures(camera, error) &&
           (!IS_ON("rate_quality") || rate_once(camera, error));
}

static void put_defaults(TofConfiguration *configuration, const TofKitRules *rules)
{
    for (guint i = 0; i < configuration->map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(configuration->map, i);

        if (tof_kit_is_commanded(rules, field))
            tof_configuration_put(configuration, field, field->default_value);
    }
    PUT("row_reduction", 0);
    PUT("modulation_frequency", tof_kit_get_system_clock(configuration) / 8);
}

static gboolean conforms(TofConfiguration *configuration, const TofDriver *driver)
{
    g_autoptr(TofChanges) none = tof_changes_new();

    if (!driver->plan(configuration, none, NULL))
        return FALSE;
    driver->derive(configuration);
    return driver->check(configuration, NULL);
}

/* The kit keeps the settings that it was found with, as far as they can be told and used. It is
 * then told them all, because no firmware reports what it holds. */
static gboolean adopt(TofCamera *camera, GError **error)
{
    TofConfiguration *configuration = &camera->configuration;
    const TofRegisterMap *map = configuration->map;

    for (guint address = 0; address < map->n_addresses; address++) {
        if (tof_register_map_listed_mask(map, address) &&
            !tof_epc660_read(camera, address, 1, &configuration->registers[address], error))
            return FALSE;
    }
    tof_kit_adopt_clocks(configuration);
    if (!get_firmware(camera)->adopt(camera, error))
        return FALSE;

    /* A reduction that binning needs goes with it. */
    if ((guint)GET("binning") & TOF_EPC660_BINS_ROWS && GET("row_reduction") == 1)
        ASKED("row_reduction") = 0;
    if (!conforms(configuration, camera->driver)) {
        put_defaults(configuration, get_firmware(camera)->rules);
        conforms(configuration, camera->driver);
    }
    return get_firmware(camera)->tell(camera, NULL, configuration, error);
}

/* Whoever left it on, this user has not confirmed it. */
static gboolean withdraw_torch(TofCamera *camera, GError **error)
{
    const guint32 control = camera->configuration.registers[LED_CONTROL];

    return !(control & LED_TORCH) ||
           tof_epc660_set_register(camera, LED_CONTROL, control & ~LED_TORCH, error);
}

static gboolean kit_open(TofCamera *camera, GError **error)
{
    const TofKitFirmware *firmware = get_firmware(camera);
    const TofRegisterMap *map = camera->configuration.map;

    tof_epc660_chip(camera)->bus.address = TOF_EPC660_DEFAULT_ADDRESS;
    for (guint i = 0; i < map->fields->len; i++)
        camera->unavailable[i] = tof_kit_find_lack(firmware->rules, tof_register_map_nth(map, i));
    if (!firmware->greet(camera, error) || !adopt(camera, error) || !withdraw_torch(camera, error))
        return FALSE;
    tof_epc660_identify(camera);
    return TRUE;
}

static void kit_close(TofCamera *camera)
{
    if (get_firmware(camera)->part)
        get_firmware(camera)->part(camera);
}

TofDriver tof_kit_make_driver(void)
{
    const TofDriver *bare = &tof_epc660_driver;

    /* With one state that does not stream and no action available, enter() and command() are never
     * called. */
    return (TofDriver){
        .model = bare->model,
        .data_size = sizeof(TofKitChip),
        .states = states,
        .open = kit_open,
        .close = kit_close,
        .transact = tof_epc660_transact,
        .read = kit_read,
        .write = tof_epc660_write,
        .hand_over = kit_hand_over,
        .poll = kit_poll,
        .start = kit_start,
        .stop = kit_stop,
        .darken = kit_darken,
        .pump = tof_kit_capture_pump,
        .pauses_for_writes = TRUE,
        .derive = tof_kit_derive,
        .translate_script = bare->translate_script,
        .wire_format = tof_kit_wire_format,
        .check_frame = bare->check_frame,
        .measure = bare->measure,
        .calibrator = bare->calibrator,
    };
}
