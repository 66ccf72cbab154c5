#include "write-plan.h"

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

static gboolean differs(const TofConfiguration *a, const TofConfiguration *b, const TofField *field)
{
    return tof_configuration_get(a, field) != tof_configuration_get(b, field);
}

static gboolean put_whole_register(TofConfiguration *target, const TofChange *change,
                                   GError **error)
{
    guint bits = target->map->register_bits;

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

        if (differs(target, present, field) &&
            !check_writable(field, tof_configuration_get(target, field), error))
            return FALSE;
    }
    for (guint i = 0; i < changes->len; i++) {
        const TofChange *change = tof_changes_nth(changes, i);

        if (!change->field)
            continue;
        if (!check_writable(change->field, change->value, error))
            return FALSE;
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
        g_autofree char *name =
            field ? g_strdup(field->name) : g_strdup_printf("0x%02X", change->address);

        if (field ? field->kind == TOF_FIELD_REGISTER && differs(asked, target, field)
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
        double value = tof_configuration_get(target, field);
        const char *hazard = tof_field_find_hazard(field, value);

        if (hazard && (differs(present, target, field) || tof_changes_find(changes, field->name))) {
            g_autofree char *text = tof_field_format(field, value);

            return tof_fail(error, TOF_ERROR_UNSAFE, "%s=%s %s", field->name, text, hazard);
        }
    }
    return TRUE;
}

/* The write that starts at `address`: a field that spans several registers is written whole. */
static TofWrite write_at(const TofRegisterMap *map, guint address)
{
    TofWrite write = {address, 1};

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (field->kind == TOF_FIELD_REGISTER && field->address == address)
            write.count = MAX(write.count, field->n_registers);
    }
    return write;
}

static gboolean is_named(const TofChanges *changes, guint address)
{
    for (guint i = 0; changes && i < changes->len; i++) {
        const TofChange *change = tof_changes_nth(changes, i);
        const TofField *field = change->field;

        if (field ? field->kind == TOF_FIELD_REGISTER && field->address == address
                  : change->address == address)
            return TRUE;
    }
    return FALSE;
}

static void list_writes(TofWritePlan *plan, const TofConfiguration *present,
                        const TofChanges *changes)
{
    plan->n_writes = 0;
    for (guint address = 0; address < present->map->n_addresses;) {
        TofWrite write = write_at(present->map, address);
        gboolean needed = FALSE;

        for (; address < write.address + write.count; address++)
            needed |= present->registers[address] != plan->target.registers[address] ||
                      is_named(changes, address);
        if (needed)
            plan->writes[plan->n_writes++] = write;
    }
}

/* Whether a register may be written while streaming: an unlisted one never. */
static gboolean is_live(const TofRegisterMap *map, guint address)
{
    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (!field->live && tof_register_map_field_mask(map, field, address))
            return FALSE;
    }
    return tof_register_map_listed_mask(map, address) != 0;
}

static void weigh(TofWritePlan *plan, const TofDriver *driver, const TofConfiguration *present)
{
    const TofRegisterMap *map = present->map;
    TofWireFormat before = driver->wire_format(present), after = driver->wire_format(&plan->target);

    plan->touches_camera = plan->n_writes > 0;
    plan->needs_restart = before.line_bytes != after.line_bytes || before.lines != after.lines;
    for (guint i = 0; i < plan->n_writes; i++)
        plan->needs_restart |= !is_live(map, plan->writes[i].address);

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (field->kind == TOF_FIELD_DERIVED && field->access == TOF_ACCESS_READ_WRITE &&
            differs(present, &plan->target, field)) {
            plan->touches_camera = TRUE;
            plan->needs_restart |= !field->live;
        }
    }
}

gboolean tof_write_plan_from_changes(TofWritePlan *plan, const TofDriver *driver,
                                     const TofConfiguration *present, const TofChanges *changes,
                                     gboolean unsafe, GError **error)
{
    TofConfiguration asked = *present;

    if (!put_changes(&asked, present, changes, error))
        return FALSE;

    plan->target = asked;
    if (!driver->plan(&plan->target, changes, error))
        return FALSE;
    driver->derive(&plan->target);

    if (!check_conflicts(&asked, &plan->target, changes, error) ||
        !driver->check(&plan->target, error) ||
        (!unsafe && !check_hazards(present, &plan->target, changes, error)))
        return FALSE;

    list_writes(plan, present, changes);
    weigh(plan, driver, present);
    return TRUE;
}

void tof_write_plan_from_target(TofWritePlan *plan, const TofConfiguration *present,
                                const TofConfiguration *target)
{
    *plan = (TofWritePlan){.target = *target};
    list_writes(plan, present, NULL);
}

char *tof_write_describe(const TofRegisterMap *map, const TofWrite *write)
{
    GString *names = g_string_new(NULL);

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (tof_register_map_field_mask(map, field, write->address))
            g_string_append_printf(names, "%s%s", names->len ? "/" : "", field->name);
    }
    if (!names->len)
        g_string_append_printf(names, "0x%02X", write->address);
    return g_string_free(names, FALSE);
}
