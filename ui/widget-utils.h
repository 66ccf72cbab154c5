/* Small things that several widgets need and GTK lacks. */
#pragma once

#include <gtk/gtk.h>

/* Sets plain text. Where it is unchanged, spares the window a new layout, which matters for
 * figures that are set with every frame. */
void tof_label_update(GtkLabel *label, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Sets the name that a screen reader speaks. */
void tof_set_accessible_label(gpointer widget, const char *label);

void tof_set_css_class(gpointer widget, const char *name, gboolean present);

void tof_box_empty(GtkBox *box);

/* Whether the user holds the knob. "notify::css-classes" follows a change. */
gboolean tof_range_is_dragged(GtkRange *range);
