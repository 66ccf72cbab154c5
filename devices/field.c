#include "field.h"

#include <math.h>

#include "errors.h"
#include "quantity.h"
#include "suggest.h"

/* In steps; forgives the rounding of unit conversions and of printed values. */
#define STEP_TOLERANCE 1e-3

const char *const tof_access_names[] = {"read-write", "read-only", "driver", NULL};

static void clear_named_value(gpointer data)
{
    TofNamedValue *named = data;

    g_free(named->name);
    g_free(named->hazard);
}

TofField *tof_field_new(void)
{
    TofField *field = g_new0(TofField, 1);

    field->named_values = g_array_new(FALSE, FALSE, sizeof(TofNamedValue));
    g_array_set_clear_func(field->named_values, clear_named_value);
    field->presets = g_array_new(FALSE, FALSE, sizeof(double));
    return field;
}

void tof_field_free(TofField *field)
{
    g_free(field->name);
    g_free(field->label);
    g_free(field->group);
    g_free(field->help);
    g_free(field->unit);
    g_free(field->hazard);
    g_array_unref(field->named_values);
    g_array_unref(field->presets);
    if (field->tunable) {
        g_array_unref(field->tunable->values);
        g_ptr_array_unref(field->tunable->needs);
        g_free(field->tunable);
    }
    g_free(field);
}

static const TofNamedValue *nth_named_value(const TofField *field, guint index)
{
    return &g_array_index(field->named_values, TofNamedValue, index);
}

const TofNamedValue *tof_field_find_named_value(const TofField *field, double value)
{
    for (guint i = 0; i < field->named_values->len; i++) {
        if (nth_named_value(field, i)->value == value)
            return nth_named_value(field, i);
    }
    return NULL;
}

static gboolean parse_switch(const char *text, double *value, GError **error)
{
    static const char *const words[] = {"off", "on", "false", "true", "no", "yes", NULL};
    int index = tof_choose("value", text, words, NULL);

    if (index >= 0)
        *value = index % 2;
    else if (!tof_quantity_parse(text, "", value, NULL))
        return tof_fail(error, TOF_ERROR_USAGE, "\"%s\" is neither on nor off", text);
    return TRUE;
}

static gboolean parse_name_or_number(const TofField *field, const char *text, double *value,
                                     GError **error)
{
    g_autofree const char **names = g_new0(const char *, field->named_values->len + 1);

    for (guint i = 0; i < field->named_values->len; i++)
        names[i] = nth_named_value(field, i)->name;

    int index = tof_choose("value", text, names, NULL);

    if (index >= 0) {
        *value = nth_named_value(field, index)->value;
        return TRUE;
    }
    if (field->type == TOF_FIELD_NUMBER)
        return tof_quantity_parse(text, field->unit, value, error);
    return tof_quantity_parse(text, field->unit, value, NULL) ||
           tof_fail_unknown(error, "value", text, names, NULL);
}

gboolean tof_field_parse(const TofField *field, const char *text, double *value, GError **error)
{
    g_autofree char *trimmed = g_strstrip(g_utf8_make_valid(text, -1));
    gboolean parsed = field->type == TOF_FIELD_SWITCH || field->type == TOF_FIELD_ACTION
                          ? parse_switch(trimmed, value, error)
                          : parse_name_or_number(field, trimmed, value, error);

    if (!parsed)
        g_prefix_error(error, "%s: ", field->name);
    return parsed;
}

char *tof_field_format(const TofField *field, double value)
{
    const TofNamedValue *named = tof_field_find_named_value(field, value);

    if (named)
        return g_strdup(named->name);
    if (field->type == TOF_FIELD_SWITCH && (value == 0 || value == 1))
        return g_strdup(value == 1 ? "on" : "off");
    return tof_quantity_format(value, field->unit);
}

char *tof_field_describe_values(const TofField *field)
{
    if (field->type == TOF_FIELD_SWITCH)
        return g_strdup("on, off");
    if (field->type == TOF_FIELD_ACTION)
        return g_strdup("1, which runs it");

    GString *text = g_string_new(NULL);

    for (guint i = 0; i < field->named_values->len; i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "", nth_named_value(field, i)->name);

    if (field->type == TOF_FIELD_NUMBER) {
        g_autofree char *min = tof_quantity_format(field->min, "");
        g_autofree char *max = tof_quantity_format(field->max, field->unit);
        g_autofree char *step = tof_quantity_format(field->step, "");

        g_string_append_printf(text, "%s%s to %s", text->len ? ", " : "", min, max);
        if (field->step != 0 && field->step != 1)
            g_string_append_printf(text, " in steps of %s", step);
    }
    return g_string_free(text, FALSE);
}

static gboolean is_on_a_step(const TofField *field, double value)
{
    return field->step == 0 ||
           fabs(remainder(value - field->min, field->step)) < STEP_TOLERANCE * field->step;
}

gboolean tof_field_check_value(const TofField *field, double value, GError **error)
{
    gboolean in_range =
        field->type != TOF_FIELD_CHOICE && value >= field->min && value <= field->max;

    if (tof_field_find_named_value(field, value) || (in_range && is_on_a_step(field, value)))
        return TRUE;

    g_autofree char *given = tof_quantity_format(value, field->unit);
    g_autofree char *allowed = tof_field_describe_values(field);

    return tof_fail(error, TOF_ERROR_REFUSED, "%s: %s is %s; it takes %s%s", field->name, given,
                    in_range || field->type == TOF_FIELD_CHOICE ? "not allowed" : "out of range",
                    in_range && field->step == 1 ? "whole numbers, " : "", allowed);
}

const char *tof_field_find_hazard(const TofField *field, double value)
{
    const TofNamedValue *named = tof_field_find_named_value(field, value);

    if (named && named->hazard)
        return named->hazard;
    return value > field->safe_up_to ? field->hazard : NULL;
}
