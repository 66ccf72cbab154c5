/* Small things that several widgets need and GTK lacks. */
#pragma once

#include <gtk/gtk.h>

/* Sets plain text. Where it is unchanged, spares the window a new layout, which matters for
 * figures that are set with every frame. */
void tof_label_update(GtkLabel *label, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Sets the name that a screen reader speaks. */
void tof_set_accessible_label(gpointer widget, const char *label);

void tof_set_css_class(gpointer widget, const char *name, gboolean present);

/* The keyboard's focus lands on a button inside a drop-down. This gives that the drop-down's name,
 * for each one within the widget. */
void tof_label_drop_downs(gpointer widget);

/* GTK does not tell an entry that it has lost the focus when it turns insensitive, and then warns.
 */
void tof_set_sensitive(gpointer widget, gboolean sensitive);

void tof_box_empty(GtkBox *box);

/* Whether the user holds the knob. "notify::css-classes" follows a change. */
gboolean tof_range_is_dragged(GtkRange *range);
