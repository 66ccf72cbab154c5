#include "mcap-scan.h"

#include "mcap-summary.h"

/* Messages outside chunks are gathered into runs of about this size. */
#define BARE_RUN_SIZE (1 << 20)

typedef struct {
    const TofMcapFile *file;
    TofMcapIndex *index;
    TofMcapLoader *loader;
    GByteArray *buffer;
    gboolean chunk_was_lost; /* the last chunk could not be read, and so was not counted */
    GError *failure;         /* of the system, which ends the walk */
} Scan;

static void keep_unless_damage(Scan *scan, GError *error)
{
    if (scan->failure || g_error_matches(error, TOF_ERROR, TOF_ERROR_FORMAT))
        g_error_free(error);
    else
        scan->failure = error;
}

/* The piece lasts until the next. If it cannot be read, it has failed. */
static TofCursor read_piece(Scan *scan, guint64 position, guint64 size)
{
    TofCursor piece = {.failed = TRUE};
    GError *error = NULL;

    if (!tof_mcap_file_read(scan->file, position, size, scan->buffer, &piece, &error))
        keep_unless_damage(scan, error);
    return piece;
}

static void count_by_reading(Scan *scan, const TofMcapExtent *extent)
{
    TofCursor records;
    TofMcapRecord record;
    GError *error = NULL;

    scan->chunk_was_lost = !tof_mcap_loader_load(scan->loader, extent, &records, &error);
    if (scan->chunk_was_lost) {
        keep_unless_damage(scan, error);
        return;
    }
    while (tof_mcap_take_record(&records, &record)) {
        if (record.opcode == TOF_MCAP_OP_MESSAGE)
            tof_mcap_index_add_messages(scan->index, tof_take_u16(&record.body), 1);
        else
            tof_mcap_index_define(scan->index, &record);
    }
}

static void count_by_message_indexes(Scan *scan, TofCursor records)
{
    TofMcapRecord record;
    TofMcapMessageIndex entries;

    while (tof_mcap_take_record(&records, &record))
        if (tof_mcap_parse_message_index(record.body, &entries))
            tof_mcap_index_add_messages(scan->index, entries.channel_id, entries.n_messages);
}

/* If not, the definitions may be inside the chunk. */
static gboolean channel_is_defined(const TofMcapIndex *index, guint16 id)
{
    const TofMcapChannel *channel = tof_mcap_index_get_channel(index, id);

    return channel &&
           (channel->schema_id == 0 || tof_mcap_index_get_schema(index, channel->schema_id));
}

/* Whether a chunk's Message Indexes are just those that the summary lists, of known channels. */
static gboolean message_indexes_suffice(const Scan *scan, const TofMcapChunkIndex *chunk,
                                        TofCursor indexes)
{
    TofCursor listed = chunk->index_positions;
    guint64 total_span = 0;

    while (listed.left > 0) {
        guint16 channel_id = tof_take_u16(&listed);
        TofCursor rest = indexes;
        TofMcapRecord record;
        TofMcapMessageIndex entries;

        tof_take_bytes(&rest, tof_take_u64(&listed) - chunk->position - chunk->span);
        if (!tof_mcap_take_record(&rest, &record) || record.opcode != TOF_MCAP_OP_MESSAGE_INDEX ||
            !tof_mcap_parse_message_index(record.body, &entries) ||
            entries.channel_id != channel_id || !channel_is_defined(scan->index, channel_id))
            return FALSE;
        total_span += TOF_MCAP_PREFIX_SIZE + record.body.left;
    }
    return total_span > 0 && total_span == indexes.left;
}

static void visit_listed_chunk(Scan *scan, const TofMcapChunkIndex *chunk)
{
    TofMcapExtent extent = {chunk->position, chunk->span};
    TofCursor indexes = read_piece(scan, chunk->position + chunk->span, chunk->indexes_span);

    tof_mcap_index_add_chunk(scan->index, extent);
    scan->chunk_was_lost = FALSE;
    if (message_indexes_suffice(scan, chunk, indexes))
        count_by_message_indexes(scan, indexes);
    else
        count_by_reading(scan, &extent);
}

static void visit_bare_message(Scan *scan, guint64 position, guint64 span)
{
    GArray *extents = scan->index->extents;
    TofMcapExtent *run =
        extents->len > 0 ? &g_array_index(extents, TofMcapExtent, extents->len - 1) : NULL;

    if (span < TOF_MCAP_PREFIX_SIZE + TOF_MCAP_MESSAGE_FIELDS_SIZE)
        return;
    if (run && run->bare && run->position + run->span == position &&
        run->span + span <= BARE_RUN_SIZE)
        run->span += span;
    else
        tof_mcap_index_add_chunk(scan->index, (TofMcapExtent){position, span, .bare = TRUE});
    scan->chunk_was_lost = FALSE;

    TofCursor id = read_piece(scan, position + TOF_MCAP_PREFIX_SIZE, sizeof(guint16));

    tof_mcap_index_add_messages(scan->index, tof_take_u16(&id), 1);
}

static void visit_definition(Scan *scan, guint64 position, guint64 span)
{
    TofCursor piece = read_piece(scan, position, span);
    TofMcapRecord record;

    if (tof_mcap_take_record(&piece, &record))
        tof_mcap_index_define(scan->index, &record);
}

static void visit_record(Scan *scan, guint8 opcode, guint64 position, guint64 span)
{
    TofMcapExtent extent = {position, span};

    switch (opcode) {
    case TOF_MCAP_OP_HEADER:
    case TOF_MCAP_OP_SCHEMA:
    case TOF_MCAP_OP_CHANNEL:
    case TOF_MCAP_OP_METADATA:
        visit_definition(scan, position, span);
        break;
    case TOF_MCAP_OP_MESSAGE:
        visit_bare_message(scan, position, span);
        break;
    case TOF_MCAP_OP_CHUNK:
        tof_mcap_index_add_chunk(scan->index, extent);
        count_by_reading(scan, &extent);
        break;
    case TOF_MCAP_OP_MESSAGE_INDEX:
        /* So that the messages after a damaged chunk keep their numbers. */
        if (scan->chunk_was_lost)
            count_by_message_indexes(scan, read_piece(scan, position, span));
        break;
    default:
        break;
    }
}

/* Visits the records from `position`, and says whether they reach `end` exactly. */
static gboolean walk(Scan *scan, guint64 position, guint64 end)
{
    while (position < end && !scan->failure) {
        TofCursor prefix = read_piece(scan, position, MIN(end - position, TOF_MCAP_PREFIX_SIZE));
        guint8 opcode = tof_take_u8(&prefix);
        guint64 length = tof_take_u64(&prefix);

        if (prefix.failed || opcode == TOF_MCAP_OP_INVALID ||
            length > end - position - TOF_MCAP_PREFIX_SIZE)
            return FALSE;
        visit_record(scan, opcode, position, TOF_MCAP_PREFIX_SIZE + length);
        position += TOF_MCAP_PREFIX_SIZE + length;
        if (opcode == TOF_MCAP_OP_DATA_END)
            break;
    }
    return position == end;
}

gboolean tof_mcap_scan(const TofMcapFile *file, TofMcapIndex *index, GError **error)
{
    g_autoptr(TofMcapSummary) summary = tof_mcap_summary_read(file, index, error);

    if (!summary)
        return FALSE;

    g_autoptr(TofMcapLoader) loader = tof_mcap_loader_new(file);
    g_autoptr(GByteArray) buffer = g_byte_array_new();
    Scan scan = {file, index, loader, buffer};
    guint64 position = TOF_MCAP_MAGIC_SIZE;
    gboolean sound = summary->valid;

    for (guint i = 0; i < summary->chunks->len && !scan.failure; i++) {
        const TofMcapChunkIndex *chunk = &g_array_index(summary->chunks, TofMcapChunkIndex, i);

        sound &= walk(&scan, position, chunk->position);
        visit_listed_chunk(&scan, chunk);
        position = chunk->position + chunk->span + chunk->indexes_span;
    }
    sound &= walk(&scan, position, summary->data_end);
    index->contents.finished = sound;
    if (scan.failure)
        g_propagate_error(error, scan.failure);
    return !scan.failure;
}
