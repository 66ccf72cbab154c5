/* Random access to anyone's MCAP file, finished or cut off, with at most three chunks in memory.
 *
 * Opening a finished, indexed file reads no chunk; opening any other reads each chunk once. Runs of
 * messages outside chunks are presented as chunks. Errors are TOF_ERROR_FILE and TOF_ERROR_FORMAT,
 * and name the path. The reader owns all that it returns. One thread at a time may use it. */
#pragma once

#include "mcap-types.h"

typedef struct TofMcapReader TofMcapReader;

typedef struct {
    const char *path; /* for messages */
    char *profile, *library;
    gboolean finished; /* FALSE if it is cut off, or its summary or outline is damaged */
    guint64 n_messages;
    guint n_chunks;      /* damaged ones too */
    guint n_attachments; /* likewise */
    GPtrArray *schemas;  /* of TofMcapSchema */
    GPtrArray *channels; /* of TofMcapChannel */
    GPtrArray *metadata; /* of TofMcapMetadata, in file order */
    GPtrArray *damage;   /* a sentence on each fault that opening met; reading may meet others */
} TofMcapContents;

TofMcapReader *tof_mcap_reader_open(const char *path, GError **error);
void tof_mcap_reader_free(TofMcapReader *reader);

const TofMcapContents *tof_mcap_reader_get_contents(const TofMcapReader *reader);

/* These return NULL if there is no such thing. */
const TofMcapSchema *tof_mcap_reader_get_schema(const TofMcapReader *reader, guint16 id);
const TofMcapChannel *tof_mcap_reader_get_channel(const TofMcapReader *reader, guint16 id);
const TofMcapChannel *tof_mcap_reader_find_channel(const TofMcapReader *reader, const char *topic);

/* The value of `key` in the last metadata record called `name` that has one, or NULL. */
const char *tof_mcap_reader_find_metadata(const TofMcapReader *reader, const char *name,
                                          const char *key);

/* For each chunk, whether it holds a message on one of the topics, which end in NULL. It reads
 * nothing, and the caller frees the array. */
gboolean *tof_mcap_reader_find_chunks(const TofMcapReader *reader, const char *const *topics);

/* The number of the chunk that holds a channel's message `n`, which exists. It reads nothing. */
guint tof_mcap_reader_locate(const TofMcapReader *reader, const TofMcapChannel *channel, guint64 n);

/* Reads a chunk, counting from 0. Its messages last until the next read, and the channel of each is
 * known. A damaged chunk gives TOF_ERROR_FORMAT, and the others stay readable. */
gboolean tof_mcap_reader_read_chunk(TofMcapReader *reader, guint number, TofMcapChunk *chunk,
                                    GError **error);

/* Reads the chunk that holds a channel's message `n`, counting from 0 in file order. The message is
 * `chunk->messages[*place]`. An `n` beyond the last gives TOF_ERROR_USAGE. */
gboolean tof_mcap_reader_read_message(TofMcapReader *reader, const TofMcapChannel *channel,
                                      guint64 n, TofMcapChunk *chunk, guint *place, GError **error);

/* Reads an attachment, counting from 0. What it points at lasts until the next is read. A damaged
 * one, or one larger than a chunk may be, gives TOF_ERROR_FORMAT. */
gboolean tof_mcap_reader_read_attachment(TofMcapReader *reader, guint number,
                                         TofMcapAttachment *attachment, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofMcapReader, tof_mcap_reader_free)
