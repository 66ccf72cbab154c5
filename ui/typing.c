#include "typing.h"

#define VALUE_KEY "tof-shown-value"

static const char *get_value(GtkEditable *entry)
{
    return g_object_get_data(G_OBJECT(entry), VALUE_KEY);
}

static gboolean holds_typing(GtkEditable *entry)
{
    return get_value(entry) && !g_str_equal(gtk_editable_get_text(entry), get_value(entry));
}

void tof_entry_show_value(GtkEditable *entry, const char *text)
{
    const gboolean is_typing = holds_typing(entry);

    g_object_set_data_full(G_OBJECT(entry), VALUE_KEY, g_strdup(text), g_free);
    if (!is_typing)
        tof_entry_forget_typing(entry);
}

void tof_entry_forget_typing(GtkEditable *entry)
{
    if (holds_typing(entry))
        gtk_editable_set_text(entry, get_value(entry));
}

gboolean tof_typing_take_edit(GtkWindow *window, const char *verb)
{
    GtkWidget *focus = gtk_window_get_focus(window);

    if (!GTK_IS_TEXT(focus))
        return FALSE;

    GtkWidget *entry = gtk_widget_get_ancestor(focus, GTK_TYPE_ENTRY);

    if (!entry || !get_value(GTK_EDITABLE(entry))) {
        g_autofree char *action = g_strconcat("text.", verb, NULL);

        gtk_widget_activate_action(focus, action, NULL);
        return TRUE;
    }
    if (!holds_typing(GTK_EDITABLE(entry)))
        return FALSE;
    if (g_str_equal(verb, "undo"))
        tof_entry_forget_typing(GTK_EDITABLE(entry));
    return TRUE;
}
