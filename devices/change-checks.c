#include "change-checks.h"

#include <math.h>

#include "errors.h"

static gboolean check_writable(const TofField *field, double value, GError **error)
{
    if (field->access == TOF_ACCESS_READ_ONLY)
        return tof_fail(error, TOF_ERROR_REFUSED, "%s is read-only", field->name);
    if (field->access == TOF_ACCESS_DRIVER)
        return tof_fail(error, TOF_ERROR_REFUSED, "%s cannot be set: the driver manages it",
                        field->name);
    return tof_field_check_value(field, value, error);
}

/* One of the register's fields, if none of them may be written. */
static const TofField *find_lock(const TofRegisterMap *map, guint address, gboolean as_driver)
{
    const TofField *lock = NULL;

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (!tof_register_map_field_mask(map, field, address))
            continue;
        if (field->access == TOF_ACCESS_READ_WRITE ||
            (as_driver && field->access == TOF_ACCESS_DRIVER))
            return NULL;
        lock = field;
    }
    return lock;
}

static gboolean put_whole_register(TofConfiguration *target, const TofChange *change,
                                   GError **error)
{
    const TofField *lock = find_lock(target->map, change->address, FALSE);
    guint bits = target->map->register_bits;

    if (lock)
        return check_writable(lock, change->value, error);
    if (change->value < 0 || change->value >= ldexp(1, (int)bits) ||
        change->value != floor(change->value))
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "0x%02X is out of range; it takes a whole number of %u bits",
                        change->address, bits);
    target->registers[change->address] = (guint32)change->value;
    return TRUE;
}

/* Whole registers go first, and are held to the same rules as the fields in them. */
static gboolean put_changes(TofConfiguration *target, const TofConfiguration *present,
                            const TofChanges *changes, GError **error)
{
    for (guint i = 0; i < changes->len; i++) {
        const TofChange *change = tof_changes_nth(changes, i);

        if (!change->field && !put_whole_register(target, change, error))
            return FALSE;
    }
    for (guint i = 0; i < target->map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(target->map, i);

        if (field->access != TOF_ACCESS_DRIVER &&
            tof_configurations_differ(target, present, field) &&
            !check_writable(field, tof_configuration_get(target, field), error))
            return FALSE;
    }
    for (guint i = 0; i < changes->len; i++) {
        const TofChange *change = tof_changes_nth(changes, i);

        if (!change->field)
            continue;
        if (!check_writable(change->field, change->value, error))
            return FALSE;
        if (change->field->type == TOF_FIELD_ACTION)
            continue;
        tof_configuration_put(target, change->field, change->value);
        target->asked[change->field->index] = change->value;
    }
    return TRUE;
}

/* A derived setting must not silently undo a register that the same batch names. */
static gboolean check_conflicts(const TofConfiguration *asked, const TofConfiguration *target,
                                const TofChanges *changes, GError **error)
{
    for (guint i = 0; i < changes->len; i++) {
        const TofChange *change = tof_changes_nth(changes, i);
        const TofField *field = change->field;
        g_autofree char *name = tof_change_get_name(change);

        if (field ? field->kind == TOF_FIELD_REGISTER &&
                        tof_configurations_differ(asked, target, field)
                  : target->registers[change->address] != (guint32)change->value)
            return tof_fail(error, TOF_ERROR_REFUSED,
                            "%s conflicts with another setting given with it; set only one of them",
                            name);
    }
    return TRUE;
}

static gboolean check_hazards(const TofConfiguration *present, const TofConfiguration *target,
                              const TofChanges *changes, GError **error)
{
    const TofRegisterMap *map = target->map;

    for (guint i = 0; i < changes->len; i++) {
        const TofChange *change = tof_changes_nth(changes, i);
        guint address = change->address;
        guint32 listed = tof_register_map_listed_mask(map, address);

        if (change->field)
            continue;
        if (find_lock(map, address, TRUE))
            return tof_fail(error, TOF_ERROR_UNSAFE,
                            "0x%02X is read-only, and writing it can make the camera malfunction",
                            address);
        if (!listed)
            return tof_fail(
                error, TOF_ERROR_UNSAFE,
                "0x%02X is not in the register map, and writing it can make the camera malfunction",
                address);
        if ((present->registers[address] ^ target->registers[address]) & ~listed)
            return tof_fail(error, TOF_ERROR_UNSAFE,
                            "that changes reserved bits of 0x%02X (now 0x%02X), which can make the "
                            "camera malfunction",
                            address, present->registers[address]);
    }
    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);
        double value = field->type == TOF_FIELD_ACTION ? 1 : tof_configuration_get(target, field);
        const char *hazard = tof_field_find_hazard(field, value);

        if (hazard && (tof_configurations_differ(present, target, field) ||
                       tof_changes_find(changes, field->name))) {
            g_autofree char *text = tof_field_format(field, value);

            return tof_fail(error, TOF_ERROR_UNSAFE, "%s=%s %s", field->name, text, hazard);
        }
    }
    return TRUE;
}

/* A whole register may change bits that the driver manages, but only as it would itself. */
static gboolean plan(TofConfiguration *target, const TofDriver *driver,
                     const TofConfiguration *present, const TofConfiguration *asked,
                     const TofChanges *changes, GError **error)
{
    const TofRegisterMap *map = present->map;

    *target = *asked;
    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (field->access == TOF_ACCESS_DRIVER)
            tof_configuration_put(target, field, tof_configuration_get(present, field));
    }
    if (driver->plan && !driver->plan(target, changes, error))
        return FALSE;
    driver->derive(target);
    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (field->access == TOF_ACCESS_DRIVER &&
            tof_configurations_differ(asked, present, field) &&
            tof_configurations_differ(asked, target, field))
            return check_writable(field, tof_configuration_get(asked, field), error);
    }
    return TRUE;
}

static gboolean check_host(const TofConfiguration *target, GError **error)
{
    g_autoptr(TofSettings) host = tof_configuration_snapshot(target, TRUE);

    return tof_check_host_gates(host, error);
}

gboolean tof_check_changes(TofConfiguration *target, const TofDriver *driver,
                           const TofConfiguration *present, const TofChanges *changes,
                           gboolean unsafe, GError **error)
{
    TofConfiguration asked = *present;

    return put_changes(&asked, present, changes, error) &&
           plan(target, driver, present, &asked, changes, error) &&
           check_conflicts(&asked, target, changes, error) && driver->check(target, error) &&
           check_host(target, error) && (unsafe || check_hazards(present, target, changes, error));
}

static gboolean alters(const TofConfiguration *present, const TofChange *change,
                       const TofField *field)
{
    if (change->field)
        return change->field == field && (field->type == TOF_FIELD_ACTION ||
                                          change->value != tof_configuration_get(present, field));

    guint32 value = (guint32)CLAMP(change->value, 0, G_MAXUINT32);

    return ((value ^ present->registers[change->address]) &
            tof_register_map_field_mask(present->map, field, change->address)) != 0;
}

gboolean tof_check_available(const TofConfiguration *present, const char *const *unavailable,
                             const TofChanges *changes, GError **error)
{
    for (guint i = 0; i < present->map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(present->map, i);

        for (guint k = 0; unavailable[i] && k < changes->len; k++) {
            if (alters(present, tof_changes_nth(changes, k), field))
                return tof_fail(error, TOF_ERROR_REFUSED, "%s is unavailable: %s", field->name,
                                unavailable[i]);
        }
    }
    return TRUE;
}

/* A field that spans several registers is judged once its last one is written. */
static gboolean check_scripted_fields(const TofConfiguration *simulated, guint first, guint end,
                                      GError **error)
{
    for (guint i = 0; i < simulated->map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(simulated->map, i);
        guint last = field->address + field->n_registers - 1;

        if (field->kind == TOF_FIELD_REGISTER && field->access != TOF_ACCESS_READ_ONLY &&
            last >= first && last < end &&
            !tof_field_check_value(field, tof_configuration_get(simulated, field), error))
            return FALSE;
    }
    return TRUE;
}

gboolean tof_check_script_write(TofConfiguration *simulated, const TofDriver *driver, guint address,
                                const guint32 *values, guint count, gboolean unsafe, GError **error)
{
    const TofConfiguration before = *simulated;
    const TofRegisterMap *map = simulated->map;
    g_autoptr(TofChanges) changes = tof_changes_new();

    if (address >= map->n_addresses || count > map->n_addresses - address)
        return unsafe ||
               tof_fail(
                   error, TOF_ERROR_UNSAFE,
                   "that writes beyond the register map, which can make the camera malfunction");

    for (guint i = 0; i < count; i++) {
        TofChange change = {tof_register_map_find_action(map, address + i), address + i};

        simulated->registers[address + i] = values[i];
        if (!map->in_procedures[address + i])
            g_array_append_val(changes, change);
    }
    driver->derive(simulated);

    if (unsafe || (check_hazards(&before, simulated, changes, error) &&
                   check_scripted_fields(simulated, address, address + count, error) &&
                   driver->check(simulated, error)))
        return TRUE;
    if (error)
        (*error)->code = TOF_ERROR_UNSAFE;
    return FALSE;
}
