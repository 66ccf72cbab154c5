#include "mcap-records.h"

#include <zlib.h>

/* The earliest and the latest log time, with which a Chunk and its index begin. */
#define TIME_RANGE_SIZE 16

gboolean tof_mcap_take_record(TofCursor *records, TofMcapRecord *record)
{
    if (records->left == 0)
        return FALSE;
    record->opcode = tof_take_u8(records);
    record->body = tof_take_part(records, tof_take_u64(records));
    if (record->opcode == TOF_MCAP_OP_INVALID)
        records->failed = TRUE;
    return !records->failed;
}

/* A string, a list or a map: each starts with its size in bytes. */
static TofCursor take_sized(TofCursor *cursor)
{
    return tof_take_part(cursor, tof_take_u32(cursor));
}

char *tof_mcap_copy_text(TofCursor text)
{
    return text.left > 0 ? g_utf8_make_valid((const char *)text.next, text.left) : g_strdup("");
}

char *tof_mcap_take_string(TofCursor *cursor)
{
    return tof_mcap_copy_text(take_sized(cursor));
}

static GStrv take_pairs(TofCursor *cursor)
{
    TofCursor map = take_sized(cursor);
    GPtrArray *pairs = g_ptr_array_new();

    while (map.left > 0) {
        g_ptr_array_add(pairs, tof_mcap_take_string(&map));
        g_ptr_array_add(pairs, tof_mcap_take_string(&map));
    }
    cursor->failed |= map.failed;
    g_ptr_array_add(pairs, NULL);
    return (GStrv)g_ptr_array_free(pairs, FALSE);
}

TofMcapSchema *tof_mcap_parse_schema(TofCursor body)
{
    g_autoptr(TofMcapSchema) schema = g_new0(TofMcapSchema, 1);

    schema->id = tof_take_u16(&body);
    schema->name = tof_mcap_take_string(&body);
    schema->encoding = tof_mcap_take_string(&body);

    TofCursor definition = take_sized(&body);

    schema->definition = g_bytes_new(definition.next, definition.left);
    return body.failed || schema->id == 0 ? NULL : g_steal_pointer(&schema);
}

TofMcapChannel *tof_mcap_parse_channel(TofCursor body)
{
    g_autoptr(TofMcapChannel) channel = g_new0(TofMcapChannel, 1);

    channel->id = tof_take_u16(&body);
    channel->schema_id = tof_take_u16(&body);
    channel->topic = tof_mcap_take_string(&body);
    channel->encoding = tof_mcap_take_string(&body);
    channel->metadata = take_pairs(&body);
    return body.failed ? NULL : g_steal_pointer(&channel);
}

TofMcapMetadata *tof_mcap_parse_metadata(TofCursor body)
{
    g_autoptr(TofMcapMetadata) metadata = g_new0(TofMcapMetadata, 1);

    metadata->name = tof_mcap_take_string(&body);
    metadata->pairs = take_pairs(&body);
    return body.failed ? NULL : g_steal_pointer(&metadata);
}

void tof_mcap_schema_free(TofMcapSchema *schema)
{
    g_free(schema->name);
    g_free(schema->encoding);
    g_bytes_unref(schema->definition);
    g_free(schema);
}

void tof_mcap_channel_free(TofMcapChannel *channel)
{
    g_free(channel->topic);
    g_free(channel->encoding);
    g_strfreev(channel->metadata);
    g_free(channel);
}

void tof_mcap_metadata_free(TofMcapMetadata *metadata)
{
    g_free(metadata->name);
    g_strfreev(metadata->pairs);
    g_free(metadata);
}

gboolean tof_mcap_parse_message(TofCursor body, TofMcapMessage *message)
{
    message->channel_id = tof_take_u16(&body);
    message->sequence = tof_take_u32(&body);
    message->log_ns = tof_take_u64(&body);
    message->publish_ns = tof_take_u64(&body);
    message->data = body.next;
    message->size = body.left;
    return !body.failed;
}

gboolean tof_mcap_parse_chunk(TofCursor body, TofMcapChunkRecord *chunk)
{
    tof_take_bytes(&body, TIME_RANGE_SIZE);
    chunk->plain_size = tof_take_u64(&body);
    chunk->crc = tof_take_u32(&body);
    chunk->compression = take_sized(&body);
    chunk->stored = tof_take_part(&body, tof_take_u64(&body));
    return !body.failed;
}

gboolean tof_mcap_parse_chunk_index(TofCursor body, TofMcapChunkIndex *index)
{
    tof_take_bytes(&body, TIME_RANGE_SIZE);
    index->position = tof_take_u64(&body);
    index->span = tof_take_u64(&body);
    index->index_positions = take_sized(&body);
    index->indexes_span = tof_take_u64(&body);
    take_sized(&body);   /* the compression */
    tof_take_u64(&body); /* the stored size */
    index->plain_size = tof_take_u64(&body);
    return !body.failed;
}

gboolean tof_mcap_parse_message_index(TofCursor body, TofMcapMessageIndex *index)
{
    index->channel_id = tof_take_u16(&body);

    TofCursor entries = take_sized(&body);

    index->n_messages = entries.left / TOF_MCAP_INDEX_ENTRY_SIZE;
    /* No chunk's checksum covers this record. Room for another entry suggests a damaged size. */
    return !body.failed && entries.left % TOF_MCAP_INDEX_ENTRY_SIZE == 0 &&
           body.left < TOF_MCAP_INDEX_ENTRY_SIZE;
}

static const char *take_kept_string(TofCursor *cursor, GPtrArray *texts)
{
    char *text = tof_mcap_take_string(cursor);

    g_ptr_array_add(texts, text);
    return text;
}

gboolean tof_mcap_parse_attachment(TofCursor body, TofMcapAttachment *attachment, GPtrArray *texts)
{
    const TofCursor whole = body;

    attachment->log_ns = tof_take_u64(&body);
    attachment->created_ns = tof_take_u64(&body);
    attachment->name = take_kept_string(&body, texts);
    attachment->media_type = take_kept_string(&body, texts);

    TofCursor data = tof_take_part(&body, tof_take_u64(&body));
    gsize covered = whole.left - body.left;
    guint32 crc = tof_take_u32(&body);

    attachment->data = data.next;
    attachment->size = data.left;
    return !body.failed && (crc == 0 || crc == tof_mcap_crc(0, whole.next, covered));
}

guint32 tof_mcap_crc(guint32 crc, gconstpointer data, gsize size)
{
    /* zlib starts afresh when given NULL, which is what an empty GByteArray holds. */
    return size > 0 ? crc32_z(crc, data, size) : crc;
}
