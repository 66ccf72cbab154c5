/* The window: one source at a time, and the actions on it.
 *
 *   win.toggle-running     start or stop; play or pause
 *   win.toggle-recording   record into a new file, or finish it
 *   win.choose-recording   ask for a recording to open
 *   win.open-source (ay)   switch to a source, named as on the command line
 *   win.reset-view         fit the cloud's view to its points */
#pragma once

#include <adwaita.h>

#include "session.h"

#define TOF_TYPE_WINDOW (tof_window_get_type())
G_DECLARE_FINAL_TYPE(TofWindow, tof_window, TOF, WINDOW, AdwApplicationWindow)

/* What to set whenever the window opens one particular source. */
typedef struct {
    const char *source;
    const char *const *assignments;
} TofSourcePreset;

/* Starts the session, which must be open. The window closes each session that it is done with, and
 * keeps the application running until that is finished. `preset` must outlive the window. */
TofWindow *tof_window_new(GtkApplication *application, TofSession *session,
                          const TofSourcePreset *preset);
