#include "way-back.h"

#include <math.h>

#include "change-checks.h"
#include "rehearsal.h"

TofChanges *tof_list_differences(const TofRegisterMap *map, const TofSettings *wanted,
                                 const TofSettings *other)
{
    TofChanges *changes = tof_changes_new();

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);
        const double value = tof_settings_get(wanted, field->name, NAN);

        if (tof_field_is_setting(field) && !isnan(value) &&
            !tof_values_match(field, value, tof_settings_get(other, field->name, NAN)))
            tof_changes_add(changes, field, value);
    }
    return changes;
}

static gboolean leads_to(const TofDriver *driver, const TofConfiguration *present,
                         const TofChanges *changes, const TofChanges *wanted)
{
    TofConfiguration outcome;

    if (!tof_check_changes(&outcome, driver, present, changes, TRUE, NULL))
        return FALSE;
    for (guint i = 0; i < wanted->len; i++) {
        const TofChange *change = tof_changes_nth(wanted, i);

        if (!tof_values_match(change->field, change->value,
                              tof_configuration_get(&outcome, change->field)))
            return FALSE;
    }
    return TRUE;
}

/* Leaves out the derived settings, or else the registers. */
static TofChanges *leave_out(const TofChanges *changes, TofFieldKind kind)
{
    TofChanges *rest = tof_changes_new();

    for (guint i = 0; i < changes->len; i++) {
        const TofChange *change = tof_changes_nth(changes, i);

        if (change->field->kind != kind || change->field->command)
            g_array_append_vals(rest, change, 1);
    }
    return rest;
}

/* Naming a derived setting together with its registers can be a conflict, so either is also tried
 * alone. If nothing gets there, the camera's refusal will say why. */
TofChanges *tof_find_way_back(const TofDriver *driver, const TofConfiguration *present,
                              TofChanges *wanted, TofChanges *preferred)
{
    g_autoptr(TofChanges) derived = leave_out(wanted, TOF_FIELD_REGISTER);
    g_autoptr(TofChanges) registers = leave_out(wanted, TOF_FIELD_DERIVED);
    TofChanges *const ways[] = {preferred, derived, wanted, registers};

    for (gsize i = 0; i < G_N_ELEMENTS(ways); i++) {
        if (ways[i] && leads_to(driver, present, ways[i], wanted))
            return g_array_ref(ways[i]);
    }
    return g_array_ref(preferred && preferred->len > 0 ? preferred : wanted);
}
