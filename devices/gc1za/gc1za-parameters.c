#include "gc1za-parameters.h"

#include "errors.h"
#include "gc1za-bus.h"
#include "gc1za-data.h"
#include "gc1za-rules.h"
#include "gc1za-states.h"

#define SAVE_SEL TOF_GC1ZA_PARAM_SAVE_SEL

/* The next byte is safe only once this one is in force, so each is read back by itself. */
static gboolean write_byte(TofCamera *camera, guint address, guint32 value, GError **error)
{
    guint32 *held = &camera->configuration.registers[address];

    if (!tof_gc1za_send(camera, address, value, error))
        return FALSE;

    gint64 deadline_ns = tof_bridge_now(camera->bridge) + TOF_GC1ZA_PATIENCE_NS;

    while (tof_gc1za_read(camera, address, 1, held, error)) {
        if (*held == value)
            return TRUE;
        if (!tof_gc1za_read_state(camera, TOF_GC1ZA_PATIENCE_NS, error) ||
            !tof_gc1za_check_health(camera, error))
            break;
        if (tof_bridge_now(camera->bridge) >= deadline_ns)
            return tof_fail(error, TOF_ERROR_DEVICE, "0x%02X reads back 0x%02X instead of 0x%02X",
                            address, *held, value);
        if (!tof_camera_wait(camera, TOF_GC1ZA_RETRY_NS, error))
            break;
    }
    return FALSE;
}

static gboolean suspend_saving(TofCamera *camera, GError **error)
{
    if (camera->configuration.registers[SAVE_SEL] == 0)
        return TRUE;
    tof_gc1za_data(camera)->owes_saving = TRUE;
    return write_byte(camera, SAVE_SEL, 0, error);
}

gboolean tof_gc1za_restore_saving(TofCamera *camera, GError **error)
{
    TofGc1zaData *data = tof_gc1za_data(camera);

    if (!data->owes_saving || !tof_gc1za_check_writable(&camera->configuration, NULL))
        return TRUE;
    if (camera->configuration.registers[SAVE_SEL] == 0 && !write_byte(camera, SAVE_SEL, 1, error))
        return FALSE;
    data->owes_saving = FALSE;
    return TRUE;
}

gboolean tof_gc1za_write(TofCamera *camera, guint address, guint count, const guint32 *values,
                         GError **error)
{
    tof_gc1za_data(camera)->script_owns_saving = FALSE;
    if (!suspend_saving(camera, error))
        return FALSE;
    for (guint i = 0; i < count; i++) {
        if (!write_byte(camera, address + i, values[i], error))
            return FALSE;
    }
    return TRUE;
}

static gboolean run_script_write(TofCamera *camera, guint address, guint32 value, GError **error)
{
    TofGc1zaData *data = tof_gc1za_data(camera);

    if (address == TOF_GC1ZA_PARAM_INIT ||
        (address == TOF_GC1ZA_MODULE_STATE && value == TOF_GC1ZA_INIT + 1))
        return tof_gc1za_restart(camera, address, value, error);

    if (address == TOF_GC1ZA_MODULE_STATE)
        return (value != TOF_GC1ZA_STANDBY + 1 || tof_gc1za_restore_saving(camera, error)) &&
               tof_gc1za_send(camera, address, value, error) &&
               tof_gc1za_read_state(camera, TOF_GC1ZA_PATIENCE_NS, error);

    if (address == SAVE_SEL) {
        data->script_owns_saving = TRUE;
        data->owes_saving = FALSE;
    }
    return (data->script_owns_saving || suspend_saving(camera, error)) &&
           tof_gc1za_send(camera, address, value, error);
}

gboolean tof_gc1za_transact(TofCamera *camera, const guint8 *write, gsize n_write, guint8 *read,
                            gsize n_read, GError **error)
{
    if (n_write == 2 && n_read == 0)
        return run_script_write(camera, write[0], write[1], error);
    return tof_gc1za_exchange(camera, write, n_write, read, n_read, TOF_GC1ZA_PATIENCE_NS, error);
}

static gboolean rewrite_field(TofCamera *camera, const TofField *field, GError **error)
{
    if (field->kind != TOF_FIELD_REGISTER || field->access != TOF_ACCESS_READ_WRITE ||
        field->type == TOF_FIELD_ACTION)
        return TRUE;
    for (guint address = field->address; address < field->address + field->n_registers; address++) {
        if (!write_byte(camera, address, camera->configuration.registers[address], error))
            return FALSE;
    }
    return TRUE;
}

/* There is no command to save, and no way to read what was saved. So every setting is written once
 * more with saving on, which also catches those that another program changed. */
static gboolean save(TofCamera *camera, GError **error)
{
    const TofRegisterMap *map = camera->configuration.map;
    guint32 before = camera->configuration.registers[SAVE_SEL];

    if (before == 0 && !write_byte(camera, SAVE_SEL, 1, error))
        return FALSE;
    for (guint i = 0; i < map->fields->len; i++) {
        if (!rewrite_field(camera, tof_register_map_nth(map, i), error)) {
            g_prefix_error(error, "only some settings were saved: ");
            return FALSE;
        }
    }
    return before != 0 || tof_gc1za_data(camera)->owes_saving ||
           write_byte(camera, SAVE_SEL, 0, error);
}

gboolean tof_gc1za_run_action(TofCamera *camera, const TofField *field, double value,
                              GError **error)
{
    if (!tof_gc1za_check_writable(&camera->configuration, error))
        return FALSE;
    if (g_str_equal(field->name, "param_init"))
        return tof_gc1za_restart(camera, TOF_GC1ZA_PARAM_INIT, 1, error);
    return save(camera, error);
}
