/* The desktop's side of Tofscope: its shortcuts, signals and windows. */
#pragma once

#include <adwaita.h>

#include "session.h"

/* Takes over an open session and shows it, until every window is closed or SIGINT, SIGTERM or
 * SIGHUP arrives, and returns the exit status once every recording is finished. GTK must have found
 * a display. Without a session it shows the start page, and from there opens `source`, if given.
 *
 * Whenever the user opens `preset_source` from the window, it gets `preset_assignments`. */
int tof_application_run(TofSession *session, const char *source, const char *preset_source,
                        const char *const *preset_assignments);
