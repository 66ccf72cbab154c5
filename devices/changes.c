#include "changes.h"

#include <string.h>

#include "errors.h"
#include "quantity.h"

TofChanges *tof_changes_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(TofChange));
}

void tof_changes_put(TofChanges *changes, TofChange change)
{
    for (guint i = 0; i < changes->len; i++) {
        TofChange *earlier = &g_array_index(changes, TofChange, i);

        if (earlier->field == change.field && earlier->address == change.address) {
            *earlier = change;
            return;
        }
    }
    g_array_append_val(changes, change);
}

void tof_changes_add(TofChanges *changes, const TofField *field, double value)
{
    tof_changes_put(changes, (TofChange){.field = field, .value = value});
}

char *tof_change_get_name(const TofChange *change)
{
    return change->field ? g_strdup(change->field->name)
                         : g_strdup_printf("0x%02X", change->address);
}

char *tof_change_format_value(const TofChange *change)
{
    return change->field ? tof_field_format(change->field, change->value)
                         : tof_quantity_format(change->value, "");
}

gboolean tof_changes_parse(TofChanges *changes, const TofRegisterMap *map, const char *assignment,
                           GError **error)
{
    const char *equals = strchr(assignment, '=');
    TofChange change = {0};

    if (!equals)
        return tof_fail(error, TOF_ERROR_USAGE, "\"%s\" has no value; write NAME=VALUE",
                        assignment);

    g_autofree char *name = g_strstrip(g_strndup(assignment, equals - assignment));

    if (tof_is_address(name)) {
        if (!tof_register_map_parse_address(map, name, &change.address, error) ||
            !tof_quantity_parse(equals + 1, "", &change.value, error))
            return FALSE;
        change.field = tof_register_map_find_action(map, change.address);
        change.address = change.field ? 0 : change.address;
    } else {
        change.field = tof_register_map_find(map, name, error);
        if (!change.field || !tof_field_parse(change.field, equals + 1, &change.value, error))
            return FALSE;
    }
    tof_changes_put(changes, change);
    return TRUE;
}

TofChanges *tof_changes_parse_all(const TofRegisterMap *map, const char *const *assignments,
                                  GError **error)
{
    g_autoptr(TofChanges) changes = tof_changes_new();

    for (; assignments && *assignments; assignments++) {
        if (!tof_changes_parse(changes, map, *assignments, error)) {
            g_prefix_error(error, "%s: ", map->model);
            return NULL;
        }
    }
    return g_steal_pointer(&changes);
}

const TofChange *tof_changes_find(const TofChanges *changes, const char *name)
{
    for (guint i = 0; i < changes->len; i++) {
        const TofChange *change = tof_changes_nth(changes, i);

        if (change->field && g_str_equal(change->field->name, name))
            return change;
    }
    return NULL;
}

/* An upper limit of 0 is off. */
static gboolean check_gate(const TofSettings *host, const char *lower, const char *upper,
                           const char *unit, GError **error)
{
    double from = tof_settings_get(host, lower, 0), to = tof_settings_get(host, upper, 0);

    return to == 0 || from <= to ||
           tof_fail(error, TOF_ERROR_REFUSED,
                    "%s (%g %s) is above %s (%g %s), so no pixel would pass", lower, from, unit,
                    upper, to, unit);
}

gboolean tof_check_host_gates(const TofSettings *host, GError **error)
{
    return check_gate(host, "host.min_amplitude", "host.max_amplitude", "LSB", error) &&
           check_gate(host, "host.min_depth", "host.max_depth", "mm", error);
}

TofSettings *tof_changes_apply_to_host(const TofChanges *changes, const TofSettings *host,
                                       GError **error)
{
    g_autoptr(TofSettings) changed = tof_settings_merge(host, NULL);

    for (guint i = 0; i < changes->len; i++) {
        const TofChange *change = tof_changes_nth(changes, i);

        if (!change->field || change->field->kind != TOF_FIELD_HOST) {
            g_set_error(error, TOF_ERROR, TOF_ERROR_REFUSED,
                        "%s cannot change in a recording; only host settings can",
                        change->field ? change->field->name : "a register");
            return NULL;
        }
        if (!tof_field_check_value(change->field, change->value, error))
            return NULL;
        tof_settings_set(changed, change->field->name, change->value);
    }
    return tof_check_host_gates(changed, error) ? g_steal_pointer(&changed) : NULL;
}
