/* What is different inside a Flatpak. Any thread may call these. */
#pragma once

#include <glib.h>

gboolean tof_is_sandboxed(void);

/* Whether the folder exists only in the sandbox, so that a file there would vanish with it. That is
 * true of the home folder and /tmp, unless the user has shared them. */
gboolean tof_sandbox_would_lose(const char *folder);
