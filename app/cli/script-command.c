#include <stdio.h>

#include "command.h"
#include "result.h"
#include "text-file.h"

static void add_bytes(JsonObject *object, const char *key, const guint8 *bytes, guint count)
{
    JsonArray *array = tof_result_add_array(object, key);

    for (guint i = 0; i < count; i++)
        json_array_add_int_element(array, bytes[i]);
}

static gboolean run_script(TofCall *call, GError **error)
{
    g_autofree char *name = g_filename_display_name(call->arguments[1]);
    g_autofree char *text = tof_text_file_read(call->arguments[1], error);
    TofCamera *camera = text ? tof_call_open_camera(call, error) : NULL;

    if (!camera)
        return FALSE;

    const TofDriver *driver = camera->driver;
    g_autofree char *lines =
        driver->translate_script ? driver->translate_script(name, text, error) : g_strdup(text);
    g_autoptr(TofScript) script = lines ? tof_script_parse(name, lines, error) : NULL;

    if (!script)
        return FALSE;
    script->interrupted = &tof_interrupted;
    if (!tof_camera_run_script(camera, script, call->setup.unsafe, error))
        return FALSE;
    json_object_set_int_member(call->result, "commands", script->lines->len);

    JsonArray *reads = tof_result_add_array(call->result, "reads");

    for (guint i = 0; i < script->lines->len; i++) {
        const TofScriptLine *line = &g_array_index(script->lines, TofScriptLine, i);

        if (line->n_read > 0) {
            JsonObject *read = tof_result_append_object(reads);

            json_object_set_int_member(read, "line", line->number);
            add_bytes(read, "address", line->write, line->n_write);
            add_bytes(read, "data", line->read, line->n_read);
        }
    }
    return TRUE;
}

static void print_bytes(JsonArray *bytes, const char *end)
{
    for (guint i = 0; i < json_array_get_length(bytes); i++)
        printf("%s%02x", i ? " " : "", (guint)json_array_get_int_element(bytes, i));
    fputs(end, stdout);
}

static void print_reads(JsonObject *result)
{
    JsonArray *reads = json_object_get_array_member(result, "reads");

    for (guint i = 0; i < json_array_get_length(reads); i++) {
        JsonObject *read = json_array_get_object_element(reads, i);

        print_bytes(json_object_get_array_member(read, "address"), ": ");
        print_bytes(json_object_get_array_member(read, "data"), "\n");
    }
}

const TofCommand tof_command_script = {
    .name = "script",
    .usage = "SOURCE FILE",
    .summary = "Run a file of \"i2c w\" and \"i2c r\" lines, and print what was read",
    .min_arguments = 2,
    .max_arguments = 2,
    .shared = TOF_TAKES_SOURCE,
    .run = run_script,
    .print = print_reads,
};
