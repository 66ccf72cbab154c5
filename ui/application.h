/* The desktop's side of Tofscope: its styles, shortcuts, signals and windows. */
#pragma once

#include <adwaita.h>

#include "session.h"

#define TOF_APPLICATION_ID "io.github.tofscope.Tofscope"

/* Takes over an open session and shows it, until every window is closed or SIGINT, SIGTERM or
 * SIGHUP arrives, and returns the exit status once every recording is finished. GTK must have found
 * a display.
 *
 * Whenever the user opens `preset_source` from the window, it gets `preset_assignments`. */
int tof_application_run(TofSession *session, const char *preset_source,
                        const char *const *preset_assignments);
