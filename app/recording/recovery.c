#include "recovery.h"

#include "recording-format.h"
#include "recording-reader.h"

#define N_IDS (G_MAXUINT16 + 1)

/* The frames that have been copied. */
typedef struct {
    const TofMcapChannel *channel; /* NULL unless it is a recording with frames */
    guint64 count;
    guint64 gaps; /* the sequence numbers that are missing between them */
    guint32 last_sequence;
    guint first_chunk, last_chunk;
} Frames;

typedef struct {
    const TofRecoveryRequest *request;
    TofMcapReader *reader;
    const TofMcapContents *contents;
    TofMcapWriter *writer;
    gboolean is_recording;

    guint16 *channel_ids; /* the copy's, by the original's */
    guint64 n_messages;
    Frames frames;

    GPtrArray *warnings;
    GHashTable *warned; /* the same strings; opening and reading may meet the same damage */
} Recovery;

static void warn(Recovery *recovery, const char *text)
{
    if (g_hash_table_contains(recovery->warned, text))
        return;

    char *copy = g_strdup(text);

    g_ptr_array_add(recovery->warnings, copy);
    g_hash_table_add(recovery->warned, copy);
}

/* Damage becomes a warning, and anything else ends the copy. */
static gboolean put_up_with(Recovery *recovery, const GError *failure, GError **error)
{
    if (failure->code != TOF_ERROR_FORMAT)
        return tof_fail(error, failure->code, "%s", failure->message);
    warn(recovery, failure->message);
    return TRUE;
}

static gboolean copy_definitions(Recovery *recovery, GError **error)
{
    const TofMcapContents *contents = recovery->contents;
    g_autofree guint16 *schema_ids = g_new0(guint16, N_IDS);

    if (contents->channels->len == N_IDS)
        return tof_fail(error, TOF_ERROR_FORMAT, "%s has %d channels, one more than can be written",
                        contents->path, N_IDS);
    for (guint i = 0; i < contents->schemas->len; i++) {
        const TofMcapSchema *schema = contents->schemas->pdata[i];

        schema_ids[schema->id] = tof_mcap_writer_add_schema(
            recovery->writer, schema->name, schema->encoding,
            g_bytes_get_data(schema->definition, NULL), g_bytes_get_size(schema->definition));
    }
    for (guint i = 0; i < contents->channels->len; i++) {
        const TofMcapChannel *channel = contents->channels->pdata[i];

        recovery->channel_ids[channel->id] = tof_mcap_writer_add_channel(
            recovery->writer, schema_ids[channel->schema_id], channel->topic, channel->encoding,
            (const char *const *)channel->metadata);
    }
    return TRUE;
}

static void copy_metadata(Recovery *recovery)
{
    for (guint i = 0; i < recovery->contents->metadata->len; i++) {
        const TofMcapMetadata *metadata = recovery->contents->metadata->pdata[i];

        if (!recovery->is_recording || !g_str_equal(metadata->name, TOF_METADATA_DROPPED))
            tof_mcap_writer_add_metadata(recovery->writer, metadata->name,
                                         (const char *const *)metadata->pairs);
    }
}

static gboolean copy_attachment(Recovery *recovery, guint number, GError **error)
{
    g_autoptr(GError) failure = NULL;
    TofMcapAttachment attachment;

    if (!tof_mcap_reader_read_attachment(recovery->reader, number, &attachment, &failure))
        return put_up_with(recovery, failure, error);
    tof_mcap_writer_add_attachment(recovery->writer, &attachment);
    return TRUE;
}

/* A recording of a looping replay has sequence numbers that start again, which is no gap. */
static void count_frame(Frames *frames, guint32 sequence, guint chunk)
{
    if (frames->count++ == 0)
        frames->first_chunk = chunk;
    else if (sequence > frames->last_sequence)
        frames->gaps += sequence - frames->last_sequence - 1;
    frames->last_sequence = sequence;
    frames->last_chunk = chunk;
}

static gboolean is_event(const Recovery *recovery, const TofMcapChannel *channel)
{
    for (int kind = 0; recovery->is_recording && kind < TOF_N_EVENT_KINDS; kind++) {
        if (g_str_equal(channel->topic, tof_event_topics[kind]))
            return TRUE;
    }
    return FALSE;
}

static gboolean copy_chunk(Recovery *recovery, guint number, GError **error)
{
    g_autoptr(GError) failure = NULL;
    TofMcapChunk chunk;

    if (!tof_mcap_reader_read_chunk(recovery->reader, number, &chunk, &failure))
        return put_up_with(recovery, failure, error);

    for (guint i = 0; i < chunk.n_messages; i++) {
        TofMcapMessage message = chunk.messages[i];
        const TofMcapChannel *channel =
            tof_mcap_reader_get_channel(recovery->reader, message.channel_id);

        if (channel == recovery->frames.channel)
            count_frame(&recovery->frames, message.sequence, number);
        else if (is_event(recovery, channel))
            message.sequence = recovery->frames.count;
        message.channel_id = recovery->channel_ids[message.channel_id];
        if (!tof_mcap_writer_add_message(recovery->writer, &message, NULL, 0, error))
            return FALSE;
    }
    recovery->n_messages += chunk.n_messages;
    return TRUE;
}

/* Writes each out at once, so that memory holds only one. */
static gboolean copy_each(Recovery *recovery, guint count,
                          gboolean (*copy)(Recovery *, guint, GError **), GError **error)
{
    for (guint number = 0; number < count; number++) {
        if (*recovery->request->interrupted)
            return tof_fail(error, TOF_ERROR_FILE, "the recovery was interrupted");
        if (!copy(recovery, number, error) || !tof_mcap_writer_close_chunk(recovery->writer, error))
            return FALSE;
    }
    return TRUE;
}

/* The recorded counts with the indexed frames that were lost may fall short, and so may the gaps in
 * the sequence with the frames lost before the first and after the last. Neither can be too high.
 */
static TofDrops count_drops(const Recovery *recovery)
{
    const Frames *frames = &recovery->frames;
    TofDrops drops = tof_recording_find_drops(recovery->reader);
    guint64 n_indexed = frames->channel ? frames->channel->n_messages : 0;
    guint64 n_lost = n_indexed - MIN(n_indexed, frames->count);
    guint64 n_missing = frames->gaps;

    for (guint64 n = 0; n < n_indexed; n++) {
        guint chunk = tof_mcap_reader_locate(recovery->reader, frames->channel, n);

        n_missing +=
            frames->count > 0 && (chunk < frames->first_chunk || chunk > frames->last_chunk);
    }

    guint64 n_explained = tof_drops_count_unrecorded(&drops);

    drops.unknown += MAX(n_lost, n_missing - MIN(n_missing, n_explained));
    return drops;
}

static gboolean copy_all(Recovery *recovery, TofRecoveryReport *report, GError **error)
{
    const TofMcapContents *contents = recovery->contents;

    for (guint i = 0; i < contents->damage->len; i++)
        warn(recovery, contents->damage->pdata[i]);
    if (recovery->is_recording)
        recovery->frames.channel = tof_mcap_reader_find_channel(recovery->reader, TOF_TOPIC_FRAME);
    copy_metadata(recovery);
    if (!copy_definitions(recovery, error) ||
        !copy_each(recovery, contents->n_attachments, copy_attachment, error) ||
        !copy_each(recovery, contents->n_chunks, copy_chunk, error))
        return FALSE;

    *report = (TofRecoveryReport){
        .messages = recovery->n_messages,
        .has_frame_count = recovery->is_recording || tof_is_cut_before_messages(recovery->reader),
        .frames = recovery->frames.count,
    };
    if (recovery->is_recording) {
        report->drops = count_drops(recovery);
        tof_recording_add_drops(recovery->writer, &report->drops);
    }
    if (report->has_frame_count && report->frames == 0)
        g_ptr_array_add(recovery->warnings,
                        g_strdup_printf("%s holds no whole frame", contents->path));
    return tof_mcap_writer_finish(recovery->writer, error);
}

gboolean tof_recover(const TofRecoveryRequest *request, TofRecoveryReport *report,
                     GPtrArray *warnings, GError **error)
{
    g_autoptr(TofOutput) output =
        tof_output_new(request->output, TOF_OUTPUT_WHOLE, request->overwrite, error);
    g_autoptr(TofMcapReader) reader = output ? tof_mcap_reader_open(request->input, error) : NULL;

    if (!reader || !tof_recording_check_version(reader, error))
        return FALSE;

    const TofMcapContents *contents = tof_mcap_reader_get_contents(reader);
    g_autoptr(TofMcapWriter) writer =
        tof_mcap_writer_new(output, contents->profile, contents->library, TOF_MCAP_ZSTD, error);
    g_autofree guint16 *channel_ids = g_new0(guint16, N_IDS);
    g_autoptr(GHashTable) warned = g_hash_table_new(g_str_hash, g_str_equal);
    Recovery recovery = {
        .request = request,
        .reader = reader,
        .contents = contents,
        .writer = writer,
        .is_recording = tof_is_recording(reader),
        .channel_ids = channel_ids,
        .warnings = warnings,
        .warned = warned,
    };

    return writer && copy_all(&recovery, report, error) && tof_output_commit(output, error);
}
