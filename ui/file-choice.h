/* Asks for a file's name, through the desktop's portal where there is one. */
#pragma once

#include <gtk/gtk.h>

/* Is not called if the user cancels, or if the widget has left its window by then. */
typedef void (*TofFileChosen)(GtkWidget *widget, const char *path);

void tof_choose_file_to_open(GtkWidget *widget, const char *title, TofFileChosen chosen);
void tof_choose_folder(GtkWidget *widget, const char *title, TofFileChosen chosen);

/* The user has agreed to replace any file of the chosen name. */
void tof_choose_file_to_save(GtkWidget *widget, const char *title, const char *suggested_name,
                             TofFileChosen chosen);
