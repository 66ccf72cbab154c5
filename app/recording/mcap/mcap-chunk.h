/* Reads, decompresses and checks one chunk at a time. Private to this folder. */
#pragma once

#include "mcap-file.h"

/* Where a chunk lies in the file. */
typedef struct {
    guint64 position, span;
    gboolean bare; /* a run of Message records, and not a Chunk record */
} TofMcapExtent;

typedef struct TofMcapLoader TofMcapLoader;

/* `file` outlives the loader. */
TofMcapLoader *tof_mcap_loader_new(const TofMcapFile *file);
void tof_mcap_loader_free(TofMcapLoader *loader);

/* Gives the chunk's records, which last until the next load. Every one of them is whole, and every
 * Message parses. A damaged or oversized chunk gives TOF_ERROR_FORMAT. */
gboolean tof_mcap_loader_load(TofMcapLoader *loader, const TofMcapExtent *extent,
                              TofCursor *records, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofMcapLoader, tof_mcap_loader_free)
