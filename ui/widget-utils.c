#include "widget-utils.h"

void tof_label_update(GtkLabel *label, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    if (!g_str_equal(text, gtk_label_get_text(label)))
        gtk_label_set_text(label, text);
}

/* From GTK 4.12 on, a button or a list is labelled by the text that it shows, and that would win.
 */
void tof_set_accessible_label(gpointer widget, const char *label)
{
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                   -1);
}

void tof_set_css_class(gpointer widget, const char *name, gboolean present)
{
    if (present)
        gtk_widget_add_css_class(widget, name);
    else
        gtk_widget_remove_css_class(widget, name);
}

void tof_label_drop_downs(gpointer widget)
{
    GtkWidget *child = gtk_widget_get_first_child(widget);

    if (GTK_IS_DROP_DOWN(widget)) {
        gtk_accessible_reset_relation(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
        gtk_accessible_update_relation(GTK_ACCESSIBLE(child), GTK_ACCESSIBLE_RELATION_LABELLED_BY,
                                       widget, NULL, -1);
        return;
    }
    for (; child; child = gtk_widget_get_next_sibling(child))
        tof_label_drop_downs(child);
}

void tof_set_sensitive(gpointer widget, gboolean sensitive)
{
    GtkRoot *root = gtk_widget_get_root(widget);
    GtkWidget *focus = root ? gtk_root_get_focus(root) : NULL;

    if (!sensitive && focus && gtk_widget_is_ancestor(focus, widget))
        gtk_root_set_focus(root, NULL);
    gtk_widget_set_sensitive(widget, sensitive);
}

void tof_box_empty(GtkBox *box)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(box)));)
        gtk_box_remove(box, child);
}

/* The active state would not do: it sticks when a dialog opens in mid-drag. */
gboolean tof_range_is_dragged(GtkRange *range)
{
    return gtk_widget_has_css_class(GTK_WIDGET(range), "dragging");
}
