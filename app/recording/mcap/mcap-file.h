/* Pieces of a file that starts as MCAP does. Private to this folder. */
#pragma once

#include "mcap-records.h"

/* The largest piece: the largest chunk, and room for compression to have made it grow. */
#define TOF_MCAP_MAX_PIECE_SIZE (TOF_MCAP_MAX_CHUNK_SIZE + TOF_MCAP_MAX_CHUNK_SIZE / 128)

typedef struct {
    char *path; /* for messages, and so in UTF-8 */
    int fd;
    guint64 size; /* when it was opened; a recording may still be growing */
} TofMcapFile;

TofMcapFile *tof_mcap_file_open(const char *path, GError **error);
void tof_mcap_file_free(TofMcapFile *file);

/* Reads into `buffer` and points `piece` at it. Gives TOF_ERROR_FORMAT, before allocating, for a
 * piece that is too large or not within the file. */
gboolean tof_mcap_file_read(const TofMcapFile *file, guint64 position, guint64 size,
                            GByteArray *buffer, TofCursor *piece, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofMcapFile, tof_mcap_file_free)
