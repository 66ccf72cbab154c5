/* Saves, loads and compares profiles on a session's thread, and tells the user of the outcome in
 * the widget's window. `name` is a path or the name of a shipped profile. */
#pragma once

#include "workbench.h"

void tof_save_profile(GtkWidget *widget, const TofWorkbench *bench, const char *path);

/* As one edit, which can be undone. */
void tof_load_profile(GtkWidget *widget, const TofWorkbench *bench, const char *name);

void tof_compare_profile(GtkWidget *widget, const TofWorkbench *bench, const char *name);
