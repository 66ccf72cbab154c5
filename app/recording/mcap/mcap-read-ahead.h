/* Loads chunks by their number. Once they are asked for in order, other threads decompress the next
 * ones meanwhile. One thread at a time may use it. Private to this folder. */
#pragma once

#include "mcap-chunk.h"

typedef struct TofMcapReadAhead TofMcapReadAhead;

/* `file` and `extents`, of TofMcapExtent, outlive it, and do not change after the first load. */
TofMcapReadAhead *tof_mcap_read_ahead_new(const TofMcapFile *file, const GArray *extents);
void tof_mcap_read_ahead_free(TofMcapReadAhead *self);

/* As tof_mcap_loader_load(). */
gboolean tof_mcap_read_ahead_load(TofMcapReadAhead *self, guint number, TofCursor *records,
                                  GError **error);
