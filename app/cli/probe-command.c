#include <stdio.h>
#include <string.h>

#include "bridges/catalogue.h"
#include "bridges/probe/probe.h"
#include "command.h"
#include "result.h"

static char *adapter_option;
static gboolean passive_option;

static const GOptionEntry options[] = {
    {"adapter", 0, 0, G_OPTION_ARG_FILENAME, &adapter_option,
     "Ask this I2C adapter: usb:VID:PID[:SERIAL], /dev/i2c-N or u300", "ADAPTER"},
    {"passive", 0, 0, G_OPTION_ARG_NONE, &passive_option,
     "Do not start a stopped camera, whose light would come on for a moment"},
    {NULL},
};

static void add_lines(JsonObject *result, const char *key, const char *const *lines, guint count)
{
    JsonArray *array = tof_result_add_array(result, key);

    for (guint i = 0; i < count; i++) {
        g_autofree char *line = g_utf8_make_valid(lines[i], -1);

        if (*line)
            json_array_add_string_element(array, line);
    }
}

static void add_device(JsonObject *result, const TofProbe *probe)
{
    JsonObject *device = tof_result_add_object(result, "device");
    g_auto(GStrv) lines = g_strsplit(probe->descriptors ? probe->descriptors : "", "\n", -1);

    for (guint i = 0; i < probe->device->len; i++) {
        const TofFact *fact = probe->device->pdata[i];

        json_object_set_string_member(device, fact->key, fact->text);
    }
    add_lines(result, "descriptors", (const char *const *)lines, g_strv_length(lines));

    JsonArray *formats = tof_result_add_array(result, "formats");

    for (guint i = 0; i < probe->formats->len; i++) {
        const TofVideoFormat *format = &g_array_index(probe->formats, TofVideoFormat, i);
        JsonObject *item = tof_result_append_object(formats);

        json_object_set_string_member(item, "format", format->tag);
        json_object_set_int_member(item, "width", format->width);
        json_object_set_int_member(item, "height", format->height);
        json_object_set_int_member(item, "bytes", (gint64)format->frame_bytes);
    }
}

static void add_hex(JsonObject *parent, const char *key, int digits, guint value)
{
    g_autofree char *text = g_strdup_printf("0x%0*X", digits, value);

    json_object_set_string_member(parent, key, text);
}

static void add_answers(JsonObject *result, const TofProbe *probe)
{
    add_lines(result, "adapters", (const char *const *)probe->asked->pdata, probe->asked->len);

    JsonArray *answers = tof_result_add_array(result, "answers");

    for (guint i = 0; i < probe->answers->len; i++) {
        const TofProbeAnswer *answer = probe->answers->pdata[i];
        JsonObject *item = tof_result_append_object(answers);

        tof_result_add_path(item, "adapter", answer->adapter);
        add_hex(item, "address", 2, answer->address);
        json_object_set_string_member(item, "model", answer->model);
        json_object_set_string_member(item, "identity", answer->identity);
    }
    json_object_set_string_member(result, "model", probe->model);
    json_object_set_string_member(result, "state", probe->state);
    json_object_set_boolean_member(result, "started", probe->ran);
}

static void add_frame(JsonObject *result, const TofProbeFrame *frame)
{
    JsonObject *item = tof_result_add_object(result, "first_frame");
    g_autoptr(GString) words = g_string_new(NULL);

    if (frame->size == 0)
        return;
    for (guint i = 0; i < frame->n_words; i++)
        g_string_append_printf(words, "%s%04x", i > 0 ? " " : "", frame->words[i]);
    if (frame->format)
        json_object_set_string_member(item, "format", frame->format);
    json_object_set_int_member(item, "bytes", (gint64)frame->size);
    json_object_set_string_member(item, "first_words", words->str);
    json_object_set_int_member(item, "min", frame->min);
    json_object_set_int_member(item, "max", frame->max);
    tof_result_add_number(item, "mean", frame->mean);
    add_hex(item, "bits_always_low", 4, frame->always_low);
    add_hex(item, "bits_always_high", 4, frame->always_high);
}

static void add_findings(JsonObject *result, const TofProbe *probe)
{
    add_frame(result, &probe->first_frame);
    json_object_set_string_member(result, "picture", probe->picture);

    JsonObject *switches = tof_result_add_object(result, "switches");

    for (guint i = 0; i < tof_settings_count(probe->switches); i++) {
        const TofSetting *found = tof_settings_nth(probe->switches, i);

        tof_result_add_number(switches, found->name, found->value);
    }
    add_lines(result, "notes", (const char *const *)probe->notes->pdata, probe->notes->len);
}

/* The draft comes last, and as it would be in a file. */
static void print_probe(JsonObject *result)
{
    g_autofree char *draft =
        g_strdup(json_object_get_string_member_with_default(result, "draft", NULL));
    g_autofree char *folder = tof_catalogue_get_folder();

    if (draft)
        json_object_remove_member(result, "draft");
    tof_result_print_outline(result);
    if (draft)
        printf("\n# A draft bridge description. Saved in %s, it is found by itself.\n%s", folder,
               draft);
}

static TofProbe *probe_source(const char *name, const TofProbeOptions *choices,
                              gboolean wants_draft, GError **error)
{
    TofConnection connection;

    if (tof_probe_takes(name))
        return tof_probe_device(name, choices, error);
    if (tof_source_name_is_file(name))
        g_set_error(error, TOF_ERROR, TOF_ERROR_USAGE,
                    "probe needs a camera or a video device; \"info\" describes a recording");
    else if (wants_draft || choices->adapter)
        g_set_error(error, TOF_ERROR, TOF_ERROR_USAGE,
                    "-o and --adapter are for usb:VID:PID, /dev/videoN and FILE.yaml; a kit or a "
                    "virtual camera needs no bridge description");
    else if (tof_source_name_connect(name, &connection, error))
        return tof_probe_connection(name, connection, choices);
    return NULL;
}

static gboolean save_draft(TofOutput *output, const char *draft, GError **error)
{
    if (!draft)
        return tof_fail(error, TOF_ERROR_USAGE, "there is no draft without a video device");
    return tof_output_write(output, draft, strlen(draft), error) &&
           tof_output_commit(output, error);
}

static gboolean run_probe(TofCall *call, GError **error)
{
    const TofProbeOptions choices = {adapter_option, passive_option,
                                     call->trace ? tof_call_trace : NULL, call};
    g_autoptr(TofOutput) output = NULL;

    if (call->output &&
        !(output = tof_output_new(call->output, TOF_OUTPUT_WHOLE, call->overwrite, error)))
        return FALSE;

    g_autoptr(TofProbe) probe = probe_source(call->arguments[0], &choices, output != NULL, error);

    if (!probe)
        return FALSE;

    g_autofree char *draft = probe->draft ? tof_description_to_yaml(probe->draft) : NULL;

    add_device(call->result, probe);
    add_answers(call->result, probe);
    add_findings(call->result, probe);
    if (draft)
        json_object_set_string_member(call->result, "draft", draft);
    if (output && (draft || !probe->failure) && !save_draft(output, draft, error))
        return FALSE;
    if (!probe->failure)
        return TRUE;

    /* What was found up to there is what its owner needs in order to mend it. */
    (call->json ? tof_result_print_json : print_probe)(call->result);
    fflush(stdout);
    g_propagate_error(error, g_steal_pointer(&probe->failure));
    return FALSE;
}

const TofCommand tof_command_probe = {
    .name = "probe",
    .usage = "SOURCE",
    .summary = "Examine unknown hardware, and draft its bridge description",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = TOF_TAKES_CAMERA | TOF_MAY_OUTPUT,
    .options = options,
    .run = run_probe,
    .print = print_probe,
};
