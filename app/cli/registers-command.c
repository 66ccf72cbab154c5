#include <math.h>
#include <stdio.h>

#include "command.h"
#include "result.h"

static void add_place(JsonObject *object, const TofField *field)
{
    json_object_set_int_member(object, "address", field->address);
    json_object_set_int_member(object, "registers", field->n_registers);
    json_object_set_int_member(object, "high_bit", field->low_bit + field->n_bits - 1);
    json_object_set_int_member(object, "low_bit", field->low_bit);
    json_object_set_boolean_member(object, "signed", field->is_signed);
    tof_result_add_number(object, "scale", field->scale);
}

static void add_field(JsonObject *object, const TofField *field)
{
    static const char *const kinds[] = {"register", "derived", "host"};
    static const char *const types[] = {"number", "choice", "switch", "action"};

    json_object_set_string_member(object, "name", field->name);
    json_object_set_string_member(object, "group", field->group);
    json_object_set_string_member(object, "kind", kinds[field->kind]);
    json_object_set_string_member(object, "type", types[field->type]);
    json_object_set_string_member(object, "access", tof_access_names[field->access]);
    json_object_set_boolean_member(object, "live", field->live);
    json_object_set_string_member(object, "unit", field->unit);
    if (field->kind == TOF_FIELD_REGISTER)
        add_place(object, field);
    if (field->type == TOF_FIELD_NUMBER &&
        (field->kind == TOF_FIELD_REGISTER || field->access == TOF_ACCESS_READ_WRITE)) {
        tof_result_add_number(object, "min", field->min);
        tof_result_add_number(object, "max", field->max);
        tof_result_add_number(object, "step", field->step);
    }
    tof_result_add_value(object, "default", field, field->default_value);

    JsonObject *values = tof_result_add_object(object, "values");

    for (guint i = 0; i < field->named_values->len; i++) {
        const TofNamedValue *named = &g_array_index(field->named_values, TofNamedValue, i);

        tof_result_add_number(values, named->name, named->value);
    }
    json_object_set_string_member(object, "help", field->help);
}

static gboolean run_registers(TofCall *call, GError **error)
{
    const char *name = call->arguments[0];
    const TofDriver *driver = tof_driver_find(name, error);

    if (!driver)
        return FALSE;

    const TofRegisterMap *map = tof_driver_get_map(driver);

    json_object_set_string_member(call->result, "model", map->model);
    json_object_set_string_member(call->result, "title", map->title);
    json_object_set_int_member(call->result, "register_bits", map->register_bits);

    JsonArray *fields = tof_result_add_array(call->result, "fields");

    for (guint i = 0; i < map->fields->len; i++)
        add_field(tof_result_append_object(fields), tof_register_map_nth(map, i));
    return TRUE;
}

static char *describe_place(const TofRegisterMap *map, const TofField *field)
{
    if (field->kind != TOF_FIELD_REGISTER)
        return g_strdup(field->kind == TOF_FIELD_HOST ? "host" : "derived");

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

static void print_field(const TofRegisterMap *map, const TofField *field)
{
    g_autofree char *place = describe_place(map, field);
    g_autofree char *values = tof_field_describe_values(field);
    g_autofree char *initial = tof_field_format(field, field->default_value);

    printf("  %-30s %-15s ", field->name, place);
    if (field->access == TOF_ACCESS_READ_WRITE)
        fputs(values, stdout);
    else
        fputs(field->access == TOF_ACCESS_DRIVER ? "managed by the driver" : "read-only", stdout);
    if (!isnan(field->default_value))
        printf("; default %s", initial);
    printf("%s\n      %s\n", field->live ? "; live" : "", field->help);
}

static void print_registers(JsonObject *result)
{
    const TofRegisterMap *map =
        tof_driver_get_map(tof_driver_find(json_object_get_string_member(result, "model"), NULL));
    const char *group = NULL;

    printf("%s\n", map->title);
    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (g_strcmp0(group, field->group) != 0)
            printf("\n%s\n", field->group);
        group = field->group;
        print_field(map, field);
    }
}

const TofCommand tof_command_registers = {
    .name = "registers",
    .usage = "MODEL",
    .summary = "Show a camera model's register map",
    .min_arguments = 1,
    .max_arguments = 1,
    .run = run_registers,
    .print = print_registers,
};
