/* The one reader for files that people write, however their editor saved them. */
#pragma once

#include <glib.h>

#define TOF_MAX_TEXT_MIB 4

/* Returns UTF-8 with plain line feeds. Takes UTF-8 and UTF-16, with or without a byte-order mark,
 * and anything else as Windows-1252. Fails with TOF_ERROR_FILE or TOF_ERROR_FORMAT. */
char *tof_text_file_read(const char *path, GError **error);
