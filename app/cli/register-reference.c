#include "register-reference.h"

#include <math.h>
#include <stdio.h>

static char *describe_place(const TofRegisterMap *map, const TofField *field)
{
    if (field->kind != TOF_FIELD_REGISTER)
        return g_strdup(field->kind == TOF_FIELD_HOST                       ? "host"
                        : field->command || field->type == TOF_FIELD_ACTION ? "command"
                                                                            : "derived");

    GString *place = g_string_new(NULL);

    g_string_printf(place, "0x%02X", field->address);
    if (field->n_registers > 1)
        g_string_append_printf(place, "-0x%02X", field->address + field->n_registers - 1);
    if (field->n_bits == 1)
        g_string_append_printf(place, "[%u]", field->low_bit);
    else if (field->n_bits < field->n_registers * map->register_bits)
        g_string_append_printf(place, "[%u:%u]", field->low_bit + field->n_bits - 1,
                               field->low_bit);
    return g_string_free(place, FALSE);
}

static char *describe_values(const TofField *field)
{
    if (field->access == TOF_ACCESS_READ_WRITE)
        return tof_field_describe_values(field);
    return g_strconcat(field->access == TOF_ACCESS_DRIVER ? "managed by the driver" : "read-only",
                       *field->unit ? ", in " : "", field->unit, NULL);
}

static char *describe_default(const TofField *field)
{
    return isnan(field->default_value) ? g_strdup("")
                                       : tof_field_format(field, field->default_value);
}

char *tof_describe_hazards(const TofField *field)
{
    GString *text = g_string_new(NULL);

    if (field->hazard) {
        g_autofree char *limit = tof_field_format(field, field->safe_up_to);

        if (isinf(field->safe_up_to))
            g_string_append(text, "Setting it");
        else if (field->type == TOF_FIELD_SWITCH)
            g_string_append(text, "Turning it on");
        else
            g_string_append_printf(text, "A value above %s", limit);
        g_string_append_printf(text, " needs --unsafe: it %s.", field->hazard);
    }
    for (guint i = 0; i < field->named_values->len; i++) {
        const TofNamedValue *named = &g_array_index(field->named_values, TofNamedValue, i);

        if (named->hazard)
            g_string_append_printf(text, "%sThe value %s needs --unsafe: it %s.",
                                   text->len ? " " : "", named->name, named->hazard);
    }
    return g_string_free(text, FALSE);
}

static void append_tunable(GString *text, const TofField *field)
{
    const TofTunable *tunable = field->tunable;
    g_autofree char *min = tof_field_format(field, tunable->min);
    g_autofree char *max = tof_field_format(field, tunable->max);

    g_string_append(text, " Tunable");
    if (tunable->values->len == 0)
        g_string_append_printf(text, " from %s to %s", min, max);
    for (guint i = 0; i < tunable->values->len; i++) {
        g_autofree char *value = tof_field_format(field, g_array_index(tunable->values, double, i));

        g_string_append_printf(text, "%s %s", i ? "," : " among", value);
    }
    for (guint i = 0; i < tunable->needs->len; i++)
        g_string_append_printf(text, "%s %s", i ? " and" : ", with",
                               (char *)tunable->needs->pdata[i]);
    g_string_append_c(text, '.');
}

static char *describe_meaning(const TofField *field)
{
    GString *text = g_string_new(field->help);
    g_autofree char *hazards = tof_describe_hazards(field);

    if (*hazards)
        g_string_append_printf(text, " %s", hazards);
    if (field->tunable)
        append_tunable(text, field);
    return g_string_free(text, FALSE);
}

static void print_fields(const TofRegisterMap *map, gboolean markdown)
{
    const char *group = NULL;

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);
        g_autofree char *place = describe_place(map, field);
        g_autofree char *values = describe_values(field);
        g_autofree char *initial = describe_default(field);
        g_autofree char *help = describe_meaning(field);

        if (g_strcmp0(group, field->group) != 0) {
            printf("\n%s%s\n", markdown ? "## " : "", field->group);
            if (markdown)
                puts("\n| Name | Place | Values | Default | Live | Meaning "
                     "|\n|---|---|---|---|---|---|");
        }
        group = field->group;

        if (markdown)
            printf("| `%s` | %s | %s | %s | %s | %s |\n", field->name, place, values, initial,
                   field->live ? "yes" : "", help);
        else
            printf("  %-30s %-15s %s%s%s%s\n      %s\n", field->name, place, values,
                   *initial ? "; default " : "", initial, field->live ? "; live" : "", help);
    }
}

void tof_print_map(const TofRegisterMap *map)
{
    puts(map->title);
    print_fields(map, FALSE);
}

void tof_print_map_as_markdown(const TofRegisterMap *map)
{
    printf("# %s: registers\n\n"
           "The output of `tofscope-cli registers %s --markdown`; edit `data/registers/%s.yaml`, "
           "not this\n"
           "page. A setting that is not *live* restarts the stream when it changes.\n",
           map->title, map->model, map->model);
    print_fields(map, TRUE);
}
