/* A window: the start page, or one source and the actions on it.
 *
 *   win.open-source (ay)   switch to a source, named as on the command line
 *   win.choose-file        ask for a recording or a bridge description to open
 *   win.choose-folder      ask where recordings are to go
 *   win.close-source       go back to the start page
 *   win.notify (s)         show plain text as a toast
 *   win.toggle-running, win.toggle-recording, win.mark, win.step (i), win.snapshot, win.export,
 *   win.undo, win.redo, win.search, win.show-figures */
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

/* Starts the session, which is open or else NULL. The window closes each session that it is done
 * with, and keeps the application running until that is finished. `preset` outlives the window. */
TofWindow *tof_window_new(GtkApplication *application, TofSession *session,
                          const TofSourcePreset *preset);
