#include "mcap-scan.h"

#include "mcap-outline.h"
#include "mcap-summary.h"

/* Messages outside chunks are gathered into runs of about this size. */
#define BARE_RUN_SIZE (1 << 20)

typedef struct {
    const TofMcapFile *file;
    TofMcapIndex *index;
    TofMcapLoader *loader;
    GByteArray *buffer;
    TofMcapOutline outline;
    gboolean chunk_was_lost; /* the last chunk could not be read, and so was not counted */
    GError *failure;         /* of the system, which ends the walk */
} Scan;

static void note_error(Scan *scan, GError *error)
{
    if (g_error_matches(error, TOF_ERROR, TOF_ERROR_FORMAT))
        g_ptr_array_add(scan->index->contents.damage, g_strdup(error->message));
    else if (!scan->failure)
        scan->failure = g_error_copy(error);
    g_error_free(error);
}

static void note_damage(Scan *scan, const char *format, ...) G_GNUC_PRINTF(2, 3);

static void note_damage(Scan *scan, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_ptr_array_add(scan->index->contents.damage,
                    g_strdup_printf("%s: %s", scan->file->path, text));
}

/* The piece lasts until the next. If it cannot be read, it has failed. */
static TofCursor read_piece(Scan *scan, guint64 position, guint64 size)
{
    TofCursor piece = {.failed = TRUE};
    GError *error = NULL;

    if (!tof_mcap_file_read(scan->file, position, size, scan->buffer, &piece, &error))
        note_error(scan, error);
    return piece;
}

static void count_by_reading(Scan *scan, const TofMcapExtent *extent)
{
    TofCursor records;
    TofMcapRecord record;
    GError *error = NULL;

    scan->chunk_was_lost = !tof_mcap_loader_load(scan->loader, extent, &records, &error);
    if (scan->chunk_was_lost) {
        note_error(scan, error);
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
    if (chunk->plain_size > TOF_MCAP_MAX_CHUNK_SIZE ||
        !message_indexes_suffice(scan, chunk, indexes)) {
        count_by_reading(scan, &extent);
        if (!scan->chunk_was_lost)
            return;
    }
    count_by_message_indexes(scan, indexes);
}

static void visit_bare_message(Scan *scan, guint64 position, guint64 span)
{
    GArray *extents = scan->index->extents;
    TofMcapExtent *run =
        extents->len > 0 ? &g_array_index(extents, TofMcapExtent, extents->len - 1) : NULL;

    if (run && run->bare && run->position + run->span == position &&
        run->span + span <= BARE_RUN_SIZE)
        run->span += span;
    else
        tof_mcap_index_add_chunk(scan->index, (TofMcapExtent){position, span, .bare = TRUE});
    scan->chunk_was_lost = FALSE;

    TofCursor id = read_piece(scan, position + TOF_MCAP_PREFIX_SIZE, sizeof(guint16));

    tof_mcap_index_add_messages(scan->index, tof_take_u16(&id), 1);
}

/* The prefix may be damaged, and is not read again. */
static TofCursor read_body(Scan *scan, const TofMcapExtent *extent)
{
    return read_piece(scan, extent->position + TOF_MCAP_PREFIX_SIZE,
                      extent->span - TOF_MCAP_PREFIX_SIZE);
}

static void visit_record(Scan *scan, guint8 opcode, const TofMcapExtent *extent)
{
    TofMcapMessageIndex entries;

    switch (opcode) {
    case TOF_MCAP_OP_HEADER:
    case TOF_MCAP_OP_SCHEMA:
    case TOF_MCAP_OP_CHANNEL:
    case TOF_MCAP_OP_METADATA:
        if (opcode != TOF_MCAP_OP_HEADER || extent->position == TOF_MCAP_MAGIC_SIZE)
            tof_mcap_index_define(scan->index, &(TofMcapRecord){opcode, read_body(scan, extent)});
        break;
    case TOF_MCAP_OP_MESSAGE:
        visit_bare_message(scan, extent->position, extent->span);
        break;
    case TOF_MCAP_OP_CHUNK:
        scan->outline.chunked = TRUE;
        tof_mcap_index_add_chunk(scan->index, *extent);
        count_by_reading(scan, extent);
        break;
    case TOF_MCAP_OP_MESSAGE_INDEX:
        /* So that the messages after a damaged chunk keep their numbers. */
        if (scan->chunk_was_lost && tof_mcap_parse_message_index(read_body(scan, extent), &entries))
            tof_mcap_index_add_messages(scan->index, entries.channel_id, entries.n_messages);
        break;
    case TOF_MCAP_OP_ATTACHMENT:
        tof_mcap_index_add_attachment(scan->index, *extent);
        break;
    default:
        break;
    }
}

static void visit_step(Scan *scan, guint64 position, TofMcapStep step)
{
    /* What is wrong with a chunk is told by reading it. */
    gboolean is_record = step.kind == TOF_MCAP_STEP_SOUND || step.kind == TOF_MCAP_STEP_MENDED ||
                         (step.kind == TOF_MCAP_STEP_DAMAGED && step.opcode == TOF_MCAP_OP_CHUNK);

    if (is_record)
        visit_record(scan, step.opcode, &(TofMcapExtent){position, step.span});
    else if (step.kind == TOF_MCAP_STEP_DAMAGED)
        note_damage(scan, "%" G_GUINT64_FORMAT " bytes from byte %" G_GUINT64_FORMAT " are damaged",
                    step.span, position);
    if (step.kind == TOF_MCAP_STEP_MENDED &&
        !(step.opcode == TOF_MCAP_OP_CHUNK && scan->chunk_was_lost))
        note_damage(scan, "the record at byte %" G_GUINT64_FORMAT " has a damaged type or length",
                    position);
}

/* Visits the records from `position`, and says whether they are sound and reach `end` exactly. */
static gboolean walk(Scan *scan, guint64 position, guint64 end)
{
    gboolean sound = TRUE;

    scan->outline.end = end;
    scan->outline.lost = FALSE;
    while (position < end) {
        TofMcapStep step = tof_mcap_outline_step(&scan->outline, position);

        if (scan->failure)
            return FALSE;
        visit_step(scan, position, step);
        sound &= step.kind == TOF_MCAP_STEP_SOUND;
        position += step.span;
        if (step.kind == TOF_MCAP_STEP_SOUND && step.opcode == TOF_MCAP_OP_DATA_END)
            break;
    }
    return sound && position == end;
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

    scan.outline =
        (TofMcapOutline){file, buffer, &scan.failure, .chunked = summary->chunks->len > 0};
    for (guint i = 0; i < summary->chunks->len && !scan.failure; i++) {
        const TofMcapChunkIndex *chunk = &g_array_index(summary->chunks, TofMcapChunkIndex, i);

        sound &= walk(&scan, position, chunk->position);
        visit_listed_chunk(&scan, chunk);
        position = chunk->position + chunk->span + chunk->indexes_span;
    }
    sound &= walk(&scan, position, summary->data_end);
    index->contents.finished = sound;
    if (index->n_orphans > 0)
        note_damage(&scan, "%" G_GUINT64_FORMAT " messages are on channels that it does not define",
                    index->n_orphans);
    if (scan.failure)
        g_propagate_error(error, scan.failure);
    return !scan.failure;
}
