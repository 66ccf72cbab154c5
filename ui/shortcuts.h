/* The keyboard shortcuts, and the window that lists them. */
#pragma once

#include <adwaita.h>

void tof_shortcuts_install(GtkApplication *application);
void tof_shortcuts_show(GtkWindow *parent);
