#include "gc1za-states.h"

#include "errors.h"
#include "gc1za-bus.h"
#include "gc1za-data.h"
#include "gc1za-rules.h"

/* 2.1.3. The warning comes again only after the camera has cooled. */
#define HOT_CELSIUS 60
#define COOLED_CELSIUS 57

/* By ModuleErrorState. */
static const struct {
    const char *cause, *advice;
} faults[] = {
    {"it gives no known cause", "check its power supply"},
    {"a device inside it has failed", "check its power supply"},
    {"its image output has failed", "check its power supply"},
    {"its temperature is too high", "let it cool"},
};

static guint get_fault(const TofCamera *camera)
{
    guint32 code = camera->configuration.registers[TOF_GC1ZA_MODULE_ERROR_STATE];

    return code < G_N_ELEMENTS(faults) ? code : 0;
}

gboolean tof_gc1za_read_state(TofCamera *camera, gint64 patience_ns, GError **error)
{
    TofGc1zaData *data = tof_gc1za_data(camera);
    TofConfiguration *configuration = &camera->configuration;
    gint64 deadline_ns = tof_bridge_now(camera->bridge) + patience_ns;
    guint32 value;

    /* The register's initial value is 0, which is before INIT. */
    for (;;) {
        gint64 left_ns = deadline_ns - tof_bridge_now(camera->bridge);

        if (!tof_gc1za_read_byte(camera, TOF_GC1ZA_MODULE_STATE, left_ns, &value, error))
            return FALSE;
        if (value > TOF_GC1ZA_INIT + 1 || left_ns <= 0)
            break;
        if (!tof_camera_wait(camera, TOF_GC1ZA_RETRY_NS, error))
            return FALSE;
    }
    if (value > TOF_GC1ZA_N_STATES)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "the camera reports state 0x%02X, which its datasheet does not have; check "
                        "the I2C wiring",
                        value);

    configuration->registers[TOF_GC1ZA_MODULE_STATE] = value;
    configuration->state = MAX(value, 1) - 1;
    data->about_to_run &= configuration->state == TOF_GC1ZA_IDLE;
    camera->light_on = configuration->state == TOF_GC1ZA_RUN || data->about_to_run;
    camera->fault = NULL;
    if (configuration->state != TOF_GC1ZA_ERROR)
        return TRUE;

    gboolean known = tof_gc1za_read(camera, TOF_GC1ZA_MODULE_ERROR_STATE, 1,
                                    &configuration->registers[TOF_GC1ZA_MODULE_ERROR_STATE], error);

    camera->fault = faults[get_fault(camera)].cause;
    return known;
}

static void note_temperature(TofCamera *camera)
{
    TofGc1zaData *data = tof_gc1za_data(camera);
    double celsius = tof_configuration_get_named(&camera->configuration, "module_temp");

    camera->temperatures = (TofTemperatures){1, {{"module", celsius}}};
    if (celsius >= HOT_CELSIUS && !data->warned_of_heat)
        tof_camera_notify(camera,
                          "the camera is at %.0f °C inside, and should stay at or below %d °C; "
                          "lower its emission or clear its vents",
                          celsius, HOT_CELSIUS);
    data->warned_of_heat = celsius >= (data->warned_of_heat ? COOLED_CELSIUS : HOT_CELSIUS);
}

/* A carry between the reads of the two bytes would be worth 25.6 degrees, so the high byte is read
 * again, and after a carry the low byte too. */
static gboolean read_temperature(TofCamera *camera, gint64 patience_ns, GError **error)
{
    const guint address = TOF_GC1ZA_MODULE_TEMP;
    guint32 first, high, low;

    if (!tof_gc1za_read_byte(camera, address, patience_ns, &first, error) ||
        !tof_gc1za_read_byte(camera, address + 1, patience_ns, &low, error) ||
        !tof_gc1za_read_byte(camera, address, patience_ns, &high, error) ||
        (high != first && !tof_gc1za_read_byte(camera, address + 1, patience_ns, &low, error)))
        return FALSE;
    camera->configuration.registers[address] = high;
    camera->configuration.registers[address + 1] = low;
    note_temperature(camera);
    return TRUE;
}

gboolean tof_gc1za_read_status(TofCamera *camera, gint64 patience_ns, GError **error)
{
    tof_gc1za_data(camera)->polled_ns = tof_bridge_now(camera->bridge);
    return tof_gc1za_read_state(camera, patience_ns, error) &&
           read_temperature(camera, patience_ns, error);
}

gboolean tof_gc1za_check_health(TofCamera *camera, GError **error)
{
    if (camera->configuration.state != TOF_GC1ZA_ERROR)
        return TRUE;
    return tof_fail(error, TOF_ERROR_DEVICE,
                    "the camera is in its error state, because %s; %s, then move it to the state "
                    "init (tofscope-cli state SOURCE init)",
                    faults[get_fault(camera)].cause, faults[get_fault(camera)].advice);
}

gboolean tof_gc1za_move(TofCamera *camera, guint state, GError **error)
{
    if (!tof_gc1za_send(camera, TOF_GC1ZA_MODULE_STATE, state + 1, error))
        return FALSE;

    gint64 deadline_ns = tof_bridge_now(camera->bridge) + TOF_GC1ZA_BOOT_PATIENCE_NS;

    while (tof_gc1za_read_state(camera, TOF_GC1ZA_PATIENCE_NS, error) &&
           tof_gc1za_check_health(camera, error)) {
        if (camera->configuration.state == state)
            return TRUE;
        if (tof_bridge_now(camera->bridge) >= deadline_ns)
            return tof_fail(error, TOF_ERROR_DEVICE,
                            "the camera stays in its %s state instead of going to %s; turn its "
                            "power off and on",
                            tof_camera_get_state(camera)->name, tof_gc1za_states[state].name);
        if (!tof_camera_wait(camera, TOF_GC1ZA_RETRY_NS, error))
            break;
    }
    return FALSE;
}

gboolean tof_gc1za_restart(TofCamera *camera, guint address, guint32 value, GError **error)
{
    if (!tof_gc1za_send(camera, address, value, error) ||
        !tof_gc1za_read_status(camera, TOF_GC1ZA_BOOT_PATIENCE_NS, error))
        return FALSE;
    if (camera->configuration.state == TOF_GC1ZA_INIT)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "the camera does not finish initialising; turn its power off and on");
    return tof_camera_refresh(camera, error) && tof_gc1za_check_health(camera, error);
}
