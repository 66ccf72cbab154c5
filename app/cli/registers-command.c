#include "command.h"
#include "register-reference.h"
#include "result.h"

static gboolean markdown_option;

static void add_place(JsonObject *object, const TofField *field)
{
    json_object_set_int_member(object, "address", field->address);
    json_object_set_int_member(object, "registers", field->n_registers);
    json_object_set_int_member(object, "high_bit", field->low_bit + field->n_bits - 1);
    json_object_set_int_member(object, "low_bit", field->low_bit);
    json_object_set_boolean_member(object, "signed", field->is_signed);
    tof_result_add_number(object, "scale", field->scale);
}

static void add_tunable(JsonObject *object, const TofTunable *tunable)
{
    tof_result_add_number(object, "min", tunable->min);
    tof_result_add_number(object, "max", tunable->max);

    JsonArray *values = tof_result_add_array(object, "values");
    JsonArray *needs = tof_result_add_array(object, "needs");

    for (guint i = 0; i < tunable->values->len; i++)
        json_array_add_double_element(values, g_array_index(tunable->values, double, i));
    for (guint i = 0; i < tunable->needs->len; i++)
        json_array_add_string_element(needs, tunable->needs->pdata[i]);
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
    if (field->tunable)
        add_tunable(tof_result_add_object(object, "tunable"), field->tunable);

    JsonObject *values = tof_result_add_object(object, "values");

    for (guint i = 0; i < field->named_values->len; i++) {
        const TofNamedValue *named = &g_array_index(field->named_values, TofNamedValue, i);

        tof_result_add_number(values, named->name, named->value);
    }

    g_autofree char *hazards = tof_describe_hazards(field);

    json_object_set_string_member(object, "hazards", hazards);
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

static void print_registers(JsonObject *result)
{
    const TofDriver *driver = tof_driver_find(json_object_get_string_member(result, "model"), NULL);

    (markdown_option ? tof_print_map_as_markdown : tof_print_map)(tof_driver_get_map(driver));
}

const TofCommand tof_command_registers = {
    .name = "registers",
    .usage = "MODEL",
    .summary = "Show a camera model's register map",
    .min_arguments = 1,
    .max_arguments = 1,
    .options =
        (const GOptionEntry[]){
            {"markdown", 0, 0, G_OPTION_ARG_NONE, &markdown_option,
             "Print it as a page of the manual"},
            {NULL},
        },
    .run = run_registers,
    .print = print_registers,
};
