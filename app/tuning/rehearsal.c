#include "rehearsal.h"

#include <math.h>

#include "change-checks.h"
#include "write-plan.h"

/* Settings are written with six digits. */
#define DIGITS_TOLERANCE 1e-5

double tof_source_get_value(TofSource *source, const TofField *field)
{
    const TofSourceStatus status = source->ops->get_status(source);

    if (field->kind == TOF_FIELD_HOST)
        return tof_settings_get(status.host, field->name, field->default_value);
    return tof_settings_get(status.settings, field->name, NAN);
}

void tof_rehearsal_init(TofRehearsal *rehearsal, TofSource *source)
{
    const TofRegisterMap *map = tof_driver_get_map(source->driver);

    rehearsal->source = source;
    if (source->camera) {
        rehearsal->configuration = source->camera->configuration;
        return;
    }

    tof_configuration_init(&rehearsal->configuration, map);
    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);
        double value = tof_source_get_value(source, field);

        if (!isnan(value) &&
            (field->kind != TOF_FIELD_REGISTER || fabs(value / field->scale) <= G_MAXUINT32))
            tof_configuration_put(&rehearsal->configuration, field, value);
    }
}

static gboolean rehearse_recording(TofRehearsal *rehearsal, const TofChanges *changes,
                                   GError **error)
{
    g_autoptr(TofSettings) before = tof_configuration_snapshot(&rehearsal->configuration, TRUE);
    g_autoptr(TofSettings) host = tof_changes_apply_to_host(changes, before, error);

    for (guint i = 0; host && i < changes->len; i++) {
        const TofChange *change = tof_changes_nth(changes, i);

        tof_configuration_put(&rehearsal->configuration, change->field, change->value);
    }
    return host != NULL;
}

gboolean tof_rehearse(TofRehearsal *rehearsal, const TofChanges *changes, gboolean unsafe,
                      GError **error)
{
    const TofCamera *camera = rehearsal->source->camera;
    g_auto(TofWritePlan) plan = {0};

    if (!camera)
        return rehearse_recording(rehearsal, changes, error);
    if (!tof_check_available(&rehearsal->configuration, camera->unavailable, changes, error) ||
        !tof_write_plan_from_changes(&plan, camera->driver, &rehearsal->configuration, changes,
                                     unsafe, error))
        return FALSE;
    rehearsal->configuration = plan.target;
    return TRUE;
}

gboolean tof_rehearsal_foresee(const TofRehearsal *rehearsal, const TofChanges *changes,
                               TofConfiguration *outcome)
{
    return tof_check_changes(outcome, rehearsal->source->driver, &rehearsal->configuration, changes,
                             TRUE, NULL);
}

gboolean tof_values_match(const TofField *field, double a, double b)
{
    if (field->kind == TOF_FIELD_REGISTER)
        return fabs(a - b) < field->scale / 2;
    return fabs(a - b) <= (field->kind == TOF_FIELD_DERIVED ? DIGITS_TOLERANCE * fabs(a) : 0);
}

gboolean tof_rehearsal_holds(const TofRehearsal *rehearsal, const TofChange *change)
{
    const TofField *field = change->field;

    return field && field->type != TOF_FIELD_ACTION &&
           tof_values_match(field, tof_configuration_get(&rehearsal->configuration, field),
                            change->value);
}

gboolean tof_configurations_match(const TofConfiguration *a, const TofConfiguration *b)
{
    for (guint i = 0; i < a->map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(a->map, i);

        if (tof_field_is_setting(field) && !tof_values_match(field, tof_configuration_get(a, field),
                                                             tof_configuration_get(b, field)))
            return FALSE;
    }
    return TRUE;
}

static gboolean leads_to(const TofRehearsal *rehearsal, const TofChanges *changes,
                         const TofConfiguration *wanted)
{
    TofConfiguration outcome;

    return tof_rehearsal_foresee(rehearsal, changes, &outcome) &&
           tof_configurations_match(&outcome, wanted);
}

/* A value that is already in force can still matter: it may hold a setting that would follow
 * another, or bring another along. */
TofChanges *tof_rehearsal_prune(const TofRehearsal *rehearsal, const TofChanges *changes)
{
    TofChanges *pruned = tof_changes_new();
    TofConfiguration wanted;

    for (guint i = 0; i < changes->len; i++) {
        if (!tof_rehearsal_holds(rehearsal, tof_changes_nth(changes, i)))
            g_array_append_vals(pruned, tof_changes_nth(changes, i), 1);
    }
    if (!rehearsal->source->camera || !tof_rehearsal_foresee(rehearsal, changes, &wanted) ||
        leads_to(rehearsal, pruned, &wanted))
        return pruned;

    g_array_append_vals(g_array_set_size(pruned, 0), changes->data, changes->len);
    for (guint i = pruned->len; i-- > 0;) {
        const TofChange change = *tof_changes_nth(pruned, i);

        if (tof_rehearsal_holds(rehearsal, &change) &&
            !leads_to(rehearsal, g_array_remove_index(pruned, i), &wanted))
            g_array_insert_val(pruned, i, change);
    }
    return pruned;
}

gboolean tof_source_apply_pruned(TofSource *source, const TofChanges *changes, gboolean unsafe,
                                 GError **error)
{
    TofRehearsal rehearsal;

    tof_rehearsal_init(&rehearsal, source);

    g_autoptr(TofChanges) pruned = tof_rehearsal_prune(&rehearsal, changes);

    return pruned->len == 0 || source->ops->apply(source, pruned, unsafe, error);
}
