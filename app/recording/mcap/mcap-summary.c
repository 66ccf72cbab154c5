#include "mcap-summary.h"

#include <string.h>

#define FOOTER_SPAN (TOF_MCAP_PREFIX_SIZE + TOF_MCAP_FOOTER_BODY_SIZE)
#define TAIL_SIZE (FOOTER_SPAN + TOF_MCAP_MAGIC_SIZE)

typedef struct {
    guint64 start, size; /* of all that lies between the data section and the footer */
    guint32 crc;         /* of that, and of the footer up to this field */
} Footer;

static gboolean parse_footer(TofCursor tail, guint64 position, Footer *footer)
{
    TofMcapRecord record;

    if (!tof_mcap_take_record(&tail, &record) || record.opcode != TOF_MCAP_OP_FOOTER ||
        tail.left != TOF_MCAP_MAGIC_SIZE || memcmp(tail.next, TOF_MCAP_MAGIC, tail.left) != 0)
        return FALSE;

    guint64 summary_start = tof_take_u64(&record.body);
    guint64 offsets_start = tof_take_u64(&record.body);

    footer->start = summary_start ? summary_start : offsets_start ? offsets_start : position;
    footer->size = position - footer->start;
    footer->crc = tof_take_u32(&record.body);
    return footer->start >= TOF_MCAP_MAGIC_SIZE && footer->start <= position &&
           footer->size <= TOF_MCAP_MAX_CHUNK_SIZE;
}

static int compare_positions(gconstpointer a, gconstpointer b)
{
    const TofMcapChunkIndex *first = a, *second = b;

    return (first->position > second->position) - (first->position < second->position);
}

static gboolean chunks_lie_apart(const GArray *chunks, guint64 data_end)
{
    guint64 end = TOF_MCAP_MAGIC_SIZE;

    for (guint i = 0; i < chunks->len; i++) {
        const TofMcapChunkIndex *chunk = &g_array_index(chunks, TofMcapChunkIndex, i);

        if (chunk->position < end || chunk->span < TOF_MCAP_PREFIX_SIZE ||
            !g_uint64_checked_add(&end, chunk->position, chunk->span) ||
            !g_uint64_checked_add(&end, end, chunk->indexes_span))
            return FALSE;
    }
    return end <= data_end;
}

static gboolean list_chunks(GArray *chunks, TofCursor records, guint64 data_end)
{
    TofMcapRecord record;
    TofMcapChunkIndex chunk;

    while (tof_mcap_take_record(&records, &record)) {
        if (record.opcode != TOF_MCAP_OP_CHUNK_INDEX)
            continue;
        if (!tof_mcap_parse_chunk_index(record.body, &chunk))
            return FALSE;
        g_array_append_val(chunks, chunk);
    }
    g_array_sort(chunks, compare_positions);
    return !records.failed && chunks_lie_apart(chunks, data_end);
}

static void accept_if_sound(TofMcapSummary *summary, const Footer *footer, TofCursor covered,
                            TofMcapIndex *index)
{
    TofCursor records = {covered.next, footer->size};
    TofMcapRecord record;

    if (footer->crc != 0 && footer->crc != tof_mcap_crc(0, covered.next, covered.left))
        return;
    if (!list_chunks(summary->chunks, records, footer->start)) {
        g_array_set_size(summary->chunks, 0);
        return;
    }
    while (tof_mcap_take_record(&records, &record))
        tof_mcap_index_define(index, &record);
    summary->data_end = footer->start;
    summary->valid = TRUE;
}

TofMcapSummary *tof_mcap_summary_read(const TofMcapFile *file, TofMcapIndex *index, GError **error)
{
    g_autoptr(TofMcapSummary) summary = g_new(TofMcapSummary, 1);
    TofCursor piece;
    Footer footer;

    *summary = (TofMcapSummary){
        .data_end = file->size,
        .chunks = g_array_new(FALSE, FALSE, sizeof(TofMcapChunkIndex)),
        .bytes = g_byte_array_new(),
    };
    if (file->size < TOF_MCAP_MAGIC_SIZE + TAIL_SIZE)
        return g_steal_pointer(&summary);
    if (!tof_mcap_file_read(file, file->size - TAIL_SIZE, TAIL_SIZE, summary->bytes, &piece, error))
        return NULL;
    if (!parse_footer(piece, file->size - TAIL_SIZE, &footer))
        return g_steal_pointer(&summary);
    if (!tof_mcap_file_read(file, footer.start, footer.size + FOOTER_SPAN - sizeof footer.crc,
                            summary->bytes, &piece, error))
        return NULL;
    accept_if_sound(summary, &footer, piece, index);
    return g_steal_pointer(&summary);
}

void tof_mcap_summary_free(TofMcapSummary *summary)
{
    g_array_unref(summary->chunks);
    g_byte_array_unref(summary->bytes);
    g_free(summary);
}
