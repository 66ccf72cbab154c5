#include "write-plan.h"

#include <string.h>

#include "change-checks.h"
#include "errors.h"

/* The write that starts at `address`: a field that spans several registers is written whole. */
static TofWrite write_at(const TofRegisterMap *map, guint address)
{
    TofWrite write = {.address = address, .count = 1};

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (field->kind == TOF_FIELD_REGISTER && field->address == address)
            write.count = MAX(write.count, field->n_registers);
    }
    return write;
}

static gboolean is_named(const TofChanges *changes, guint address)
{
    for (guint i = 0; i < changes->len; i++) {
        const TofChange *change = tof_changes_nth(changes, i);
        const TofField *field = change->field;

        if (field ? field->kind == TOF_FIELD_REGISTER && field->type != TOF_FIELD_ACTION &&
                        field->address == address
                  : change->address == address)
            return TRUE;
    }
    return FALSE;
}

static gboolean list_writes(TofWritePlan *plan, const TofDriver *driver,
                            const TofConfiguration *present, const TofChanges *named,
                            GError **error)
{
    const TofRegisterMap *map = present->map;
    const TofConfiguration *target = &plan->target;

    plan->writes = g_array_new(FALSE, FALSE, sizeof(TofWrite));
    for (guint address = 0; address < map->n_addresses;) {
        TofWrite write = write_at(map, address);
        gboolean needed = FALSE;

        memcpy(write.values, &target->registers[address], write.count * sizeof(guint32));
        for (; address < write.address + write.count; address++)
            needed |= present->registers[address] != target->registers[address] ||
                      is_named(named, address);
        if (needed)
            g_array_append_val(plan->writes, write);
    }
    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);
        TofWrite write = {field, tof_configuration_get(target, field)};

        if (field->command && (tof_configurations_differ(present, target, field) ||
                               tof_changes_find(named, field->name)))
            g_array_append_val(plan->writes, write);
    }
    return !driver->route || driver->route(present, target, plan->writes, error);
}

/* An action that is not live, such as a reset, would undo whatever came with it. */
static gboolean find_action(TofWritePlan *plan, const TofChanges *changes, GError **error)
{
    for (guint i = 0; i < changes->len; i++) {
        const TofField *field = tof_changes_nth(changes, i)->field;

        if (!field || field->type != TOF_FIELD_ACTION)
            continue;
        if (plan->action || (!field->live && changes->len > 1))
            return tof_fail(error, TOF_ERROR_REFUSED, "%s must be given on its own", field->name);
        plan->action = field;
    }
    return TRUE;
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

    /* A register that a kit's firmware owns changes without a write. */
    plan->touches_camera =
        plan->writes->len > 0 || plan->action ||
        memcmp(present->registers, plan->target.registers, sizeof present->registers) != 0;
    plan->needs_restart = before.line_bytes != after.line_bytes || before.lines != after.lines ||
                          (plan->action && !plan->action->live);
    for (guint i = 0; i < plan->writes->len; i++) {
        const TofWrite *write = &g_array_index(plan->writes, TofWrite, i);

        plan->needs_restart |=
            write->command ? !write->command->live : !is_live(map, write->address);
    }

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (field->kind == TOF_FIELD_DERIVED && field->access == TOF_ACCESS_READ_WRITE &&
            tof_configurations_differ(present, &plan->target, field)) {
            plan->touches_camera = TRUE;
            plan->needs_restart |= !field->live;
        }
    }
}

gboolean tof_write_plan_from_changes(TofWritePlan *plan, const TofDriver *driver,
                                     const TofConfiguration *present, const TofChanges *changes,
                                     gboolean unsafe, GError **error)
{
    if (!tof_check_changes(&plan->target, driver, present, changes, unsafe, error) ||
        !find_action(plan, changes, error) || !list_writes(plan, driver, present, changes, error))
        return FALSE;
    weigh(plan, driver, present);
    return TRUE;
}

gboolean tof_write_plan_from_target(TofWritePlan *plan, const TofDriver *driver,
                                    const TofConfiguration *present, const TofConfiguration *target,
                                    const TofWrite *redo, GError **error)
{
    g_autoptr(TofChanges) named = tof_changes_new();

    if (redo) {
        TofChange change = {redo->command, redo->address};

        g_array_append_val(named, change);
    }
    plan->target = *target;
    return list_writes(plan, driver, present, named, error);
}

void tof_write_plan_clear(TofWritePlan *plan)
{
    g_clear_pointer(&plan->writes, g_array_unref);
}

char *tof_write_describe(const TofRegisterMap *map, const TofWrite *write)
{
    if (write->command)
        return g_strdup(write->command->name);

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
