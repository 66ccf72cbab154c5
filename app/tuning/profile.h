/* Camera and host settings, kept in a file. */
#pragma once

#include "source.h"

/* Adds what the profile of that name or path sets on this source. */
gboolean tof_profile_add_changes(const char *name, TofSource *source, TofChanges *changes,
                                 GError **error);
