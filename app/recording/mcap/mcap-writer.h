/* Writes an indexed MCAP file in one pass, with every checksum.
 *
 * The caller decides when a chunk closes. What is added stays in memory until then, and so is what
 * a crash loses. After a failed write, the writer can only be freed. One thread at a time may use
 * it. Pairs are {key, value, key, value..., NULL}, or NULL for none. */
#pragma once

#include "mcap-types.h"
#include "output-file.h"

typedef enum {
    TOF_MCAP_UNCOMPRESSED,
    TOF_MCAP_ZSTD,
} TofMcapCompression;

typedef struct TofMcapWriter TofMcapWriter;

/* Writes the header. `output` stays the caller's, to sync and commit, and outlives the writer. */
TofMcapWriter *tof_mcap_writer_new(TofOutput *output, const char *profile, const char *library,
                                   TofMcapCompression compression, GError **error);
void tof_mcap_writer_free(TofMcapWriter *writer);

/* These return the new id, counting from 1; a file has at most 65535 of each. They may be called at
 * any time: the record goes ahead of the open chunk. */
guint16 tof_mcap_writer_add_schema(TofMcapWriter *writer, const char *name, const char *encoding,
                                   gconstpointer definition, gsize size);
guint16 tof_mcap_writer_add_channel(TofMcapWriter *writer, guint16 schema_id, const char *topic,
                                    const char *encoding, const char *const *pairs);

void tof_mcap_writer_add_metadata(TofMcapWriter *writer, const char *name,
                                  const char *const *pairs);
void tof_mcap_writer_add_attachment(TofMcapWriter *writer, const TofMcapAttachment *attachment);

/* Copies a message into the open chunk. Its payload is `message->data` followed by `body`, which
 * may be NULL. Fails, changing nothing, only if the chunk would pass TOF_MCAP_MAX_CHUNK_SIZE. */
gboolean tof_mcap_writer_add_message(TofMcapWriter *writer, const TofMcapMessage *message,
                                     gconstpointer body, gsize body_size, GError **error);

/* Hands the output everything that was added. With no new message, it writes no chunk. */
gboolean tof_mcap_writer_close_chunk(TofMcapWriter *writer, GError **error);

/* Closes the chunk and writes the summary. The caller then commits the output. */
gboolean tof_mcap_writer_finish(TofMcapWriter *writer, GError **error);

/* The size of the open chunk, before compression. */
gsize tof_mcap_writer_get_chunk_size(const TofMcapWriter *writer);
guint64 tof_mcap_writer_get_bytes_written(const TofMcapWriter *writer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofMcapWriter, tof_mcap_writer_free)
