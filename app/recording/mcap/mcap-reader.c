#include "mcap-reader.h"

#include "mcap-read-ahead.h"
#include "mcap-scan.h"

#define NO_CHUNK G_MAXUINT

struct TofMcapReader {
    TofMcapFile *file;
    TofMcapIndex *index;
    TofMcapReadAhead *loader;
    guint loaded;     /* the number of the chunk that was last read, or NO_CHUNK */
    GArray *messages; /* of TofMcapMessage, pointing into the loader */
    GError *damage;   /* instead, so that asking for each lost message costs no more reading */

    GByteArray *attachment;
    GPtrArray *attachment_texts;
};

TofMcapReader *tof_mcap_reader_open(const char *path, GError **error)
{
    TofMcapFile *file = tof_mcap_file_open(path, error);

    if (!file)
        return NULL;

    g_autoptr(TofMcapReader) reader = g_new(TofMcapReader, 1);

    *reader = (TofMcapReader){
        .file = file,
        .index = tof_mcap_index_new(),
        .loaded = NO_CHUNK,
        .messages = g_array_new(FALSE, FALSE, sizeof(TofMcapMessage)),
        .attachment = g_byte_array_new(),
        .attachment_texts = g_ptr_array_new_with_free_func(g_free),
    };
    reader->loader = tof_mcap_read_ahead_new(file, reader->index->extents);
    reader->index->contents.path = file->path;
    return tof_mcap_scan(file, reader->index, error) ? g_steal_pointer(&reader) : NULL;
}

void tof_mcap_reader_free(TofMcapReader *reader)
{
    g_ptr_array_unref(reader->attachment_texts);
    g_byte_array_unref(reader->attachment);
    g_clear_error(&reader->damage);
    g_array_unref(reader->messages);
    tof_mcap_read_ahead_free(reader->loader);
    tof_mcap_index_free(reader->index);
    tof_mcap_file_free(reader->file);
    g_free(reader);
}

const TofMcapContents *tof_mcap_reader_get_contents(const TofMcapReader *reader)
{
    return &reader->index->contents;
}

const TofMcapSchema *tof_mcap_reader_get_schema(const TofMcapReader *reader, guint16 id)
{
    return tof_mcap_index_get_schema(reader->index, id);
}

const TofMcapChannel *tof_mcap_reader_get_channel(const TofMcapReader *reader, guint16 id)
{
    return tof_mcap_index_get_channel(reader->index, id);
}

const TofMcapChannel *tof_mcap_reader_find_channel(const TofMcapReader *reader, const char *topic)
{
    const GPtrArray *channels = reader->index->contents.channels;

    for (guint i = 0; i < channels->len; i++) {
        const TofMcapChannel *channel = channels->pdata[i];

        if (g_str_equal(channel->topic, topic))
            return channel;
    }
    return NULL;
}

const char *tof_mcap_reader_find_metadata(const TofMcapReader *reader, const char *name,
                                          const char *key)
{
    const GPtrArray *records = reader->index->contents.metadata;

    for (guint i = records->len; i > 0; i--) {
        const TofMcapMetadata *metadata = records->pdata[i - 1];

        if (!g_str_equal(metadata->name, name))
            continue;
        for (char **pair = metadata->pairs; *pair; pair += 2)
            if (g_str_equal(pair[0], key))
                return pair[1];
    }
    return NULL;
}

guint tof_mcap_reader_locate(const TofMcapReader *reader, const TofMcapChannel *channel, guint64 n)
{
    guint64 n_before;

    return tof_mcap_index_locate(reader->index, channel->id, n, &n_before);
}

gboolean *tof_mcap_reader_find_chunks(const TofMcapReader *reader, const char *const *topics)
{
    gboolean *holds = g_new0(gboolean, reader->index->contents.n_chunks + 1);

    for (; *topics; topics++) {
        const TofMcapChannel *channel = tof_mcap_reader_find_channel(reader, *topics);

        for (guint64 n = 0; channel && n < channel->n_messages; n++)
            holds[tof_mcap_reader_locate(reader, channel, n)] = TRUE;
    }
    return holds;
}

static void load(TofMcapReader *reader, guint number)
{
    TofCursor records;
    TofMcapRecord record;
    TofMcapMessage message;

    reader->loaded = number;
    g_clear_error(&reader->damage);
    g_array_set_size(reader->messages, 0);
    if (!tof_mcap_read_ahead_load(reader->loader, number, &records, &reader->damage)) {
        /* The system may do better next time. */
        if (reader->damage->code != TOF_ERROR_FORMAT)
            reader->loaded = NO_CHUNK;
        return;
    }
    while (tof_mcap_take_record(&records, &record))
        if (record.opcode == TOF_MCAP_OP_MESSAGE && tof_mcap_parse_message(record.body, &message) &&
            tof_mcap_index_get_channel(reader->index, message.channel_id))
            g_array_append_val(reader->messages, message);
}

gboolean tof_mcap_reader_read_chunk(TofMcapReader *reader, guint number, TofMcapChunk *chunk,
                                    GError **error)
{
    if (number >= reader->index->contents.n_chunks)
        return tof_fail(error, TOF_ERROR_USAGE, "%s has no chunk %u", reader->file->path, number);
    if (number != reader->loaded)
        load(reader, number);
    if (reader->damage)
        return tof_fail(error, reader->damage->code, "%s", reader->damage->message);
    *chunk = (TofMcapChunk){(const TofMcapMessage *)reader->messages->data, reader->messages->len};
    return TRUE;
}

gboolean tof_mcap_reader_read_message(TofMcapReader *reader, const TofMcapChannel *channel,
                                      guint64 n, TofMcapChunk *chunk, guint *place, GError **error)
{
    if (n >= channel->n_messages)
        return tof_fail(error, TOF_ERROR_USAGE, "%s has no message %" G_GUINT64_FORMAT " on %s",
                        reader->file->path, n, channel->topic);

    guint64 n_before;
    guint number = tof_mcap_index_locate(reader->index, channel->id, n, &n_before);

    if (!tof_mcap_reader_read_chunk(reader, number, chunk, error))
        return FALSE;
    for (*place = 0; *place < chunk->n_messages; ++*place)
        if (chunk->messages[*place].channel_id == channel->id && n_before-- == 0)
            return TRUE;
    return tof_fail(error, TOF_ERROR_FORMAT,
                    "%s is damaged: message %" G_GUINT64_FORMAT
                    " on %s is not where the index says",
                    reader->file->path, n, channel->topic);
}

gboolean tof_mcap_reader_read_attachment(TofMcapReader *reader, guint number,
                                         TofMcapAttachment *attachment, GError **error)
{
    g_assert(number < reader->index->contents.n_attachments);

    const TofMcapExtent *extent = &g_array_index(reader->index->attachments, TofMcapExtent, number);
    TofCursor record;

    if (!tof_mcap_file_read(reader->file, extent->position, extent->span, reader->attachment,
                            &record, error))
        return FALSE;
    tof_take_bytes(&record, TOF_MCAP_PREFIX_SIZE);
    g_ptr_array_set_size(reader->attachment_texts, 0);
    return tof_mcap_parse_attachment(record, attachment, reader->attachment_texts) ||
           tof_fail(error, TOF_ERROR_FORMAT,
                    "%s: the attachment at byte %" G_GUINT64_FORMAT " is damaged",
                    reader->file->path, extent->position);
}
