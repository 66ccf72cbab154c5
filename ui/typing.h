/* Tells what the user is typing in an entry from the value that the program shows there. */
#pragma once

#include <gtk/gtk.h>

/* Shows a setting's value, or keeps it for later while the user types. */
void tof_entry_show_value(GtkEditable *entry, const char *text);

void tof_entry_forget_typing(GtkEditable *entry);

/* Takes "undo" or "redo", and returns whether the entry with the focus had the first claim to it.
 * An entry of a setting has that only while it holds typing. */
gboolean tof_typing_take_edit(GtkWindow *window, const char *verb);
