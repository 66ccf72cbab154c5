/* Where the window puts recordings and snapshots. For the main thread. */
#pragma once

#include <glib.h>

/* The folder that the user chose, while it is there. Else the Videos folder, or the home folder, or
 * in a sandbox, which has neither, the application's own. */
const char *tof_recording_folder(void);

/* Is remembered for later runs. */
void tof_recording_folder_set(const char *path);

/* A path in that folder that no file has yet, such as "MODEL-2024-05-17-143012.mcap". */
char *tof_recording_path_new(const char *model, const char *extension);
