/* What the window remembers between runs: its layout, the recent sources and the folder for
 * recordings, in a key file under the user's configuration folder. A file that is missing or makes
 * no sense remembers nothing. */
#pragma once

#include <glib.h>

GKeyFile *tof_memory_load(void);

/* Leaves a file of a newer version alone. A failure goes to standard error. */
void tof_memory_save(GKeyFile *memory);

/* Newest first. */
GStrv tof_memory_list_recent(void);
void tof_memory_add_recent(const char *source);
