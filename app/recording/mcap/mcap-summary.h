/* Reads the footer and the summary of a finished file. Private to this folder. */
#pragma once

#include "mcap-index.h"

typedef struct {
    gboolean valid;
    guint64 data_end;  /* where the summary starts; without one, the end of the file */
    GArray *chunks;    /* of TofMcapChunkIndex, in file order, apart, and before `data_end` */
    GByteArray *bytes; /* what `chunks` point into */
} TofMcapSummary;

/* Gives `index` the summary's schemas and channels. A missing or damaged summary is no error: the
 * result is then not valid, and lists no chunk. */
TofMcapSummary *tof_mcap_summary_read(const TofMcapFile *file, TofMcapIndex *index, GError **error);
void tof_mcap_summary_free(TofMcapSummary *summary);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofMcapSummary, tof_mcap_summary_free)
