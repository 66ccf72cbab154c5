/* get and set. Both print names and values, in a form that set takes back. A setting that the
 * bridge cannot change has the reason after it. */
#include <stdio.h>

#include "command.h"
#include "result.h"

static char *frame_option;

static const char *find_why_unavailable(const TofSource *source, const TofField *field)
{
    return source->camera ? source->camera->unavailable[field->index] : NULL;
}

static void add_setting(TofCall *call, const TofField *field, double value)
{
    const char *reason = find_why_unavailable(call->source, field);

    if (call->json) {
        tof_result_add_value(call->result, field->name, field, value);
    } else {
        g_autofree char *text = tof_field_format(field, value);
        g_autofree char *line = g_strjoin("  # unavailable: ", text, reason, NULL);

        json_object_set_string_member(call->result, field->name, line);
    }
}

/* In JSON the reasons follow the values, so that a value keeps its type. */
static void add_reasons(JsonObject *result, const TofSource *source)
{
    const TofRegisterMap *map = tof_driver_get_map(source->driver);
    g_autoptr(JsonObject) reasons = json_object_new();

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);
        const char *reason = find_why_unavailable(source, field);

        if (reason && json_object_has_member(result, field->name))
            json_object_set_string_member(reasons, field->name, reason);
    }
    if (json_object_get_size(reasons) > 0)
        json_object_set_object_member(result, "unavailable", g_steal_pointer(&reasons));
}

static gboolean add_register(TofCall *call, TofSource *source, guint address, GError **error)
{
    g_autofree char *name = g_strdup_printf("0x%02x", address);
    guint32 value;

    if (!source->camera)
        return tof_fail(
            error, TOF_ERROR_USAGE,
            "a recording holds fields, not whole registers; ask for a field by its name");
    if (!tof_camera_read_register(source->camera, address, &value, error))
        return FALSE;

    g_autofree char *text = g_strdup_printf(
        "0x%0*x", (int)tof_driver_get_map(source->driver)->register_bits / 4, value);

    if (call->json)
        json_object_set_int_member(call->result, name, value);
    else
        json_object_set_string_member(call->result, name, text);
    return TRUE;
}

static gboolean add_field(TofCall *call, TofSource *source, const TofField *field, GError **error)
{
    TofSourceStatus status = source->ops->get_status(source);
    const TofSettings *settings = field->kind == TOF_FIELD_HOST ? status.host : status.settings;

    if (field->type == TOF_FIELD_ACTION)
        return tof_fail(error, TOF_ERROR_USAGE, "%s is an action, and has no value to read",
                        field->name);
    if (!tof_settings_has(settings, field->name))
        return tof_fail(error, TOF_ERROR_FORMAT, "%s does not say what %s was", source->name,
                        field->name);
    add_setting(call, field, tof_settings_get(settings, field->name, 0));
    return TRUE;
}

static gboolean add_named(TofCall *call, TofSource *source, const char *name, GError **error)
{
    const TofRegisterMap *map = tof_driver_get_map(source->driver);
    guint address;

    if (tof_is_address(name))
        return tof_register_map_parse_address(map, name, &address, error) &&
               add_register(call, source, address, error);

    const TofField *field = tof_register_map_find(map, name, error);

    return field && add_field(call, source, field, error);
}

static gboolean go_to_frame(TofSource *source, const char *text, GError **error)
{
    guint64 frame;

    if (!source->ops->seek)
        return tof_fail(error, TOF_ERROR_USAGE, "--frame needs a recording");
    return tof_parse_count("--frame", text, 0, &frame, error) &&
           source->ops->seek(source, frame, error);
}

static gboolean run_get(TofCall *call, GError **error)
{
    TofSource *source = tof_call_open_source(call, error);

    if (!source || (frame_option && !go_to_frame(source, frame_option, error)) ||
        (source->camera && !tof_camera_poll(source->camera, error)))
        return FALSE;

    const TofRegisterMap *map = tof_driver_get_map(source->driver);
    const char *const *names = call->arguments + 1;

    /* Asked for everything, an imported recording gives the few settings that it has. */
    for (guint i = 0; !*names && i < map->fields->len; i++)
        add_field(call, source, tof_register_map_nth(map, i), NULL);
    for (; *names; names++) {
        if (!add_named(call, source, *names, error))
            return FALSE;
    }
    if (call->json)
        add_reasons(call->result, source);
    return TRUE;
}

static gboolean run_set(TofCall *call, GError **error)
{
    TofSource *source = tof_call_open_camera(call, error) ? call->source : NULL;
    g_autoptr(TofChanges) changes =
        source
            ? tof_changes_parse_all(tof_driver_get_map(source->driver), call->arguments + 1, error)
            : NULL;

    if (!changes || !source->ops->apply(source, changes, call->setup.unsafe, error))
        return FALSE;
    for (guint i = 0; i < changes->len; i++) {
        const TofChange *change = tof_changes_nth(changes, i);

        if (change->field && change->field->type == TOF_FIELD_ACTION)
            json_object_set_string_member(call->result, change->field->name, "done");
        else if (change->field ? !add_field(call, source, change->field, error)
                               : !add_register(call, source, change->address, error))
            return FALSE;
    }
    return TRUE;
}

static void print_setting(JsonObject *result, const char *name, JsonNode *text, gpointer user_data)
{
    printf("%s = %s\n", name, json_node_get_string(text));
}

static void print_settings(JsonObject *result)
{
    json_object_foreach_member(result, print_setting, NULL);
}

const TofCommand tof_command_get = {
    .name = "get",
    .usage = "SOURCE [NAME...]",
    .summary = "Read settings, or registers by their address",
    .min_arguments = 1,
    .max_arguments = G_MAXUINT,
    .shared = TOF_TAKES_SOURCE,
    .options =
        (const GOptionEntry[]){
            {"frame", 0, 0, G_OPTION_ARG_FILENAME, &frame_option,
             "As they were at this frame of a recording (default 0)", "N"},
            {NULL},
        },
    .run = run_get,
    .print = print_settings,
};

const TofCommand tof_command_set = {
    .name = "set",
    .usage = "SOURCE NAME=VALUE...",
    .summary = "Check settings, then write them and read them back",
    .min_arguments = 2,
    .max_arguments = G_MAXUINT,
    .shared = TOF_TAKES_SOURCE,
    .run = run_set,
    .print = print_settings,
};
