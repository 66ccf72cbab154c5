#include "axis.h"

#include <math.h>
#include <string.h>

#include "errors.h"
#include "quantity.h"
#include "rehearsal.h"

/* A range whose ends are further apart than this is spread by ratios. */
#define WIDE_RATIO 20

/* In steps; lets a range reach an end that rounding would just miss. */
#define END_TOLERANCE 1e-9

static void clear_axis(gpointer axis)
{
    g_clear_pointer(&((TofAxis *)axis)->values, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofAxis, clear_axis)

TofAxes *tof_axes_new(void)
{
    TofAxes *axes = g_array_new(FALSE, FALSE, sizeof(TofAxis));

    g_array_set_clear_func(axes, clear_axis);
    return axes;
}

static double round_to(double value, const char *format)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    /* Adding zero turns -0 into 0. */
    return g_ascii_strtod(g_ascii_formatd(digits, sizeof digits, format, value), NULL) + 0.0;
}

/* For a value that was worked out: the nearest that the field has, unless it repeats the last. */
static void add_snapped(TofAxis *axis, double value)
{
    const TofField *field = axis->field;

    if (field->step > 0)
        value = field->min + field->step * round((value - field->min) / field->step);
    if (axis->values->len == 0 || tof_axis_nth(axis, axis->values->len - 1) != value)
        g_array_append_val(axis->values, value);
}

static void add_spread(TofAxis *axis, double from, double to, guint count)
{
    const GArray *presets = axis->field->presets;
    const double low = MIN(from, to), high = MAX(from, to);
    gboolean by_ratio = low > 0 && (axis->field->logarithmic || high / low > WIDE_RATIO);

    for (guint i = 0; i < presets->len; i++) {
        double preset = g_array_index(presets, double, i);

        if (preset >= low && preset <= high)
            g_array_append_val(axis->values, preset);
    }
    axis->is_spread = presets->len == 0;
    for (guint i = 0; axis->is_spread && i < count; i++) {
        double share = i / (count - 1.0);
        double value = by_ratio ? from * pow(to / from, share) : from + (to - from) * share;

        value = round_to(value, "%.3g");
        add_snapped(axis, i == 0 ? from : i == count - 1 ? to : CLAMP(value, low, high));
    }
}

static gboolean add_steps(TofAxis *axis, double from, double to, const char *step_text,
                          GError **error)
{
    const gboolean by_ratio = g_ascii_tolower(*step_text) == 'x';
    double step;

    if (!tof_quantity_parse(step_text + by_ratio, by_ratio ? "" : axis->field->unit, &step, error))
        return FALSE;

    const double span = by_ratio ? log(to / from) : to - from;
    const double stride = copysign(by_ratio ? log(step) : step, span);
    const double n_steps = floor(span / stride + END_TOLERANCE);

    if (!isfinite(stride) || !(n_steps < TOF_MAX_POINTS))
        return tof_fail(error, TOF_ERROR_USAGE,
                        "a step of \"%s\" does not reach the range's end within %d values",
                        step_text, TOF_MAX_POINTS);
    for (guint i = 0; i <= n_steps; i++) {
        double value = by_ratio ? round_to(from * exp(i * stride), "%.12g")
                                : round_to(from + i * stride, "%.9f");

        if (by_ratio)
            add_snapped(axis, value);
        else
            g_array_append_val(axis->values, value);
    }
    return TRUE;
}

static gboolean add_item(TofAxis *axis, const char *item, guint n_spread, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(item, ":", 3);
    double from, to;

    if (!tof_field_parse(axis->field, parts[0] ? parts[0] : "", &from, error)) {
        if (!g_regex_match_simple("^[^:eE]*[0-9][^:eE]*(-|\\.\\.) *[0-9]", item, 0, 0))
            return FALSE;
        g_clear_error(error);
        return tof_fail(error, TOF_ERROR_USAGE, "%s: write a range as FROM:TO or FROM:TO:STEP",
                        axis->field->name);
    }
    if (!parts[1]) {
        g_array_append_val(axis->values, from);
        return TRUE;
    }
    if (!tof_field_parse(axis->field, parts[1], &to, error))
        return FALSE;
    if (!parts[2]) {
        add_spread(axis, from, to, n_spread);
    } else if (!add_steps(axis, from, to, g_strstrip(parts[2]), error)) {
        g_prefix_error(error, "%s: ", axis->field->name);
        return FALSE;
    }
    return TRUE;
}

static void add_suggested(TofAxis *axis, guint n_spread)
{
    const TofField *field = axis->field;
    const TofTunable *tunable = field->tunable;

    if (tunable && tunable->values->len > 0) {
        g_array_append_vals(axis->values, tunable->values->data, tunable->values->len);
    } else if (tunable) {
        add_spread(axis, tunable->min, tunable->max, n_spread);
    } else if (field->type == TOF_FIELD_SWITCH) {
        g_array_append_vals(axis->values, ((const double[]){0, 1}), 2);
    } else if (field->type == TOF_FIELD_NUMBER) {
        add_spread(axis, field->slider_min, field->slider_max, n_spread);
    } else {
        for (guint i = 0; i < field->named_values->len; i++) {
            const TofNamedValue *named = &g_array_index(field->named_values, TofNamedValue, i);

            if (!named->hazard)
                g_array_append_vals(axis->values, &named->value, 1);
        }
    }
}

static gboolean check_values(const TofAxis *axis, GError **error)
{
    const TofField *field = axis->field;

    for (guint i = 0; i < axis->values->len; i++) {
        const char *hazard = tof_field_find_hazard(field, tof_axis_nth(axis, i));
        g_autofree char *text = tof_field_format(field, tof_axis_nth(axis, i));

        if (!tof_field_check_value(field, tof_axis_nth(axis, i), error))
            return FALSE;
        if (hazard)
            return tof_fail(error, TOF_ERROR_REFUSED,
                            "%s=%s %s; sweeps and searches keep to safe values", field->name, text,
                            hazard);
    }
    return axis->values->len > 0 ||
           tof_fail(error, TOF_ERROR_USAGE,
                    "%s has no values there; write NAME=A,B,C or NAME=FROM:TO:STEP", field->name);
}

static gboolean has_field(const TofAxes *axes, const TofField *field)
{
    for (guint i = 0; i < axes->len; i++) {
        if (tof_axes_nth(axes, i)->field == field)
            return TRUE;
    }
    return FALSE;
}

static gboolean check_field(const TofAxes *axes, const TofField *field, GError **error)
{
    if (!tof_field_is_setting(field))
        return tof_fail(error, TOF_ERROR_REFUSED, "%s is not a setting that can be stepped",
                        field->name);
    if (has_field(axes, field))
        return tof_fail(error, TOF_ERROR_USAGE, "%s is given twice; part its values with commas",
                        field->name);
    return axes->len < TOF_MAX_AXES ||
           tof_fail(error, TOF_ERROR_USAGE, "at most %d settings can vary at once", TOF_MAX_AXES);
}

gboolean tof_axes_parse(TofAxes *axes, const TofRegisterMap *map, const char *text, guint n_spread,
                        GError **error)
{
    const char *equals = text + strcspn(text, "=");
    g_autofree char *name = g_strstrip(g_strndup(text, equals - text));
    g_auto(GStrv) items = g_strsplit(*equals ? equals + 1 : "", ",", -1);
    g_auto(TofAxis) axis = {tof_register_map_find(map, name, error),
                            g_array_new(FALSE, FALSE, sizeof(double))};

    if (!axis.field || !check_field(axes, axis.field, error))
        return FALSE;
    if (!*equals)
        add_suggested(&axis, n_spread);
    for (char **item = items; *item; item++) {
        if (!add_item(&axis, *item, n_spread, error))
            return FALSE;
    }
    if (!check_values(&axis, error))
        return FALSE;
    axis.is_spread &= g_strv_length(items) <= 1;
    g_array_append_val(axes, axis);
    axis.values = NULL;
    return TRUE;
}

TofChanges *tof_axes_list_needs(const TofAxes *axes, const TofRegisterMap *map)
{
    TofChanges *needs = tof_changes_new();

    for (guint i = 0; i < axes->len; i++) {
        const TofTunable *tunable = tof_axes_nth(axes, i)->field->tunable;

        for (guint n = 0; tunable && n < tunable->needs->len; n++)
            tof_changes_parse(needs, map, tunable->needs->pdata[n], NULL);
    }
    for (guint i = needs->len; i-- > 0;) {
        if (has_field(axes, tof_changes_nth(needs, i)->field))
            g_array_remove_index(needs, i);
    }
    return needs;
}

TofChanges *tof_axes_make_changes(const TofAxes *axes, const TofRegisterMap *map,
                                  const guint *indices)
{
    g_autoptr(TofChanges) needs = tof_axes_list_needs(axes, map);
    TofChanges *changes = tof_changes_new();

    /* These go first, so that a refusal names what the user asked for. */
    for (guint i = 0; i < axes->len; i++) {
        const TofAxis *axis = tof_axes_nth(axes, i);

        tof_changes_add(changes, axis->field, tof_axis_nth(axis, indices[i]));
    }
    return g_array_append_vals(changes, needs->data, needs->len);
}
