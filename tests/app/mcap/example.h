/* A small recording for the MCAP tests.
 *
 * Frame n is the String "frame n" on /note, then an Image on /image whose sample i is
 * (1000 * n + 7 * i) mod 4096. Both have the sequence n and are logged at n + 1 seconds. */
#pragma once

#include "mcap-reader.h"
#include "mcap-writer.h"

#define EXAMPLE_CHUNKS 6
#define EXAMPLE_FRAMES_PER_CHUNK 2
#define EXAMPLE_FRAMES (EXAMPLE_CHUNKS * EXAMPLE_FRAMES_PER_CHUNK)

/* The bytes of each Chunk record, without its Message Indexes. */
typedef struct {
    gsize start[EXAMPLE_CHUNKS], end[EXAMPLE_CHUNKS];
} ExampleLayout;

ExampleLayout example_write(const char *path, TofMcapCompression compression);

/* Returns FALSE if the frame cannot be read, and aborts if it is read wrongly. */
gboolean example_read_frame(TofMcapReader *reader, guint n, GError **error);

/* Opens a file that has to open. */
TofMcapReader *example_open(const char *path);

/* Puts the bytes in a file at `path`, and opens that. */
TofMcapReader *example_open_bytes(const char *path, gconstpointer bytes, gsize size);
