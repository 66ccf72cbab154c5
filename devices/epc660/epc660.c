/* Opening, starting and stopping, and gathering DCS frames into measurements. */
#include "epc660.h"

#include <math.h>

#include "change-checks.h"
#include "epc660-bus.h"
#include "epc660-decoder.h"
#include "epc660-frame.h"
#include "epc660-settings.h"
#include "errors.h"

#define SHUTTER_CONTROL 0xA4
#define SHUTTER_CLOSED 0x00
#define SHUTTER_CONTINUOUS 0x03
#define PART_TYPE 0xFA
#define PART_TYPE_EPC660 0x02

#define DEFAULT_SATURATION_BIT 12

/* Beyond this many DCS frames after a stop, or this long without one, the chip is not obeying. */
#define MAX_FRAMES_AFTER_STOP 4096
#define SILENCE_NS G_GINT64_CONSTANT(2000000000)

/* A DCS frame does not say which of the four it is. Only counting tells, so after a loss nothing
 * can be trusted until the chip has been stopped and started. */
typedef struct {
    TofRawFrame *partial;
    guint n_gathered;
    guint64 *lost_by;  /* the stage that broke the count, or NULL */
    guint n_discarded; /* DCS frames, since the last whole measurement */
    gint64 last_heard_ns;
} State;

enum {
    READY,
    RUN
};

static const TofState states[] = {{"ready", FALSE, 1 << RUN}, {"run", TRUE, 1 << READY}, {NULL}};

static gboolean set_shutter(TofCamera *camera, guint32 value, GError **error)
{
    if (!tof_epc660_write(camera, SHUTTER_CONTROL, 1, &value, error))
        return FALSE;
    camera->light_on = value != SHUTTER_CLOSED;
    camera->configuration.state = camera->light_on ? RUN : READY;
    return TRUE;
}

static gboolean epc660_poll(TofCamera *camera, GError **error)
{
    guint32 shutter;

    if (!tof_epc660_read(camera, SHUTTER_CONTROL, 1, &shutter, error))
        return FALSE;
    camera->light_on = shutter != SHUTTER_CLOSED;
    camera->configuration.state = camera->light_on ? RUN : READY;
    return TRUE;
}

static gboolean epc660_darken(TofCamera *camera, GError **error)
{
    return !camera->light_on || set_shutter(camera, SHUTTER_CLOSED, error);
}

static gboolean epc660_vet(TofConfiguration *simulated, const TofScriptLine *line, gboolean unsafe,
                           GError **error)
{
    guint32 values[TOF_SCRIPT_MAX_BYTES];

    for (guint i = 1; i < line->n_write; i++)
        values[i - 1] = line->write[i];
    return tof_check_script_write(simulated, &tof_epc660_driver, line->write[0], values,
                                  line->n_write - 1, unsafe, error);
}

static void identify(TofCamera *camera)
{
    static const char *const names[] = {"ic_type", "ic_version", "part_version", "wafer_id",
                                        "chip_id"};
    const TofConfiguration *configuration = &camera->configuration;

    tof_facts_add(camera->identity, "serial", "%.0f-%.0f",
                  tof_configuration_get_named(configuration, "wafer_id"),
                  tof_configuration_get_named(configuration, "chip_id"));
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        tof_facts_add(camera->identity, names[i], "%.0f",
                      tof_configuration_get_named(configuration, names[i]));
}

/* Another program may have left the chip in another mode. A reset would also undo that, but it
 * would lose the sequencer program, and its general call reaches every chip on the bus. */
static gboolean restore_managed_fields(TofCamera *camera, GError **error)
{
    TofConfiguration target = camera->configuration;

    for (guint i = 0; i < target.map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(target.map, i);

        if (field->access == TOF_ACCESS_DRIVER && !isnan(field->default_value))
            tof_configuration_put(&target, field, field->default_value);
    }
    return tof_camera_write_configuration(camera, &target, error);
}

static gboolean epc660_open(TofCamera *camera, GError **error)
{
    guint32 part_type;

    if (!tof_epc660_read(camera, PART_TYPE, 1, &part_type, error))
        return FALSE;
    if (part_type != PART_TYPE_EPC660)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "the chip reports part type 0x%02X, but an epc660 reports 0x%02X",
                        part_type, PART_TYPE_EPC660);
    if (!set_shutter(camera, SHUTTER_CLOSED, error) || !tof_camera_refresh(camera, error))
        return FALSE;
    identify(camera);
    return restore_managed_fields(camera, error);
}

static void lose_count(State *state, guint64 *stage)
{
    if (!state->lost_by)
        state->lost_by = stage;
    state->n_discarded += state->n_gathered;
    state->n_gathered = 0;
    g_clear_pointer(&state->partial, tof_raw_frame_unref);
}

static void gather(TofCamera *camera, const TofWireFrame *wire)
{
    State *state = camera->data;
    guint bit =
        (guint)tof_settings_get(camera->bridge->switches, "saturation_bit", DEFAULT_SATURATION_BIT);

    if (wire->lost)
        lose_count(state, &camera->drops.bridge);
    if (!state->lost_by) {
        if (!state->partial)
            state->partial =
                tof_epc660_frame_new(camera->pool, TOF_EPC660_WIDTH, TOF_EPC660_HEIGHT);
        if (!tof_epc660_decode(wire->bytes, wire->size, 1u << bit,
                               &state->partial->planes[state->n_gathered]))
            lose_count(state, &camera->drops.decoder);
    }

    if (state->lost_by) {
        state->n_discarded += wire->lost + 1;
    } else if (++state->n_gathered == TOF_EPC660_N_DCS) {
        state->n_gathered = 0;
        tof_camera_deliver(camera, g_steal_pointer(&state->partial), wire);
    }
}

static gboolean epc660_start(TofCamera *camera, GError **error)
{
    State *state = camera->data;

    state->last_heard_ns = tof_bridge_now(camera->bridge);
    return set_shutter(camera, SHUTTER_CONTINUOUS, error);
}

/* The chip finishes the measurement that it is on (6.2), and then falls silent. */
static gboolean drain(TofCamera *camera, GError **error)
{
    TofBridge *bridge = camera->bridge;
    gint64 patience = tof_epc660_dcs_period_ns(&camera->configuration) * 9 / 8 + bridge->latency_ns;

    for (guint i = 0; i < MAX_FRAMES_AFTER_STOP; i++) {
        TofWireFrame wire;

        if (!bridge->ops->read(bridge, tof_bridge_now(bridge) + patience, &wire, error))
            return FALSE;
        if (!wire.bytes)
            return TRUE;
        gather(camera, &wire);
    }
    return tof_fail(error, TOF_ERROR_DEVICE,
                    "the chip does not stop; check that its SHUTTER pin is low");
}

static gboolean epc660_stop(TofCamera *camera, GError **error)
{
    State *state = camera->data;
    gboolean stopped = set_shutter(camera, SHUTTER_CLOSED, error) && drain(camera, error);

    if (state->n_gathered > 0)
        lose_count(state, &camera->drops.bridge);
    if (state->lost_by)
        tof_camera_drop(camera, state->lost_by,
                        (state->n_discarded + TOF_EPC660_N_DCS - 1) / TOF_EPC660_N_DCS);
    *state = (State){0};
    return stopped;
}

static gboolean epc660_pump(TofCamera *camera, gint64 deadline_ns, GError **error)
{
    State *state = camera->data;
    TofBridge *bridge = camera->bridge;
    TofWireFrame wire;

    if (!bridge->ops->read(bridge, deadline_ns, &wire, error))
        return FALSE;
    if (!wire.bytes) {
        gint64 silence = tof_bridge_now(bridge) - state->last_heard_ns;

        if (silence > SILENCE_NS + tof_epc660_dcs_period_ns(&camera->configuration))
            return tof_fail(error, TOF_ERROR_DEVICE,
                            "the chip answers on I2C but sends no frames; check the video wiring");
        return TRUE;
    }

    state->last_heard_ns = wire.monotonic_ns;
    gather(camera, &wire);
    return !state->lost_by || (epc660_stop(camera, error) && epc660_start(camera, error));
}

const TofDriver tof_epc660_driver = {
    .model = "epc660",
    .data_size = sizeof(State),
    .states = states,
    .open = epc660_open,
    .read = tof_epc660_read,
    .write = tof_epc660_write,
    .transact = tof_epc660_transact,
    .poll = epc660_poll,
    .darken = epc660_darken,
    .vet = epc660_vet,
    .start = epc660_start,
    .stop = epc660_stop,
    .pump = epc660_pump,
    /* A shadow register takes effect at the next DCS frame (13.5), which could be in mid
     * measurement, and USB is too slow to aim for the gap. */
    .pauses_for_writes = TRUE,
    .plan = tof_epc660_plan,
    .derive = tof_epc660_derive,
    .check = tof_epc660_check,
    .wire_format = tof_epc660_wire_format,
    .check_frame = tof_epc660_check_frame,
    .measure = tof_epc660_measure,
};
