#include "mcap-chunk.h"

#include <lz4frame.h>
#include <zstd.h>

/* Room for a Chunk's fields, an empty compressed frame and some padding. */
#define MAX_EMPTY_CHUNK_SIZE 128

struct TofMcapLoader {
    const TofMcapFile *file;
    GByteArray *stored, *plain;
    ZSTD_DCtx *zstd;
    LZ4F_dctx *lz4;
};

TofMcapLoader *tof_mcap_loader_new(const TofMcapFile *file)
{
    TofMcapLoader *loader = g_new(TofMcapLoader, 1);

    *loader = (TofMcapLoader){file, g_byte_array_new(), g_byte_array_new(), ZSTD_createDCtx()};
    if (!loader->zstd || LZ4F_isError(LZ4F_createDecompressionContext(&loader->lz4, LZ4F_VERSION)))
        g_error("out of memory for a decompressor");
    return loader;
}

void tof_mcap_loader_free(TofMcapLoader *loader)
{
    g_byte_array_unref(loader->stored);
    g_byte_array_unref(loader->plain);
    ZSTD_freeDCtx(loader->zstd);
    LZ4F_freeDecompressionContext(loader->lz4);
    g_free(loader);
}

/* These two say whether `stored` filled the plain buffer exactly. */

static gboolean expand_zstd(TofMcapLoader *loader, TofCursor stored)
{
    return ZSTD_decompressDCtx(loader->zstd, loader->plain->data, loader->plain->len, stored.next,
                               stored.left) == loader->plain->len;
}

static gboolean expand_lz4(TofMcapLoader *loader, TofCursor stored)
{
    gsize filled = 0, wanted = 0;

    LZ4F_resetDecompressionContext(loader->lz4);
    while (stored.left > 0) {
        gsize made = loader->plain->len - filled, used = stored.left;

        wanted = LZ4F_decompress(loader->lz4, loader->plain->data + filled, &made, stored.next,
                                 &used, NULL);
        if (LZ4F_isError(wanted) || (made == 0 && used == 0))
            return FALSE;
        tof_take_bytes(&stored, used);
        filled += made;
    }
    return wanted == 0 && filled == loader->plain->len;
}

static gboolean expand(TofMcapLoader *loader, const TofMcapChunkRecord *chunk, TofCursor *records,
                       GError **error)
{
    g_autofree char *name = tof_mcap_copy_text(chunk->compression);
    gboolean zstd = g_str_equal(name, "zstd");

    if (*name == '\0' || chunk->plain_size == 0) {
        *records = *name ? (TofCursor){0} : chunk->stored;
        return TRUE;
    }
    if (!zstd && !g_str_equal(name, "lz4")) {
        g_autofree char *printable = g_strescape(name, NULL);

        return tof_fail(error, TOF_ERROR_FORMAT,
                        "is compressed with \"%.32s\"; only zstd and lz4 can be read", printable);
    }
    g_byte_array_set_size(loader->plain, chunk->plain_size);
    if (!(zstd ? expand_zstd : expand_lz4)(loader, chunk->stored))
        return tof_fail(error, TOF_ERROR_FORMAT, "is damaged: it does not decompress");
    *records = (TofCursor){loader->plain->data, loader->plain->len};
    return TRUE;
}

static gboolean unpack(TofMcapLoader *loader, TofCursor piece, TofCursor *records, GError **error)
{
    TofMcapChunkRecord chunk;

    /* The extent has already said what the prefix would. */
    tof_take_bytes(&piece, TOF_MCAP_PREFIX_SIZE);

    gboolean whole = tof_mcap_parse_chunk(piece, &chunk);

    if (chunk.plain_size > TOF_MCAP_MAX_CHUNK_SIZE)
        return tof_fail(error, TOF_ERROR_FORMAT,
                        "claims %" G_GUINT64_FORMAT " bytes, and the limit is %d MiB",
                        chunk.plain_size, TOF_MCAP_MAX_CHUNK_MIB);
    if (!whole)
        return tof_fail(error, TOF_ERROR_FORMAT, "is damaged: its fields do not fit in it");
    if (!expand(loader, &chunk, records, error))
        return FALSE;
    /* Zeros over the fields read as an empty chunk with no checksum. */
    if (records->left == 0 && piece.left > MAX_EMPTY_CHUNK_SIZE)
        return tof_fail(error, TOF_ERROR_FORMAT, "is damaged: it claims to be empty");
    if (chunk.crc != 0 && chunk.crc != tof_mcap_crc(0, records->next, records->left))
        return tof_fail(error, TOF_ERROR_FORMAT, "is damaged: its checksum does not match");
    return TRUE;
}

/* A checksum is optional, so this may be the only sign of damage. */
static gboolean check_records(TofCursor records, GError **error)
{
    TofMcapRecord record;

    while (tof_mcap_take_record(&records, &record))
        if (record.opcode == TOF_MCAP_OP_MESSAGE && record.body.left < TOF_MCAP_MESSAGE_FIELDS_SIZE)
            records.failed = TRUE;
    if (records.failed)
        return tof_fail(error, TOF_ERROR_FORMAT, "is damaged: a record in it is not whole");
    return TRUE;
}

gboolean tof_mcap_loader_load(TofMcapLoader *loader, const TofMcapExtent *extent,
                              TofCursor *records, GError **error)
{
    if (!tof_mcap_file_read(loader->file, extent->position, extent->span, loader->stored, records,
                            error))
        return FALSE;
    if ((extent->bare || unpack(loader, *records, records, error)) &&
        check_records(*records, error))
        return TRUE;
    g_prefix_error(error, "%s: the chunk at byte %" G_GUINT64_FORMAT " ", loader->file->path,
                   extent->position);
    return FALSE;
}
