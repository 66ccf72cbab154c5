/* What the window's parts work on. Each part keeps one of these, and is told when it changes. */
#pragma once

#include "edits.h"
#include "views.h"

typedef struct {
    TofSession *session; /* open */
    TofEdits *edits;
    TofViews *views;
} TofWorkbench;

/* Disconnects `listener` from what `held` has, and takes references to `given`, which may be NULL.
 * Returns whether there is a session now. */
gboolean tof_workbench_set(TofWorkbench *held, const TofWorkbench *given, gpointer listener);

TofSessionStatus tof_workbench_get_status(const TofWorkbench *bench);

/* Shows plain text as a toast in the widget's window, or once that is closed on standard error. */
void tof_notify(gpointer widget, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The callback of a request whose outcome matters only if it fails. Its user data is a reference to
 * a widget. */
void tof_notify_of_failure(GObject *session, GAsyncResult *result, gpointer widget);
