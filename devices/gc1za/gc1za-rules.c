#include "gc1za-rules.h"

#include "change-checks.h"
#include "errors.h"

#define TO(state) (1u << TOF_GC1ZA_##state)
#define GET(name) tof_configuration_get_named(configuration, name)

/* The driver goes between RUN and any other state by way of IDLE. */
const TofState tof_gc1za_states[] = {
    [TOF_GC1ZA_INIT] = {"init", FALSE, TO(IDLE)},
    [TOF_GC1ZA_IDLE] = {"idle", FALSE, TO(INIT) | TO(RUN) | TO(STANDBY)},
    [TOF_GC1ZA_RUN] = {"run", TRUE, TO(INIT) | TO(IDLE) | TO(STANDBY)},
    [TOF_GC1ZA_STANDBY] = {"standby", FALSE, TO(INIT) | TO(IDLE) | TO(RUN)},
    [TOF_GC1ZA_ERROR] = {"error", FALSE, TO(INIT)},
    [TOF_GC1ZA_N_STATES] = {NULL},
};

const TofGc1zaWindowAxis tof_gc1za_window_axes[] = {
    {"irae_str_x", "irae_size_x", 20},
    {"irae_str_y", "irae_size_y", 15},
    {"rgbae_str_x", "rgbae_size_x", 20},
    {"rgbae_str_y", "rgbae_size_y", 15},
    {NULL},
};

gboolean tof_gc1za_check_writable(const TofConfiguration *configuration, GError **error)
{
    guint state = configuration->state;

    if (state == TOF_GC1ZA_IDLE || state == TOF_GC1ZA_RUN)
        return TRUE;
    return tof_fail(error, TOF_ERROR_REFUSED,
                    "the camera takes no settings in its %s state; move it to %s first",
                    tof_gc1za_states[state].name, state == TOF_GC1ZA_ERROR ? "init" : "idle");
}

gboolean tof_gc1za_check(const TofConfiguration *configuration, GError **error)
{
    if (GET("depth_range_far") < GET("depth_range_near") + TOF_GC1ZA_MIN_SPAN_MM)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "depth_range_far must be at least %d mm above depth_range_near (%.0f mm)",
                        TOF_GC1ZA_MIN_SPAN_MM, GET("depth_range_near"));

    for (const TofGc1zaWindowAxis *axis = tof_gc1za_window_axes; axis->start; axis++) {
        if (GET(axis->start) + GET(axis->size) > axis->n_blocks)
            return tof_fail(error, TOF_ERROR_REFUSED,
                            "%s (%.0f) plus %s (%.0f) must be at most %u, so that the window stays "
                            "inside the 20x15 blocks; set both together",
                            axis->start, GET(axis->start), axis->size, GET(axis->size),
                            axis->n_blocks);
    }
    return TRUE;
}

static gboolean is_direct_move(guint from, guint to)
{
    return to < TOF_GC1ZA_ERROR && (to == from || to == TOF_GC1ZA_INIT || from == TOF_GC1ZA_IDLE ||
                                    (to == TOF_GC1ZA_IDLE && from != TOF_GC1ZA_ERROR));
}

static gboolean vet_move(TofConfiguration *simulated, guint value, gboolean unsafe, GError **error)
{
    guint to = value - 1;

    if (!is_direct_move(simulated->state, to))
        return unsafe ||
               tof_fail(error, TOF_ERROR_UNSAFE,
                        "module_state=%u is not a move that the camera makes from %s, and can make "
                        "it malfunction",
                        value, tof_gc1za_states[simulated->state].name);
    simulated->state = to == TOF_GC1ZA_INIT ? TOF_GC1ZA_IDLE : to;
    return TRUE;
}

static gboolean is_high_byte(const TofRegisterMap *map, guint address)
{
    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (field->n_registers == 2 && field->address == address)
            return TRUE;
    }
    return FALSE;
}

gboolean tof_gc1za_vet(TofConfiguration *simulated, const TofScriptLine *line, gboolean unsafe,
                       GError **error)
{
    guint address = line->write[0];

    if (line->n_write + line->n_read > 2)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "the camera takes one byte to a transaction; give each register a line");
    if (line->n_write == 1)
        return TRUE;
    if (address == TOF_GC1ZA_MODULE_STATE)
        return vet_move(simulated, line->write[1], unsafe, error);

    /* A high byte is in force for a frame beside the old low byte, so that pair is judged too. */
    gboolean paired = is_high_byte(simulated->map, address);
    const guint32 values[] = {line->write[1], paired ? simulated->registers[address + 1] : 0};

    return tof_gc1za_check_writable(simulated, error) &&
           tof_check_script_write(simulated, &tof_gc1za_driver, address, values, paired ? 2 : 1,
                                  unsafe, error);
}

/* The Bayer picture, which is the larger in every format. */
TofWireFormat tof_gc1za_wire_format(const TofConfiguration *configuration)
{
    return (TofWireFormat){sizeof(guint16) * 2 * TOF_GC1ZA_WIDTH, 2 * TOF_GC1ZA_HEIGHT};
}
