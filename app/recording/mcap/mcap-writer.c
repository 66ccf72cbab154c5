#include "mcap-writer.h"

#include <zstd.h>

#include "mcap-encoding.h"

/* The negative levels are faster, but have no entropy coder, and that is all that shrinks noise. */
#define ZSTD_LEVEL 1

/* The summary's groups, in the order in which they are written. */
typedef enum {
    SCHEMAS,
    CHANNELS,
    STATISTICS,
    CHUNK_INDEXES,
    ATTACHMENT_INDEXES,
    METADATA_INDEXES,
    N_GROUPS,
} Group;

typedef struct {
    guint64 n_messages;
    GByteArray *entries; /* of the open chunk's Message Index */
} Channel;

typedef struct {
    guint64 n_messages, earliest_ns, latest_ns;
} Tally;

struct TofMcapWriter {
    TofOutput *output;
    guint64 written;
    guint32 crc;         /* of all that was written */
    GByteArray *pending; /* the bytes that go to the output next */

    GByteArray *chunk;
    GByteArray *compressed;
    GByteArray *scratch; /* for fields whose size is written before them */
    ZSTD_CCtx *zstd;     /* NULL for no compression */
    Tally in_chunk, in_file;

    GArray *channels; /* of Channel, at the id less one */
    GByteArray *groups[N_GROUPS];
    guint32 n_records[N_GROUPS];
};

static guint64 get_position(const TofMcapWriter *writer)
{
    return writer->written + writer->pending->len;
}

/* Writes `bytes` and empties it. */
static gboolean drain(TofMcapWriter *writer, GByteArray *bytes, GError **error)
{
    if (!tof_output_write(writer->output, bytes->data, bytes->len, error))
        return FALSE;
    writer->crc = tof_mcap_crc(writer->crc, bytes->data, bytes->len);
    writer->written += bytes->len;
    g_byte_array_set_size(bytes, 0);
    return TRUE;
}

static void clear_channel(gpointer channel)
{
    g_byte_array_unref(((Channel *)channel)->entries);
}

TofMcapWriter *tof_mcap_writer_new(TofOutput *output, const char *profile, const char *library,
                                   TofMcapCompression compression, GError **error)
{
    g_autoptr(TofMcapWriter) writer = g_new(TofMcapWriter, 1);

    *writer = (TofMcapWriter){
        .output = output,
        .pending = g_byte_array_new(),
        .chunk = g_byte_array_new(),
        .compressed = g_byte_array_new(),
        .scratch = g_byte_array_new(),
        .zstd = compression == TOF_MCAP_ZSTD ? ZSTD_createCCtx() : NULL,
        .channels = g_array_new(FALSE, FALSE, sizeof(Channel)),
    };
    g_array_set_clear_func(writer->channels, clear_channel);
    for (Group group = 0; group < N_GROUPS; group++)
        writer->groups[group] = g_byte_array_new();
    tof_put_bytes(writer->pending, TOF_MCAP_MAGIC, TOF_MCAP_MAGIC_SIZE);

    guint start = tof_mcap_begin_record(writer->pending, TOF_MCAP_OP_HEADER);

    tof_mcap_put_string(writer->pending, profile);
    tof_mcap_put_string(writer->pending, library);
    tof_mcap_end_record(writer->pending, start);
    return drain(writer, writer->pending, error) ? g_steal_pointer(&writer) : NULL;
}

void tof_mcap_writer_free(TofMcapWriter *writer)
{
    for (Group group = 0; group < N_GROUPS; group++)
        g_byte_array_unref(writer->groups[group]);
    g_array_unref(writer->channels);
    ZSTD_freeCCtx(writer->zstd);
    g_byte_array_unref(writer->scratch);
    g_byte_array_unref(writer->compressed);
    g_byte_array_unref(writer->chunk);
    g_byte_array_unref(writer->pending);
    g_free(writer);
}

static guint16 take_id(TofMcapWriter *writer, Group group)
{
    g_assert(writer->n_records[group] < G_MAXUINT16);
    return ++writer->n_records[group];
}

/* Ends the pending record, and repeats it in the summary. */
static void end_definition(TofMcapWriter *writer, guint start, Group group)
{
    guint span = tof_mcap_end_record(writer->pending, start);

    tof_put_bytes(writer->groups[group], writer->pending->data + start, span);
}

guint16 tof_mcap_writer_add_schema(TofMcapWriter *writer, const char *name, const char *encoding,
                                   gconstpointer definition, gsize size)
{
    guint16 id = take_id(writer, SCHEMAS);
    guint start = tof_mcap_begin_record(writer->pending, TOF_MCAP_OP_SCHEMA);

    tof_put_u16(writer->pending, id);
    tof_mcap_put_string(writer->pending, name);
    tof_mcap_put_string(writer->pending, encoding);
    tof_mcap_put_sized(writer->pending, definition, size);
    end_definition(writer, start, SCHEMAS);
    return id;
}

guint16 tof_mcap_writer_add_channel(TofMcapWriter *writer, guint16 schema_id, const char *topic,
                                    const char *encoding, const char *const *pairs)
{
    Channel channel = {.entries = g_byte_array_new()};
    guint16 id = take_id(writer, CHANNELS);
    guint start = tof_mcap_begin_record(writer->pending, TOF_MCAP_OP_CHANNEL);

    g_assert(schema_id <= writer->n_records[SCHEMAS]);
    tof_put_u16(writer->pending, id);
    tof_put_u16(writer->pending, schema_id);
    tof_mcap_put_string(writer->pending, topic);
    tof_mcap_put_string(writer->pending, encoding);
    tof_mcap_put_pairs(writer->pending, pairs);
    end_definition(writer, start, CHANNELS);
    g_array_append_val(writer->channels, channel);
    return id;
}

/* Ends the pending record, and begins its index record with its position and span. */
static guint end_and_begin_index(TofMcapWriter *writer, guint start, Group group,
                                 TofMcapOpcode opcode)
{
    GByteArray *index = writer->groups[group];
    guint index_start = tof_mcap_begin_record(index, opcode);

    tof_put_u64(index, writer->written + start);
    tof_put_u64(index, tof_mcap_end_record(writer->pending, start));
    writer->n_records[group]++;
    return index_start;
}

void tof_mcap_writer_add_metadata(TofMcapWriter *writer, const char *name, const char *const *pairs)
{
    GByteArray *index = writer->groups[METADATA_INDEXES];
    guint start = tof_mcap_begin_record(writer->pending, TOF_MCAP_OP_METADATA);

    tof_mcap_put_string(writer->pending, name);
    tof_mcap_put_pairs(writer->pending, pairs);

    start = end_and_begin_index(writer, start, METADATA_INDEXES, TOF_MCAP_OP_METADATA_INDEX);
    tof_mcap_put_string(index, name);
    tof_mcap_end_record(index, start);
}

void tof_mcap_writer_add_attachment(TofMcapWriter *writer, const TofMcapAttachment *attachment)
{
    GByteArray *record = writer->pending, *index = writer->groups[ATTACHMENT_INDEXES];
    guint start = tof_mcap_begin_record(record, TOF_MCAP_OP_ATTACHMENT), body = record->len;

    tof_put_u64(record, attachment->log_ns);
    tof_put_u64(record, attachment->created_ns);
    tof_mcap_put_string(record, attachment->name);
    tof_mcap_put_string(record, attachment->media_type);
    tof_put_u64(record, attachment->size);
    tof_put_bytes(record, attachment->data, attachment->size);
    tof_put_u32(record, tof_mcap_crc(0, record->data + body, record->len - body));

    start = end_and_begin_index(writer, start, ATTACHMENT_INDEXES, TOF_MCAP_OP_ATTACHMENT_INDEX);
    tof_put_u64(index, attachment->log_ns);
    tof_put_u64(index, attachment->created_ns);
    tof_put_u64(index, attachment->size);
    tof_mcap_put_string(index, attachment->name);
    tof_mcap_put_string(index, attachment->media_type);
    tof_mcap_end_record(index, start);
}

static void count_message(Tally *tally, guint64 log_ns)
{
    tally->earliest_ns = tally->n_messages++ > 0 ? MIN(tally->earliest_ns, log_ns) : log_ns;
    tally->latest_ns = MAX(tally->latest_ns, log_ns);
}

static void put_time_range(GByteArray *bytes, const Tally *tally)
{
    tof_put_u64(bytes, tally->earliest_ns);
    tof_put_u64(bytes, tally->latest_ns);
}

static Channel *get_channel(const TofMcapWriter *writer, guint id)
{
    g_assert(id >= 1 && id <= writer->channels->len);
    return &g_array_index(writer->channels, Channel, id - 1);
}

gboolean tof_mcap_writer_add_message(TofMcapWriter *writer, const TofMcapMessage *message,
                                     gconstpointer body, gsize body_size, GError **error)
{
    Channel *channel = get_channel(writer, message->channel_id);
    guint64 size = (guint64)TOF_MCAP_MESSAGE_FIELDS_SIZE + message->size + body_size;

    if (writer->chunk->len + TOF_MCAP_PREFIX_SIZE + size > TOF_MCAP_MAX_CHUNK_SIZE)
        return tof_fail(error, TOF_ERROR_FILE, "cannot write %s: a chunk would pass %d MiB",
                        tof_output_get_path(writer->output), TOF_MCAP_MAX_CHUNK_MIB);

    tof_put_u64(channel->entries, message->log_ns);
    tof_put_u64(channel->entries, writer->chunk->len);
    channel->n_messages++;
    count_message(&writer->in_chunk, message->log_ns);
    count_message(&writer->in_file, message->log_ns);

    tof_mcap_put_prefix(writer->chunk, TOF_MCAP_OP_MESSAGE, size);
    tof_put_u16(writer->chunk, message->channel_id);
    tof_put_u32(writer->chunk, message->sequence);
    tof_put_u64(writer->chunk, message->log_ns);
    tof_put_u64(writer->chunk, message->publish_ns);
    tof_put_bytes(writer->chunk, message->data, message->size);
    tof_put_bytes(writer->chunk, body, body_size);
    return TRUE;
}

static gboolean compress_chunk(TofMcapWriter *writer, GError **error)
{
    g_byte_array_set_size(writer->compressed, ZSTD_compressBound(writer->chunk->len));

    gsize size = ZSTD_compressCCtx(writer->zstd, writer->compressed->data, writer->compressed->len,
                                   writer->chunk->data, writer->chunk->len, ZSTD_LEVEL);

    if (ZSTD_isError(size))
        return tof_fail(error, TOF_ERROR_FILE, "cannot compress %s: %s",
                        tof_output_get_path(writer->output), ZSTD_getErrorName(size));
    g_byte_array_set_size(writer->compressed, size);
    return TRUE;
}

/* Makes the chunk's Message Indexes pending, and lists their positions in `writer->scratch`. */
static void put_message_indexes(TofMcapWriter *writer)
{
    g_byte_array_set_size(writer->scratch, 0);
    for (guint id = 1; id <= writer->channels->len; id++) {
        GByteArray *entries = get_channel(writer, id)->entries;

        if (entries->len == 0)
            continue;
        tof_put_u16(writer->scratch, id);
        tof_put_u64(writer->scratch, get_position(writer));

        guint start = tof_mcap_begin_record(writer->pending, TOF_MCAP_OP_MESSAGE_INDEX);

        tof_put_u16(writer->pending, id);
        tof_mcap_put_sized(writer->pending, entries->data, entries->len);
        tof_mcap_end_record(writer->pending, start);
        g_byte_array_set_size(entries, 0);
    }
}

static gboolean write_chunk(TofMcapWriter *writer, const char *compression, GByteArray *stored,
                            GError **error)
{
    guint64 position = get_position(writer);
    guint plain_size = writer->chunk->len, stored_size = stored->len;
    GByteArray *fields = writer->scratch, *index = writer->groups[CHUNK_INDEXES];

    g_byte_array_set_size(fields, 0);
    put_time_range(fields, &writer->in_chunk);
    tof_put_u64(fields, plain_size);
    tof_put_u32(fields, tof_mcap_crc(0, writer->chunk->data, plain_size));
    tof_mcap_put_string(fields, compression);
    tof_put_u64(fields, stored_size);
    tof_mcap_put_prefix(writer->pending, TOF_MCAP_OP_CHUNK, fields->len + stored_size);
    tof_put_bytes(writer->pending, fields->data, fields->len);
    if (!drain(writer, writer->pending, error) || !drain(writer, stored, error))
        return FALSE;
    put_message_indexes(writer);

    guint start = tof_mcap_begin_record(index, TOF_MCAP_OP_CHUNK_INDEX);

    put_time_range(index, &writer->in_chunk);
    tof_put_u64(index, position);
    tof_put_u64(index, writer->written - position);
    tof_mcap_put_sized(index, writer->scratch->data, writer->scratch->len);
    tof_put_u64(index, writer->pending->len);
    tof_mcap_put_string(index, compression);
    tof_put_u64(index, stored_size);
    tof_put_u64(index, plain_size);
    tof_mcap_end_record(index, start);
    writer->n_records[CHUNK_INDEXES]++;
    return TRUE;
}

gboolean tof_mcap_writer_close_chunk(TofMcapWriter *writer, GError **error)
{
    gboolean written = TRUE;

    if (writer->chunk->len > 0 && writer->zstd)
        written =
            compress_chunk(writer, error) && write_chunk(writer, "zstd", writer->compressed, error);
    else if (writer->chunk->len > 0)
        written = write_chunk(writer, "", writer->chunk, error);
    g_byte_array_set_size(writer->chunk, 0);
    writer->in_chunk = (Tally){0};
    return written && drain(writer, writer->pending, error);
}

static void put_statistics(TofMcapWriter *writer)
{
    GByteArray *record = writer->groups[STATISTICS];
    guint start = tof_mcap_begin_record(record, TOF_MCAP_OP_STATISTICS);

    tof_put_u64(record, writer->in_file.n_messages);
    tof_put_u16(record, writer->n_records[SCHEMAS]);
    tof_put_u32(record, writer->n_records[CHANNELS]);
    tof_put_u32(record, writer->n_records[ATTACHMENT_INDEXES]);
    tof_put_u32(record, writer->n_records[METADATA_INDEXES]);
    tof_put_u32(record, writer->n_records[CHUNK_INDEXES]);
    put_time_range(record, &writer->in_file);
    g_byte_array_set_size(writer->scratch, 0);
    for (guint id = 1; id <= writer->channels->len; id++) {
        tof_put_u16(writer->scratch, id);
        tof_put_u64(writer->scratch, get_channel(writer, id)->n_messages);
    }
    tof_mcap_put_sized(record, writer->scratch->data, writer->scratch->len);
    tof_mcap_end_record(record, start);
}

/* Makes the groups pending, then their Summary Offsets, whose position it returns. */
static guint64 put_summary(TofMcapWriter *writer)
{
    g_autoptr(GByteArray) offsets = g_byte_array_new();

    put_statistics(writer);
    for (Group group = 0; group < N_GROUPS; group++) {
        const GByteArray *records = writer->groups[group];

        if (records->len == 0)
            continue;

        guint start = tof_mcap_begin_record(offsets, TOF_MCAP_OP_SUMMARY_OFFSET);
        guint8 opcode = records->data[0];

        tof_put_u8(offsets, opcode);
        tof_put_u64(offsets, get_position(writer));
        tof_put_u64(offsets, records->len);
        tof_mcap_end_record(offsets, start);
        tof_put_bytes(writer->pending, records->data, records->len);
    }
    tof_put_bytes(writer->pending, offsets->data, offsets->len);
    return get_position(writer) - offsets->len;
}

static gboolean has_anything_to_summarise(const TofMcapWriter *writer)
{
    for (Group group = 0; group < N_GROUPS; group++)
        if (writer->n_records[group] > 0)
            return TRUE;
    return FALSE;
}

gboolean tof_mcap_writer_finish(TofMcapWriter *writer, GError **error)
{
    GByteArray *tail = writer->pending;
    guint64 summary_start = 0, offsets_start = 0;

    if (!tof_mcap_writer_close_chunk(writer, error))
        return FALSE;
    tof_mcap_put_prefix(tail, TOF_MCAP_OP_DATA_END, sizeof writer->crc);
    tof_put_u32(tail, writer->crc);
    if (!drain(writer, tail, error))
        return FALSE;

    if (has_anything_to_summarise(writer)) {
        summary_start = get_position(writer);
        offsets_start = put_summary(writer);
    }
    tof_mcap_put_prefix(tail, TOF_MCAP_OP_FOOTER, TOF_MCAP_FOOTER_BODY_SIZE);
    tof_put_u64(tail, summary_start);
    tof_put_u64(tail, offsets_start);
    tof_put_u32(tail, tof_mcap_crc(0, tail->data, tail->len));
    tof_put_bytes(tail, TOF_MCAP_MAGIC, TOF_MCAP_MAGIC_SIZE);
    return drain(writer, tail, error);
}

gsize tof_mcap_writer_get_chunk_size(const TofMcapWriter *writer)
{
    return writer->chunk->len;
}

guint64 tof_mcap_writer_get_bytes_written(const TofMcapWriter *writer)
{
    return writer->written;
}
