/* Where the window puts recordings and snapshots. */
#pragma once

#include <glib.h>

/* The user's Videos folder, or else the home folder. */
const char *tof_recording_folder(void);

/* A path in that folder that no file has yet, such as "MODEL-2024-05-17-143012.mcap". */
char *tof_recording_path_new(const char *model, const char *extension);
