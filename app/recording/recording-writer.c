#include "recording-writer.h"

#include "facts.h"
#include "recorded-calibrations.h"
#include "recording-format.h"
#include "standard-topics.h"

#define CHUNK_SIZE ((gsize)1 << 20)

struct TofRecordingWriter {
    TofOutput *output;
    TofRosWriter *ros;
    TofStandardTopics *standard_topics; /* NULL if they are left out */
    guint64 n_frames;
    const char *model;
    char *source;

    TofRawFrame *described; /* a frame with the settings that `settings_json` holds */
    char *settings_json;
    gboolean chunk_has_settings;
    const char *digest;  /* of that frame's calibration, or NULL */
    GHashTable *digests; /* of all that are in the file */

    GString *text;
};

static void add_switches(TofMcapWriter *mcap, const TofSettings *switches)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    for (guint i = 0; i < tof_settings_count(switches); i++) {
        const TofSetting *setting = tof_settings_nth(switches, i);

        g_strv_builder_add_many(builder, setting->name,
                                g_ascii_dtostr(digits, sizeof digits, setting->value), NULL);
    }

    g_auto(GStrv) pairs = g_strv_builder_end(builder);

    tof_mcap_writer_add_metadata(mcap, TOF_METADATA_SWITCHES, (const char *const *)pairs);
}

/* Of several such records, the last counts. */
static void add_session(TofRecordingWriter *writer, const char *version)
{
    tof_mcap_writer_add_metadata(writer->ros->mcap, TOF_METADATA_SESSION,
                                 (const char *const[]){"format_version", version, "model",
                                                       writer->model, "source", writer->source,
                                                       NULL});
}

static void add_origin(TofRecordingWriter *writer, const TofRecordingOrigin *origin)
{
    TofMcapWriter *mcap = writer->ros->mcap;
    g_autofree const char **identity = g_new0(const char *, 2 * origin->identity->len + 1);

    for (gsize i = 0, count = 0; i < origin->identity->len; i++) {
        const TofFact *fact = origin->identity->pdata[i];

        if (!g_str_equal(fact->key, TOF_FACT_CALIBRATION)) {
            identity[count++] = fact->key;
            identity[count++] = fact->text;
        }
    }
    writer->model = origin->driver->model;
    writer->source = g_utf8_make_valid(origin->source, -1);
    add_session(writer, G_STRINGIFY(TOF_RECORDING_PLAIN_VERSION));
    tof_mcap_writer_add_metadata(mcap, TOF_METADATA_IDENTITY, identity);
    if (origin->switches && tof_settings_count(origin->switches) > 0)
        add_switches(mcap, origin->switches);
}

TofRecordingWriter *tof_recording_writer_new(TofOutput *output, const TofRecordingOrigin *origin,
                                             gboolean raw_only, GError **error)
{
    g_autoptr(TofRecordingWriter) writer = g_new0(TofRecordingWriter, 1);

    writer->output = output;
    writer->text = g_string_new(NULL);
    writer->digests = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    writer->standard_topics = raw_only ? NULL : tof_standard_topics_new(origin->driver);
    writer->ros = tof_ros_writer_new(output, error);
    if (!writer->ros)
        return NULL;
    add_origin(writer, origin);
    return tof_recording_writer_flush(writer, error) ? g_steal_pointer(&writer) : NULL;
}

void tof_recording_writer_free(TofRecordingWriter *writer)
{
    g_clear_pointer(&writer->ros, tof_ros_writer_free);
    g_clear_pointer(&writer->standard_topics, tof_standard_topics_free);
    g_clear_pointer(&writer->described, tof_raw_frame_unref);
    tof_output_free(writer->output);
    g_free(writer->source);
    g_free(writer->settings_json);
    g_hash_table_unref(writer->digests);
    g_string_free(writer->text, TRUE);
    g_free(writer);
}

static TofRosMoment moment_of(const TofRawFrame *frame)
{
    return (TofRosMoment){frame->wall_ns, frame->sequence};
}

static const char *add_calibration(TofRecordingWriter *writer, const TofRawFrame *frame)
{
    if (!frame->calibration)
        return NULL;
    if (g_hash_table_size(writer->digests) == 0)
        add_session(writer, G_STRINGIFY(TOF_RECORDING_VERSION));
    return tof_recording_add_calibration(writer->ros->mcap, frame->calibration, frame->wall_ns,
                                         writer->digests);
}

static char *encode_settings(const TofRawFrame *frame, const char *digest)
{
    g_autofree char *json = tof_recording_encode_settings(frame);

    return digest ? tof_recording_name_calibration(json, digest) : g_steal_pointer(&json);
}

/* Each chunk repeats the settings, so that it can be replayed without the others. */
static gboolean add_settings(TofRecordingWriter *writer, TofRawFrame *frame, GError **error)
{
    const TofRawFrame *last = writer->described;
    const gboolean is_recalibrated = !last || last->calibration != frame->calibration;

    if (is_recalibrated)
        writer->digest = add_calibration(writer, frame);
    if (is_recalibrated || last->settings != frame->settings || last->host != frame->host ||
        !tof_lens_equal(&last->lens, &frame->lens)) {
        g_clear_pointer(&writer->described, tof_raw_frame_unref);
        g_free(writer->settings_json);
        writer->described = tof_raw_frame_ref(frame);
        writer->settings_json = encode_settings(frame, writer->digest);
    } else if (writer->chunk_has_settings) {
        return TRUE;
    }
    writer->chunk_has_settings = TRUE;
    return tof_ros_writer_send_string(writer->ros, TOF_TOPIC_SETTINGS, moment_of(frame),
                                      writer->settings_json, error);
}

static gboolean add_plane(TofRecordingWriter *writer, const TofRawFrame *frame,
                          const TofPlane *plane, GError **error)
{
    const TofRosImage image = {
        .height = plane->height,
        .width = plane->width,
        .encoding = TOF_PLANE_ENCODING,
        .step = plane->width * sizeof(guint16),
        .data = (const guint8 *)plane->samples,
    };

    g_string_append(g_string_assign(writer->text, TOF_TOPIC_PLANE_PREFIX), plane->name);
    return tof_ros_writer_send_image(writer->ros, writer->text->str, moment_of(frame), image,
                                     error);
}

static gboolean flush_if_full(TofRecordingWriter *writer, GError **error)
{
    return tof_mcap_writer_get_chunk_size(writer->ros->mcap) < CHUNK_SIZE ||
           tof_recording_writer_flush(writer, error);
}

gboolean tof_recording_writer_add(TofRecordingWriter *writer, TofRawFrame *frame, GError **error)
{
    tof_recording_encode_frame(frame, writer->text);
    if (!add_settings(writer, frame, error) ||
        !tof_ros_writer_send_string(writer->ros, TOF_TOPIC_FRAME, moment_of(frame),
                                    writer->text->str, error))
        return FALSE;

    for (guint i = 0; i < frame->n_planes; i++) {
        if (!add_plane(writer, frame, &frame->planes[i], error))
            return FALSE;
    }
    if (writer->standard_topics &&
        !tof_standard_topics_send(writer->standard_topics, writer->ros, frame, error))
        return FALSE;
    writer->n_frames++;
    return flush_if_full(writer, error);
}

gboolean tof_recording_writer_add_event(TofRecordingWriter *writer, const TofEvent *event,
                                        GError **error)
{
    const TofRosMoment moment = {event->wall_ns, writer->n_frames};

    return tof_ros_writer_send_string(writer->ros, tof_event_topics[event->kind], moment,
                                      event->text, error) &&
           flush_if_full(writer, error);
}

gboolean tof_recording_writer_add_wire(TofRecordingWriter *writer, GBytes *bytes, guint64 sequence,
                                       gint64 wall_ns, GError **error)
{
    const TofRosImage image = {
        .height = 1,
        .width = g_bytes_get_size(bytes),
        .encoding = TOF_WIRE_ENCODING,
        .step = g_bytes_get_size(bytes),
        .data = g_bytes_get_data(bytes, NULL),
    };

    return tof_ros_writer_send_image(writer->ros, TOF_TOPIC_WIRE, (TofRosMoment){wall_ns, sequence},
                                     image, error) &&
           flush_if_full(writer, error);
}

gboolean tof_recording_writer_flush(TofRecordingWriter *writer, GError **error)
{
    writer->chunk_has_settings = FALSE;
    return tof_mcap_writer_close_chunk(writer->ros->mcap, error);
}

void tof_recording_writer_sync(TofRecordingWriter *writer)
{
    tof_output_sync(writer->output, NULL);
}

gboolean tof_recording_writer_finish(TofRecordingWriter *writer, const TofDrops *drops,
                                     GError **error)
{
    tof_recording_add_drops(writer->ros->mcap, drops);
    return tof_mcap_writer_finish(writer->ros->mcap, error) &&
           tof_output_commit(writer->output, error);
}

guint64 tof_recording_writer_count_bytes(const TofRecordingWriter *writer)
{
    return tof_mcap_writer_get_bytes_written(writer->ros->mcap);
}
