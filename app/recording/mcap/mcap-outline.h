/* Tells where each record of a data section ends, even after damage. Private to this folder.
 *
 * No checksum guards a record's prefix. But most records say their size twice, in the prefix and by
 * their fields, and the two hardly ever agree by chance. That mends a damaged prefix, and finds the
 * next record after anything worse. Steps never go back, and each byte passed costs a few small
 * reads at most, so a walk takes linear time. */
#pragma once

#include "mcap-file.h"

typedef struct {
    const TofMcapFile *file;
    GByteArray *buffer;
    GError **failure; /* gets the first error of the system's */

    guint64 end;      /* of the stretch that is being walked; nothing beyond it is read */
    gboolean chunked; /* the file is known to have chunks */
    gboolean lost;    /* since some damage, and perhaps within a chunk */
} TofMcapOutline;

typedef enum {
    TOF_MCAP_STEP_SOUND,
    TOF_MCAP_STEP_MENDED,  /* a record whose prefix is wrong */
    TOF_MCAP_STEP_DAMAGED, /* bytes up to the next record; the opcode is what they start with */
    TOF_MCAP_STEP_SKIPPED, /* more of the same damage */
    TOF_MCAP_STEP_CUT,     /* the start of a record, up to the end */
} TofMcapStepKind;

typedef struct {
    TofMcapStepKind kind;
    guint8 opcode;
    guint64 span; /* at least 1 */
} TofMcapStep;

/* `position` is before `outline->end`. */
TofMcapStep tof_mcap_outline_step(TofMcapOutline *outline, guint64 position);
