#include "profile.h"

#include <math.h>

#include "errors.h"
#include "profile-file.h"

#define MAX_NAMES_IN_WARNING 6

TofProfile *tof_profile_new(const TofDriver *driver)
{
    TofProfile *profile = g_new0(TofProfile, 1);

    profile->driver = driver;
    profile->settings = tof_changes_new();
    return profile;
}

void tof_profile_free(TofProfile *profile)
{
    g_free(profile->description);
    g_array_unref(profile->settings);
    g_free(profile);
}

static gboolean check_model(const TofProfile *profile, const TofDriver *driver, GError **error)
{
    return g_str_equal(profile->driver->model, driver->model) ||
           tof_fail(error, TOF_ERROR_USAGE, "the profile is for the model %s, not for %s",
                    profile->driver->model, driver->model);
}

static gboolean can_change(const TofSource *source, const TofField *field)
{
    if (source->camera)
        return !field || !source->camera->unavailable[field->index];
    return field && field->kind == TOF_FIELD_HOST;
}

static char *describe_left_out(const TofSource *source, const TofChanges *left_out)
{
    GString *text = g_string_new(source->camera ? "this bridge cannot change the profile's "
                                                : "a recording takes only host settings, and not "
                                                  "the profile's ");

    for (guint i = 0; i < MIN(left_out->len, MAX_NAMES_IN_WARNING); i++) {
        g_autofree char *name = tof_change_get_name(tof_changes_nth(left_out, i));

        g_string_append_printf(text, "%s%s", i ? ", " : "", name);
    }
    if (left_out->len > MAX_NAMES_IN_WARNING)
        g_string_append_printf(text, " and %u more", left_out->len - MAX_NAMES_IN_WARNING);
    return g_string_free(text, FALSE);
}

TofChanges *tof_profile_make_changes(const TofProfile *profile, const TofRehearsal *rehearsal,
                                     char **warning, GError **error)
{
    TofSource *source = rehearsal->source;
    g_autoptr(TofChanges) taken = tof_changes_new();
    g_autoptr(TofChanges) left_out = tof_changes_new();

    if (!check_model(profile, source->driver, error))
        return NULL;
    for (guint i = 0; i < profile->settings->len; i++) {
        const TofChange *change = tof_changes_nth(profile->settings, i);

        if (can_change(source, change->field))
            g_array_append_vals(taken, change, 1);
        else if (!source->camera || !tof_rehearsal_holds(rehearsal, change))
            g_array_append_vals(left_out, change, 1);
    }
    *warning = left_out->len > 0 ? describe_left_out(source, left_out) : NULL;

    /* A recording's later frames may have other host settings than the one at hand. */
    return source->camera ? tof_rehearsal_prune(rehearsal, taken) : g_steal_pointer(&taken);
}

gboolean tof_profile_add_changes(const char *name, TofSource *source, TofChanges *changes,
                                 GError **error)
{
    g_autoptr(TofProfile) profile = tof_profile_load(name, source->driver, error);
    g_autofree char *warning = NULL;
    TofRehearsal rehearsal;

    if (!profile)
        return FALSE;
    tof_rehearsal_init(&rehearsal, source);

    g_autoptr(TofChanges) needed = tof_profile_make_changes(profile, &rehearsal, &warning, error);

    for (guint i = 0; needed && i < needed->len; i++)
        tof_changes_put(changes, *tof_changes_nth(needed, i));
    if (warning)
        tof_source_warn(source, "%s", warning);
    return needed != NULL;
}

static double find_value(const TofProfile *profile, const TofChange *setting)
{
    for (guint i = 0; i < profile->settings->len; i++) {
        const TofChange *own = tof_changes_nth(profile->settings, i);

        if (own->field == setting->field && own->address == setting->address)
            return own->value;
    }
    return NAN;
}

static void add_unless_same(GArray *differences, TofChange setting, double value, double other)
{
    const TofDifference difference = {setting, other};

    if (setting.field ? !tof_values_match(setting.field, value, other) : value != other)
        g_array_append_val(differences, difference);
}

GArray *tof_profile_compare(const TofProfile *first, const TofProfile *second, GError **error)
{
    if (!check_model(first, second->driver, error))
        return NULL;

    GArray *differences = g_array_new(FALSE, FALSE, sizeof(TofDifference));

    for (guint i = 0; i < first->settings->len; i++) {
        const TofChange *setting = tof_changes_nth(first->settings, i);

        add_unless_same(differences, *setting, setting->value, find_value(second, setting));
    }
    for (guint i = 0; i < second->settings->len; i++) {
        const TofChange *setting = tof_changes_nth(second->settings, i);

        if (isnan(find_value(first, setting)))
            add_unless_same(differences, (TofChange){setting->field, setting->address, NAN}, NAN,
                            setting->value);
    }
    return differences;
}

GArray *tof_profile_compare_with_source(const TofProfile *profile, TofSource *source,
                                        GError **error)
{
    TofRehearsal rehearsal;
    TofConfiguration rounded;

    if (!check_model(profile, source->driver, error))
        return NULL;
    tof_rehearsal_init(&rehearsal, source);

    GArray *differences = g_array_new(FALSE, FALSE, sizeof(TofDifference));
    gboolean rounds =
        source->driver->derive && tof_rehearsal_foresee(&rehearsal, profile->settings, &rounded);

    for (guint i = 0; i < profile->settings->len; i++) {
        const TofChange *setting = tof_changes_nth(profile->settings, i);
        const TofField *field = setting->field;
        gboolean knows_register =
            source->camera &&
            tof_register_map_listed_mask(rehearsal.configuration.map, setting->address);

        if (field)
            add_unless_same(differences, *setting,
                            rounds ? tof_configuration_get(&rounded, field) : setting->value,
                            tof_source_get_value(source, field));
        else
            add_unless_same(
                differences, *setting, setting->value,
                knows_register ? (double)rehearsal.configuration.registers[setting->address] : NAN);
    }
    return differences;
}
