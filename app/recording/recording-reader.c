#include "recording-reader.h"

#include <string.h>

#include "depth-topic-reader.h"
#include "facts.h"
#include "recorded-calibrations.h"
#include "recording-format.h"
#include "ros-messages.h"

struct TofRecordingReader {
    const char *path;
    TofMcapReader *mcap;
    TofMcapReader *own_mcap; /* the same, unless that is the caller's */
    const TofMcapChannel *frame_channel, *settings_channel;
    TofRecordingInfo info;
    char *note;
    TofPool *pool;

    TofRecordedCalibrations *calibrations; /* for our own file */
    TofDepthTopicReader *depth_topic;      /* for someone else's */

    /* The last settings message, and what it said. */
    char *settings_json;
    TofSettings *settings, *host;
    TofLens lens;
    char *digest;
};

gboolean tof_is_recording(const TofMcapReader *mcap)
{
    return tof_mcap_reader_find_metadata(mcap, TOF_METADATA_SESSION, "format_version") != NULL;
}

gboolean tof_is_cut_before_messages(const TofMcapReader *mcap)
{
    const TofMcapContents *contents = tof_mcap_reader_get_contents(mcap);

    return !contents->finished && contents->n_messages == 0;
}

static guint64 find_version(const TofMcapReader *mcap)
{
    const char *text = tof_mcap_reader_find_metadata(mcap, TOF_METADATA_SESSION, "format_version");

    return text ? g_ascii_strtoull(text, NULL, 10) : 0;
}

gboolean tof_recording_check_version(const TofMcapReader *mcap, GError **error)
{
    if (find_version(mcap) <= TOF_RECORDING_VERSION)
        return TRUE;
    return tof_fail(error, TOF_ERROR_FORMAT,
                    "%s has format version %" G_GUINT64_FORMAT
                    ", and this Tofscope reads up to %d; use a newer one",
                    tof_mcap_reader_get_contents(mcap)->path, find_version(mcap),
                    TOF_RECORDING_VERSION);
}

static const char *find_text(const TofRecordingReader *reader, const char *record, const char *key)
{
    const char *text = tof_mcap_reader_find_metadata(reader->mcap, record, key);

    return text ? text : "";
}

static void read_identity(TofRecordingReader *reader)
{
    const GPtrArray *records = tof_mcap_reader_get_contents(reader->mcap)->metadata;

    for (guint i = 0; i < records->len; i++) {
        const TofMcapMetadata *record = records->pdata[i];

        if (!g_str_equal(record->name, TOF_METADATA_IDENTITY))
            continue;
        for (char **pair = record->pairs; *pair; pair += 2)
            tof_facts_add(reader->info.identity, pair[0], "%s", pair[1]);
    }
}

static void read_calibrations(TofRecordingReader *reader)
{
    reader->calibrations = tof_recorded_calibrations_new(reader->mcap);

    const char *summary = tof_recorded_calibrations_get_summary(reader->calibrations);

    if (summary)
        tof_facts_add(reader->info.identity, TOF_FACT_CALIBRATION, "%s", summary);
    if (!tof_recorded_calibrations_are_whole(reader->calibrations))
        reader->info.note = reader->note =
            g_strdup_printf("%s: a calibration in it is damaged, and its frames have no distances "
                            "unless --calibration gives another, or \"none\"",
                            reader->path);
}

static gboolean open_ours(TofRecordingReader *reader, GError **error)
{
    TofRecordingInfo *info = &reader->info;
    const char *model = find_text(reader, TOF_METADATA_SESSION, "model");

    if (!tof_recording_check_version(reader->mcap, error))
        return FALSE;
    info->version = (guint)find_version(reader->mcap);
    info->driver = tof_driver_find(model, NULL);
    if (!info->driver)
        return tof_fail(error, TOF_ERROR_FORMAT,
                        "%s is from a camera that this Tofscope does not know, \"%s\"",
                        reader->path, model);

    reader->frame_channel = tof_mcap_reader_find_channel(reader->mcap, TOF_TOPIC_FRAME);
    reader->settings_channel = tof_mcap_reader_find_channel(reader->mcap, TOF_TOPIC_SETTINGS);
    info->n_frames =
        reader->frame_channel && reader->settings_channel ? reader->frame_channel->n_messages : 0;
    info->source = find_text(reader, TOF_METADATA_SESSION, "source");
    info->drops = tof_recording_find_drops(reader->mcap);
    read_identity(reader);
    read_calibrations(reader);
    return TRUE;
}

static gboolean refuse_empty(const TofRecordingReader *reader, GError **error)
{
    if (reader->info.damage)
        return tof_fail(error, TOF_ERROR_FORMAT, "%s; it holds no whole frame",
                        reader->info.damage);
    return tof_fail(error, TOF_ERROR_FORMAT, "%s holds no whole frame", reader->path);
}

static gboolean open_foreign(TofRecordingReader *reader, GError **error)
{
    TofRecordingInfo *info = &reader->info;
    TofDepthTopic topic;

    if (tof_is_cut_before_messages(reader->mcap))
        return refuse_empty(reader, error);
    if (!tof_depth_topic_choose(reader->mcap, &topic, error))
        return FALSE;

    g_autofree char *images = g_strescape(topic.images->topic, NULL);
    g_autofree char *camera_info = g_strescape(topic.camera_info->topic, NULL);

    reader->depth_topic = tof_depth_topic_reader_new(reader->mcap, &topic);
    reader->frame_channel = topic.images;
    reader->note =
        g_strdup_printf("taking depth from %s, and its lens from %s", images, camera_info);
    info->driver = &tof_depth_images_driver;
    info->source = "";
    info->note = reader->note;
    info->n_frames = topic.images->n_messages;
    tof_facts_add(info->identity, "depth_topic", "%s", images);
    tof_facts_add(info->identity, "camera_info_topic", "%s", camera_info);
    return TRUE;
}

TofRecordingReader *tof_recording_reader_new(TofMcapReader *mcap, GError **error)
{
    const TofMcapContents *contents = tof_mcap_reader_get_contents(mcap);
    g_autoptr(TofRecordingReader) reader = g_new0(TofRecordingReader, 1);

    reader->path = contents->path;
    reader->mcap = mcap;
    reader->pool = tof_pool_new();
    reader->info.identity = tof_facts_new();
    reader->info.finished = contents->finished;
    reader->info.damage = contents->damage->len > 0 ? contents->damage->pdata[0] : NULL;
    return (tof_is_recording(mcap) ? open_ours : open_foreign)(reader, error)
               ? g_steal_pointer(&reader)
               : NULL;
}

TofRecordingReader *tof_recording_reader_open(const char *path, GError **error)
{
    g_autoptr(TofMcapReader) mcap = tof_mcap_reader_open(path, error);
    TofRecordingReader *reader = mcap ? tof_recording_reader_new(mcap, error) : NULL;

    if (reader)
        reader->own_mcap = g_steal_pointer(&mcap);
    return reader;
}

static void forget_settings(TofRecordingReader *reader)
{
    g_clear_pointer(&reader->settings_json, g_free);
    g_clear_pointer(&reader->digest, g_free);
    g_clear_pointer(&reader->settings, tof_settings_unref);
    g_clear_pointer(&reader->host, tof_settings_unref);
}

void tof_recording_reader_free(TofRecordingReader *reader)
{
    forget_settings(reader);
    g_clear_pointer(&reader->calibrations, tof_recorded_calibrations_free);
    g_clear_pointer(&reader->depth_topic, tof_depth_topic_reader_free);
    g_clear_pointer(&reader->own_mcap, tof_mcap_reader_free);
    g_free(reader->note);
    g_ptr_array_unref(reader->info.identity);
    tof_pool_unref(reader->pool);
    g_free(reader);
}

const TofRecordingInfo *tof_recording_reader_get_info(const TofRecordingReader *reader)
{
    return &reader->info;
}

/* The settings of a frame are the last ones before it in its chunk. */
static gboolean load_settings(TofRecordingReader *reader, const TofMcapChunk *chunk, guint place,
                              GError **error)
{
    while (place > 0 && chunk->messages[place].channel_id != reader->settings_channel->id)
        place--;

    const TofMcapMessage *message = &chunk->messages[place];

    if (message->channel_id != reader->settings_channel->id)
        return tof_fail(error, TOF_ERROR_FORMAT, "its settings are missing");

    const char *json = tof_ros_string_decode(message->data, message->size, error);

    if (!json)
        return FALSE;
    if (g_strcmp0(json, reader->settings_json) == 0)
        return TRUE;

    forget_settings(reader);
    reader->settings = tof_settings_new();
    reader->host = tof_register_map_host_defaults(tof_driver_get_map(reader->info.driver));
    if (!tof_recording_decode_settings(json, reader->settings, reader->host, &reader->lens, error))
        return FALSE;
    reader->settings_json = g_strdup(json);
    reader->digest = tof_recording_find_calibration_name(json);
    return TRUE;
}

static gboolean decode_plane(const TofMcapMessage *message, TofRosImage *image, GError **error)
{
    if (!tof_ros_image_decode(message->data, message->size, image, error))
        return FALSE;
    if (!g_str_equal(image->encoding, TOF_PLANE_ENCODING) ||
        (image->big_endian != 0) != (G_BYTE_ORDER == G_BIG_ENDIAN) ||
        MAX(image->width, image->height) > TOF_MAX_PLANE_SIDE ||
        image->step != image->width * sizeof(guint16))
        return tof_fail(error, TOF_ERROR_FORMAT, "one of its planes is malformed");
    return TRUE;
}

/* The planes of a frame follow its message, up to the next frame's. */
static TofRawFrame *read_planes(TofRecordingReader *reader, const TofMcapChunk *chunk, guint place,
                                GError **error)
{
    TofPlane shapes[TOF_MAX_PLANES] = {0};
    TofRosImage images[TOF_MAX_PLANES];
    guint n_planes = 0;

    for (guint i = place + 1; i < chunk->n_messages && n_planes < TOF_MAX_PLANES; i++) {
        const TofMcapMessage *message = &chunk->messages[i];
        const TofMcapChannel *channel =
            tof_mcap_reader_get_channel(reader->mcap, message->channel_id);

        if (channel == reader->frame_channel)
            break;
        if (!g_str_has_prefix(channel->topic, TOF_TOPIC_PLANE_PREFIX))
            continue;
        if (!decode_plane(message, &images[n_planes], error))
            return NULL;
        shapes[n_planes] =
            (TofPlane){.width = images[n_planes].width, .height = images[n_planes].height};
        g_strlcpy(shapes[n_planes++].name, channel->topic + strlen(TOF_TOPIC_PLANE_PREFIX),
                  TOF_NAME_SIZE);
    }

    TofRawFrame *frame = tof_raw_frame_new(reader->pool, shapes, n_planes);

    for (guint i = 0; i < n_planes; i++)
        memcpy(frame->planes[i].samples, images[i].data, tof_plane_count_bytes(&shapes[i]));
    return frame;
}

static TofRawFrame *decode_frame(TofRecordingReader *reader, const TofMcapChunk *chunk, guint place,
                                 GError **error)
{
    const TofMcapMessage *message = &chunk->messages[place];
    const char *json = tof_ros_string_decode(message->data, message->size, error);

    if (!json || !load_settings(reader, chunk, place, error))
        return NULL;

    g_autoptr(TofRawFrame) frame = read_planes(reader, chunk, place, error);

    if (!frame || !tof_recording_decode_frame(json, frame, error))
        return NULL;
    frame->wall_ns = (gint64)message->publish_ns;
    frame->settings = tof_settings_ref(reader->settings);
    frame->host = tof_settings_ref(reader->host);
    frame->lens = reader->lens;
    if (reader->digest)
        frame->calibration = tof_calibration_ref(
            tof_recorded_calibrations_get(reader->calibrations, reader->digest));
    return reader->info.driver->check_frame(frame, error) ? g_steal_pointer(&frame) : NULL;
}

TofRawFrame *tof_recording_reader_read(TofRecordingReader *reader, guint64 index, GError **error)
{
    guint64 n_frames = reader->info.n_frames;
    TofMcapChunk chunk;
    guint place;

    if (n_frames == 0) {
        refuse_empty(reader, error);
        return NULL;
    }
    if (index >= n_frames) {
        g_set_error(error, TOF_ERROR, TOF_ERROR_USAGE,
                    "%s has no frame %" G_GUINT64_FORMAT "; its frames are 0 to %" G_GUINT64_FORMAT,
                    reader->path, index, n_frames - 1);
        return NULL;
    }
    if (!tof_mcap_reader_read_message(reader->mcap, reader->frame_channel, index, &chunk, &place,
                                      error))
        return NULL;

    TofRawFrame *frame = reader->depth_topic
                             ? tof_depth_topic_reader_decode(reader->depth_topic, index,
                                                             &chunk.messages[place], error)
                             : decode_frame(reader, &chunk, place, error);

    if (!frame)
        g_prefix_error(error, "%s: frame %" G_GUINT64_FORMAT " %s: ", reader->path, index,
                       reader->depth_topic ? "cannot be used" : "is damaged");
    return frame;
}
