/* Chooses, among settings that overlap, those that a profile should hold. The drivers' own planning
 * is the judge, so nothing here knows a camera. */
#include <math.h>

#include "profile.h"

typedef struct {
    TofRehearsal own, fresh; /* the source as it is, and at its defaults */
    gboolean chosen[TOF_MAX_FIELDS];
} Choice;

/* A derived value can be rounded to just beyond the range that may be asked for. */
static double get_value(const TofConfiguration *configuration, const TofField *field)
{
    double value = tof_configuration_get(configuration, field);

    if (field->kind != TOF_FIELD_DERIVED || field->type != TOF_FIELD_NUMBER ||
        tof_field_find_named_value(field, value))
        return value;
    return CLAMP(value, field->min, field->max);
}

static void list_chosen(const Choice *choice, TofChanges *changes)
{
    const TofConfiguration *own = &choice->own.configuration;

    for (guint i = 0; i < own->map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(own->map, i);
        const TofChange change = {field, .value = get_value(own, field)};

        if (choice->chosen[i])
            g_array_append_val(changes, change);
    }
}

/* Whether what is chosen gives a camera that starts as `start` the source's registers. */
static gboolean restores(const Choice *choice, const TofRehearsal *start)
{
    const TofConfiguration *own = &choice->own.configuration;
    g_autoptr(TofChanges) changes = tof_changes_new();
    TofConfiguration outcome;

    list_chosen(choice, changes);
    if (!tof_rehearsal_foresee(start, changes, &outcome))
        return FALSE;
    for (guint i = 0; i < own->map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(own->map, i);

        if (field->kind == TOF_FIELD_REGISTER && tof_field_is_setting(field) &&
            tof_configurations_differ(own, &outcome, field))
            return FALSE;
    }
    return TRUE;
}

static gboolean is_sound(const Choice *choice)
{
    return restores(choice, &choice->fresh) && restores(choice, &choice->own);
}

/* Takes back as many of the `waiting` settings as agree with the registers. Two that share a
 * register may agree only together, and one may need another first. */
static void admit_derived(Choice *choice, GArray *waiting)
{
    for (gboolean grew = TRUE; grew;) {
        grew = FALSE;
        for (guint gap = 0; !grew && gap < waiting->len; gap++) {
            for (guint i = 0; i + gap < waiting->len; i++) {
                gboolean *first = &choice->chosen[g_array_index(waiting, guint, i)];
                gboolean *second = &choice->chosen[g_array_index(waiting, guint, i + gap)];

                if (*first || *second)
                    continue;
                *first = *second = TRUE;
                *first = *second = is_sound(choice);
                grew |= *first;
            }
        }
    }
}

static void choose_derived(Choice *choice)
{
    const TofRegisterMap *map = choice->own.configuration.map;
    g_autoptr(GArray) waiting = g_array_new(FALSE, FALSE, sizeof(guint));

    if (is_sound(choice))
        return;
    for (guint i = 0; i < map->fields->len; i++) {
        if (choice->chosen[i] && tof_register_map_nth(map, i)->kind == TOF_FIELD_DERIVED) {
            choice->chosen[i] = FALSE;
            g_array_append_val(waiting, i);
        }
    }
    admit_derived(choice, waiting);

    /* A script can leave registers that no batch gives. Then the profile says all that there is. */
    for (guint i = is_sound(choice) ? waiting->len : 0; i < waiting->len; i++)
        choice->chosen[g_array_index(waiting, guint, i)] = TRUE;
}

static gboolean is_restored_from(const Choice *choice, const TofField *field, double value)
{
    TofRehearsal start = choice->own;

    tof_configuration_put(&start.configuration, field, value);
    start.configuration.asked[field->index] = value;
    return restores(choice, &start);
}

/* Whether the other settings give the register its value, whatever it held. */
static gboolean follows(const Choice *choice, const TofField *field)
{
    for (guint i = 0; i < field->named_values->len; i++) {
        if (!is_restored_from(choice, field,
                              g_array_index(field->named_values, TofNamedValue, i).value))
            return FALSE;
    }
    return (field->type == TOF_FIELD_CHOICE || (is_restored_from(choice, field, field->max) &&
                                                is_restored_from(choice, field, field->min))) &&
           is_sound(choice);
}

static void drop_followers(Choice *choice)
{
    const TofRegisterMap *map = choice->own.configuration.map;

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (choice->chosen[i] && field->kind == TOF_FIELD_REGISTER) {
            choice->chosen[i] = FALSE;
            choice->chosen[i] = !follows(choice, field);
        }
    }
}

static void make_fresh(TofRehearsal *fresh)
{
    TofConfiguration *configuration = &fresh->configuration;

    for (guint i = 0; i < configuration->map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(configuration->map, i);

        configuration->asked[i] = NAN;
        if (tof_field_is_setting(field) && !isnan(field->default_value))
            tof_configuration_put(configuration, field, field->default_value);
    }
    fresh->source->driver->derive(configuration);
}

/* Where every write is a hazard, the value belongs to the unit or its board. A profile that brought
 * the default along could be applied to no other unit without --unsafe. */
static gboolean is_worth_keeping(const TofRehearsal *own, const TofField *field)
{
    const TofCamera *camera = own->source->camera;

    if (camera && camera->unavailable[field->index])
        return FALSE;
    return !tof_field_find_hazard(field, field->default_value) ||
           tof_configuration_get(&own->configuration, field) != field->default_value;
}

TofProfile *tof_profile_capture(TofSource *source)
{
    const TofRegisterMap *map = tof_driver_get_map(source->driver);
    TofProfile *profile = tof_profile_new(source->driver);
    Choice choice = {0};
    gboolean is_complete = source->driver->derive != NULL;

    tof_rehearsal_init(&choice.own, source);
    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);
        gboolean is_known = !isnan(tof_source_get_value(source, field));

        if (tof_field_is_setting(field)) {
            choice.chosen[i] = is_known && is_worth_keeping(&choice.own, field);
            is_complete &= is_known;
        }
    }

    /* An imported recording knows only a few of its settings, and gives those as they are. */
    if (is_complete) {
        choice.fresh = choice.own;
        make_fresh(&choice.fresh);
        choose_derived(&choice);
        drop_followers(&choice);
    }
    list_chosen(&choice, profile->settings);
    return profile;
}
