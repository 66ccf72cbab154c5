/* Builds the index of a file. Private to this folder.
 *
 * One walk over the data section serves every kind of file. It steps over a chunk that the summary
 * lists, taking the counts from its Message Indexes, and reads any other. After bytes that are not
 * a record, it resumes at the next that mcap-outline.h finds. */
#pragma once

#include "mcap-index.h"

/* Damage is no error: this fails only if the system cannot read the file. */
gboolean tof_mcap_scan(const TofMcapFile *file, TofMcapIndex *index, GError **error);
