#include "mcap-index.h"

/* A chunk in which a channel has messages. */
typedef struct {
    guint64 first_message;
    guint chunk;
} Stretch;

typedef struct {
    TofMcapChannel *channel;
    GArray *stretches;
} Track;

static void track_free(gpointer data)
{
    Track *track = data;

    g_array_unref(track->stretches);
    g_free(track);
}

static Track *get_track(const TofMcapIndex *index, guint16 channel_id)
{
    return g_hash_table_lookup(index->tracks, GUINT_TO_POINTER(channel_id));
}

TofMcapIndex *tof_mcap_index_new(void)
{
    TofMcapIndex *index = g_new0(TofMcapIndex, 1);

    index->contents = (TofMcapContents){
        .profile = g_strdup(""),
        .library = g_strdup(""),
        .schemas = g_ptr_array_new_with_free_func((GDestroyNotify)tof_mcap_schema_free),
        .channels = g_ptr_array_new_with_free_func((GDestroyNotify)tof_mcap_channel_free),
        .metadata = g_ptr_array_new_with_free_func((GDestroyNotify)tof_mcap_metadata_free),
        .damage = g_ptr_array_new_with_free_func(g_free),
    };
    index->schemas = g_hash_table_new(NULL, NULL);
    index->tracks = g_hash_table_new_full(NULL, NULL, NULL, track_free);
    index->extents = g_array_new(FALSE, FALSE, sizeof(TofMcapExtent));
    index->attachments = g_array_new(FALSE, FALSE, sizeof(TofMcapExtent));
    return index;
}

void tof_mcap_index_free(TofMcapIndex *index)
{
    g_free(index->contents.profile);
    g_free(index->contents.library);
    g_ptr_array_unref(index->contents.schemas);
    g_ptr_array_unref(index->contents.channels);
    g_ptr_array_unref(index->contents.metadata);
    g_ptr_array_unref(index->contents.damage);
    g_hash_table_unref(index->schemas);
    g_hash_table_unref(index->tracks);
    g_array_unref(index->extents);
    g_array_unref(index->attachments);
    g_free(index);
}

static void define_header(TofMcapContents *contents, TofCursor body)
{
    g_free(contents->profile);
    g_free(contents->library);
    contents->profile = tof_mcap_take_string(&body);
    contents->library = tof_mcap_take_string(&body);
}

static void define_schema(TofMcapIndex *index, TofCursor body)
{
    g_autoptr(TofMcapSchema) schema = tof_mcap_parse_schema(body);

    if (!schema || tof_mcap_index_get_schema(index, schema->id))
        return;
    g_hash_table_insert(index->schemas, GUINT_TO_POINTER(schema->id), schema);
    g_ptr_array_add(index->contents.schemas, g_steal_pointer(&schema));
}

static void define_channel(TofMcapIndex *index, TofCursor body)
{
    g_autoptr(TofMcapChannel) channel = tof_mcap_parse_channel(body);

    if (!channel || get_track(index, channel->id))
        return;

    Track *track = g_new(Track, 1);

    *track = (Track){channel, g_array_new(FALSE, FALSE, sizeof(Stretch))};
    g_hash_table_insert(index->tracks, GUINT_TO_POINTER(channel->id), track);
    g_ptr_array_add(index->contents.channels, g_steal_pointer(&channel));
}

static void define_metadata(TofMcapContents *contents, TofCursor body)
{
    TofMcapMetadata *metadata = tof_mcap_parse_metadata(body);

    if (metadata)
        g_ptr_array_add(contents->metadata, metadata);
}

void tof_mcap_index_define(TofMcapIndex *index, const TofMcapRecord *record)
{
    if (record->opcode == TOF_MCAP_OP_HEADER)
        define_header(&index->contents, record->body);
    else if (record->opcode == TOF_MCAP_OP_SCHEMA)
        define_schema(index, record->body);
    else if (record->opcode == TOF_MCAP_OP_CHANNEL)
        define_channel(index, record->body);
    else if (record->opcode == TOF_MCAP_OP_METADATA)
        define_metadata(&index->contents, record->body);
}

void tof_mcap_index_add_chunk(TofMcapIndex *index, TofMcapExtent extent)
{
    g_array_append_val(index->extents, extent);
    index->contents.n_chunks++;
}

void tof_mcap_index_add_attachment(TofMcapIndex *index, TofMcapExtent extent)
{
    g_array_append_val(index->attachments, extent);
    index->contents.n_attachments++;
}

void tof_mcap_index_add_messages(TofMcapIndex *index, guint16 channel_id, guint n_messages)
{
    Track *track = get_track(index, channel_id);

    if (!track)
        index->n_orphans += n_messages;
    if (!track || n_messages == 0)
        return;

    GArray *stretches = track->stretches;
    Stretch stretch = {track->channel->n_messages, index->contents.n_chunks - 1};

    if (stretches->len == 0 ||
        g_array_index(stretches, Stretch, stretches->len - 1).chunk != stretch.chunk)
        g_array_append_val(stretches, stretch);
    track->channel->n_messages += n_messages;
    index->contents.n_messages += n_messages;
}

const TofMcapSchema *tof_mcap_index_get_schema(const TofMcapIndex *index, guint16 id)
{
    return g_hash_table_lookup(index->schemas, GUINT_TO_POINTER(id));
}

const TofMcapChannel *tof_mcap_index_get_channel(const TofMcapIndex *index, guint16 id)
{
    const Track *track = get_track(index, id);

    return track ? track->channel : NULL;
}

guint tof_mcap_index_locate(const TofMcapIndex *index, guint16 channel_id, guint64 n,
                            guint64 *n_before)
{
    const GArray *stretches = get_track(index, channel_id)->stretches;
    guint low = 0, high = stretches->len;

    while (high - low > 1) {
        guint middle = low + (high - low) / 2;

        if (g_array_index(stretches, Stretch, middle).first_message <= n)
            low = middle;
        else
            high = middle;
    }

    const Stretch *stretch = &g_array_index(stretches, Stretch, low);

    *n_before = n - stretch->first_message;
    return stretch->chunk;
}
