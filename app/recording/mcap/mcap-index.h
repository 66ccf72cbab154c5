/* What is known of a file: its definitions, its chunks, and which chunk holds which message.
 * Filled in while the file is opened. Private to this folder. */
#pragma once

#include "mcap-chunk.h"
#include "mcap-reader.h"

typedef struct {
    TofMcapContents contents;
    GHashTable *schemas; /* by id */
    GHashTable *tracks;  /* by channel id: the channel, and where its messages are */
    GArray *extents;     /* of TofMcapExtent, in file order */
    GArray *attachments; /* of TofMcapExtent, in file order */
    guint64 n_orphans;   /* messages of unknown channels */
} TofMcapIndex;

TofMcapIndex *tof_mcap_index_new(void);
void tof_mcap_index_free(TofMcapIndex *index);

/* Keeps a Header, Schema, Channel or Metadata record, unless it is malformed or repeats an id. */
void tof_mcap_index_define(TofMcapIndex *index, const TofMcapRecord *record);

void tof_mcap_index_add_chunk(TofMcapIndex *index, TofMcapExtent extent);
void tof_mcap_index_add_attachment(TofMcapIndex *index, TofMcapExtent extent);

/* Counts messages as being in the last chunk. Those of an unknown channel are left out. */
void tof_mcap_index_add_messages(TofMcapIndex *index, guint16 channel_id, guint n_messages);

const TofMcapSchema *tof_mcap_index_get_schema(const TofMcapIndex *index, guint16 id);
const TofMcapChannel *tof_mcap_index_get_channel(const TofMcapIndex *index, guint16 id);

/* Returns the number of the chunk that holds a channel's message `n`, which exists, and tells how
 * many of the channel's messages come before it in that chunk. */
guint tof_mcap_index_locate(const TofMcapIndex *index, guint16 channel_id, guint64 n,
                            guint64 *n_before);
