#include "recording-writer.h"

#include <string.h>

#include "facts.h"
#include "mcap-writer.h"
#include "recording-format.h"
#include "ros-messages.h"

#define CHUNK_SIZE (1024 * 1024)

struct TofRecordingWriter {
    TofOutput *output;
    TofMcapWriter *mcap;

    guint16 image_schema;
    guint16 settings_channel, frame_channel;
    GHashTable *plane_channels; /* plane name to channel id */

    TofRawFrame *described; /* a frame with the settings that `settings_json` holds */
    char *settings_json;

    GString *frame_json;
    GByteArray *payload;
};

static guint16 add_schema(TofRecordingWriter *writer, const TofRosType *type)
{
    return tof_mcap_writer_add_schema(writer->mcap, type->name, TOF_ROS_SCHEMA_ENCODING,
                                      type->definition, strlen(type->definition));
}

static guint16 add_channel(TofRecordingWriter *writer, guint16 schema, const char *topic)
{
    return tof_mcap_writer_add_channel(writer->mcap, schema, topic, TOF_ROS_MESSAGE_ENCODING,
                                       (const char *const[]){TOF_ROS_QOS_KEY, "", NULL});
}

static void add_origin(TofRecordingWriter *writer, const TofRecordingOrigin *origin)
{
    g_autofree char *source = g_utf8_make_valid(origin->source, -1);
    g_autofree const char **identity = g_new0(const char *, 2 * origin->identity->len + 1);

    for (gsize i = 0; i < origin->identity->len; i++) {
        const TofFact *fact = origin->identity->pdata[i];

        identity[2 * i] = fact->key;
        identity[2 * i + 1] = fact->text;
    }
    tof_mcap_writer_add_metadata(writer->mcap, TOF_METADATA_SESSION,
                                 (const char *const[]){"format_version",
                                                       G_STRINGIFY(TOF_RECORDING_VERSION), "model",
                                                       origin->model, "source", source, NULL});
    tof_mcap_writer_add_metadata(writer->mcap, TOF_METADATA_IDENTITY, identity);
}

TofRecordingWriter *tof_recording_writer_new(TofOutput *output, const TofRecordingOrigin *origin,
                                             GError **error)
{
    g_autoptr(TofRecordingWriter) writer = g_new0(TofRecordingWriter, 1);

    writer->output = output;
    writer->plane_channels = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    writer->frame_json = g_string_new(NULL);
    writer->payload = g_byte_array_new();
    writer->mcap =
        tof_mcap_writer_new(output, TOF_ROS_PROFILE, "Tofscope " TOF_VERSION, TOF_MCAP_ZSTD, error);
    if (!writer->mcap)
        return NULL;

    add_origin(writer, origin);

    guint16 string_schema = add_schema(writer, &tof_ros_string_type);

    writer->image_schema = add_schema(writer, &tof_ros_image_type);
    writer->settings_channel = add_channel(writer, string_schema, TOF_TOPIC_SETTINGS);
    writer->frame_channel = add_channel(writer, string_schema, TOF_TOPIC_FRAME);
    return tof_recording_writer_flush(writer, error) ? g_steal_pointer(&writer) : NULL;
}

void tof_recording_writer_free(TofRecordingWriter *writer)
{
    g_clear_pointer(&writer->mcap, tof_mcap_writer_free);
    tof_output_free(writer->output);
    g_hash_table_unref(writer->plane_channels);
    g_clear_pointer(&writer->described, tof_raw_frame_unref);
    g_free(writer->settings_json);
    g_string_free(writer->frame_json, TRUE);
    g_byte_array_unref(writer->payload);
    g_free(writer);
}

/* Sends `writer->payload`, followed by the samples of `plane` if there is one. */
static gboolean add_message(TofRecordingWriter *writer, guint16 channel, const TofRawFrame *frame,
                            const TofPlane *plane, GError **error)
{
    const TofMcapMessage message = {
        .channel_id = channel,
        .sequence = (guint32)frame->sequence,
        .log_ns = (guint64)frame->wall_ns,
        .publish_ns = (guint64)frame->wall_ns,
        .data = writer->payload->data,
        .size = writer->payload->len,
    };

    return tof_mcap_writer_add_message(writer->mcap, &message, plane ? plane->samples : NULL,
                                       plane ? tof_plane_count_bytes(plane) : 0, error);
}

/* Each chunk repeats the settings, so that it can be replayed without the others. */
static gboolean add_settings(TofRecordingWriter *writer, TofRawFrame *frame, GError **error)
{
    const TofRawFrame *last = writer->described;

    if (!last || last->settings != frame->settings || last->host != frame->host ||
        !tof_lens_equal(&last->lens, &frame->lens)) {
        g_clear_pointer(&writer->described, tof_raw_frame_unref);
        g_free(writer->settings_json);
        writer->described = tof_raw_frame_ref(frame);
        writer->settings_json = tof_recording_encode_settings(frame);
    } else if (tof_mcap_writer_get_chunk_size(writer->mcap) > 0) {
        return TRUE;
    }
    tof_ros_string_encode(writer->payload, writer->settings_json);
    return add_message(writer, writer->settings_channel, frame, NULL, error);
}

static guint16 plane_channel(TofRecordingWriter *writer, const char *name)
{
    guint16 channel = GPOINTER_TO_UINT(g_hash_table_lookup(writer->plane_channels, name));

    if (!channel) {
        g_autofree char *topic = g_strconcat(TOF_TOPIC_PLANE_PREFIX, name, NULL);

        channel = add_channel(writer, writer->image_schema, topic);
        g_hash_table_insert(writer->plane_channels, g_strdup(name), GUINT_TO_POINTER(channel));
    }
    return channel;
}

static gboolean add_plane(TofRecordingWriter *writer, const TofRawFrame *frame,
                          const TofPlane *plane, GError **error)
{
    const TofRosImage image = {
        .header = {frame->wall_ns, TOF_OPTICAL_FRAME},
        .height = plane->height,
        .width = plane->width,
        .encoding = TOF_PLANE_ENCODING,
        .big_endian = G_BYTE_ORDER == G_BIG_ENDIAN,
        .step = plane->width * sizeof(guint16),
    };

    tof_ros_image_encode_head(writer->payload, &image);
    return add_message(writer, plane_channel(writer, plane->name), frame, plane, error);
}

gboolean tof_recording_writer_add(TofRecordingWriter *writer, TofRawFrame *frame, GError **error)
{
    if (!add_settings(writer, frame, error))
        return FALSE;

    tof_recording_encode_frame(frame, writer->frame_json);
    tof_ros_string_encode(writer->payload, writer->frame_json->str);
    if (!add_message(writer, writer->frame_channel, frame, NULL, error))
        return FALSE;

    for (guint i = 0; i < frame->n_planes; i++) {
        if (!add_plane(writer, frame, &frame->planes[i], error))
            return FALSE;
    }
    return tof_mcap_writer_get_chunk_size(writer->mcap) < CHUNK_SIZE ||
           tof_recording_writer_flush(writer, error);
}

gboolean tof_recording_writer_flush(TofRecordingWriter *writer, GError **error)
{
    return tof_mcap_writer_close_chunk(writer->mcap, error);
}

gboolean tof_recording_writer_finish(TofRecordingWriter *writer, const TofDrops *drops,
                                     GError **error)
{
    g_autofree char *bridge = g_strdup_printf("%" G_GUINT64_FORMAT, drops->bridge);
    g_autofree char *decoder = g_strdup_printf("%" G_GUINT64_FORMAT, drops->decoder);
    g_autofree char *recorder = g_strdup_printf("%" G_GUINT64_FORMAT, drops->recorder);

    tof_mcap_writer_add_metadata(
        writer->mcap, TOF_METADATA_DROPPED,
        (const char *const[]){"bridge", bridge, "decoder", decoder, "recorder", recorder, NULL});
    return tof_mcap_writer_finish(writer->mcap, error) && tof_output_commit(writer->output, error);
}

guint64 tof_recording_writer_count_bytes(const TofRecordingWriter *writer)
{
    return tof_mcap_writer_get_bytes_written(writer->mcap);
}
