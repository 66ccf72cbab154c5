#include "command.h"
#include "processor.h"
#include "recording-reader.h"
#include "result.h"

static void add_camera(JsonObject *result, const TofDriver *driver, const GPtrArray *identity)
{
    json_object_set_string_member(result, "model", driver->model);
    json_object_set_string_member(result, "title", tof_driver_get_map(driver)->title);

    JsonObject *facts = tof_result_add_object(result, "identity");

    for (guint i = 0; i < identity->len; i++) {
        const TofFact *fact = identity->pdata[i];

        json_object_set_string_member(facts, fact->key, fact->text);
    }
}

/* A map's first group holds the settings that matter most. */
static void add_main_settings(JsonObject *result, const TofDriver *driver,
                              const TofSettings *settings)
{
    const TofRegisterMap *map = tof_driver_get_map(driver);
    JsonObject *object = tof_result_add_object(result, "settings");

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);
        gboolean is_main = g_str_equal(field->group, tof_register_map_nth(map, 0)->group);

        if (is_main && tof_settings_has(settings, field->name))
            tof_result_add_value(object, field->name, field,
                                 tof_settings_get(settings, field->name, 0));
    }
}

static void add_first_frame(JsonObject *result, const TofDriver *driver, TofRawFrame *raw)
{
    g_autoptr(TofProcessor) processor = tof_processor_new(driver);
    g_autoptr(TofDepthFrame) frame = tof_processor_run(processor, raw);
    guint64 counts[TOF_N_PIXEL_STATUSES] = {0};

    json_object_set_int_member(result, "width", frame->width);
    json_object_set_int_member(result, "height", frame->height);
    add_main_settings(result, driver, raw->settings);
    tof_result_add_temperatures(result, &raw->temperatures);
    tof_depth_frame_count_statuses(frame, counts);
    tof_result_add_pixels(result, counts);
}

/* Reads the first frame and the last, and none between. */
static void describe_frames(JsonObject *result, TofRecordingReader *reader)
{
    const TofRecordingInfo *info = tof_recording_reader_get_info(reader);
    g_autoptr(GError) damage = NULL;
    g_autoptr(TofRawFrame) first =
        info->n_frames ? tof_recording_reader_read(reader, 0, &damage) : NULL;
    g_autoptr(TofRawFrame) last =
        first ? tof_recording_reader_read(reader, info->n_frames - 1, &damage) : NULL;

    add_camera(result, info->driver, info->identity);
    json_object_set_int_member(result, "frames", (gint64)info->n_frames);

    if (info->finished) {
        tof_result_add_drops(result, &info->drops);
    } else {
        /* The counts are written last, but the gaps in the sequence still tell the total. */
        guint64 exposed =
            last && last->sequence >= first->sequence ? last->sequence - first->sequence + 1 : 0;

        json_object_set_int_member(result, "dropped",
                                   (gint64)(MAX(exposed, info->n_frames) - info->n_frames));
    }
    if (last)
        tof_result_add_number(result, "seconds",
                              (double)(last->monotonic_ns - first->monotonic_ns) / 1e9);
    if (first)
        add_first_frame(result, info->driver, first);
    if (damage && g_strcmp0(damage->message, info->damage) != 0)
        tof_warn("%s", damage->message);
}

/* Someone else's file need not hold frames. */
static gboolean describe_recording(JsonObject *result, TofMcapReader *mcap, GError **error)
{
    const gboolean is_ours = tof_is_recording(mcap);
    g_autoptr(TofRecordingReader) reader = tof_recording_reader_new(mcap, is_ours ? error : NULL);
    const TofRecordingInfo *info = reader ? tof_recording_reader_get_info(reader) : NULL;

    json_object_set_string_member(result, "kind", is_ours ? "recording" : "mcap");
    if (is_ours) {
        if (!info)
            return FALSE;
        json_object_set_int_member(result, "format_version", info->version);
        json_object_set_string_member(result, "recorded_from", info->source);
    }
    if (reader) {
        describe_frames(result, reader);
    } else if (tof_is_cut_before_messages(mcap)) {
        json_object_set_int_member(result, "frames", 0);
        json_object_set_int_member(result, "dropped", 0);
    }
    if (json_object_get_int_member_with_default(result, "frames", -1) == 0)
        tof_warn("%s holds no whole frame", tof_mcap_reader_get_contents(mcap)->path);
    return TRUE;
}

static gboolean describe_file(JsonObject *result, const char *path, GError **error)
{
    g_autoptr(TofMcapReader) mcap = tof_mcap_reader_open(path, error);

    if (!mcap)
        return FALSE;

    const TofMcapContents *contents = tof_mcap_reader_get_contents(mcap);

    if (!describe_recording(result, mcap, error))
        return FALSE;
    tof_warn_of_damage(contents);

    json_object_set_boolean_member(result, "finished", contents->finished);
    json_object_set_string_member(result, "profile", contents->profile);
    json_object_set_string_member(result, "library", contents->library);
    json_object_set_int_member(result, "messages", (gint64)contents->n_messages);
    json_object_set_int_member(result, "attachments", contents->n_attachments);

    JsonArray *topics = tof_result_add_array(result, "topics");

    for (guint i = 0; i < contents->channels->len; i++) {
        const TofMcapChannel *channel = contents->channels->pdata[i];
        const TofMcapSchema *schema = tof_mcap_reader_get_schema(mcap, channel->schema_id);
        JsonObject *topic = tof_result_append_object(topics);

        json_object_set_string_member(topic, "topic", channel->topic);
        json_object_set_string_member(topic, "type", schema ? schema->name : "");
        json_object_set_int_member(topic, "messages", (gint64)channel->n_messages);
    }
    return TRUE;
}

static gboolean run_info(TofCall *call, GError **error)
{
    const char *name = call->arguments[0];

    tof_result_add_path(call->result, "source", name);
    if (tof_source_name_is_file(name)) {
        if (call->setup.assignments)
            return tof_fail(error, TOF_ERROR_USAGE,
                            "info shows a file as it was recorded, so it takes no --set");
        return describe_file(call->result, name, error);
    }

    TofSource *source = tof_call_open_source(call, error);

    if (!source || !tof_camera_poll(source->camera, error))
        return FALSE;
    json_object_set_string_member(call->result, "kind", "camera");
    add_camera(call->result, source->driver, source->identity);
    tof_result_add_state(call->result, source->camera);
    add_main_settings(call->result, source->driver, source->camera->settings);
    tof_result_add_unavailable(call->result, source->camera);
    return TRUE;
}

const TofCommand tof_command_info = {
    .name = "info",
    .usage = "SOURCE",
    .summary = "Show a camera's identity and state, or what an MCAP file holds",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = TOF_TAKES_SOURCE,
    .run = run_info,
};
