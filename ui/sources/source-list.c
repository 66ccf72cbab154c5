#include "source-list.h"

#include <glib/gi18n.h>

#include "bridges/attached.h"
#include "driver.h"
#include "kit-dialog.h"
#include "pair-dialog.h"
#include "virtual/virtual-bridge.h"
#include "widget-utils.h"
#include "window-memory.h"

struct _TofSourceList {
    GtkBox parent;

    GtkBox *attached, *simulated, *recent;
    GtkWidget *recent_heading;
    GtkLabel *note;

    TofAttachedMonitor *monitor;
};

G_DEFINE_FINAL_TYPE(TofSourceList, tof_source_list, GTK_TYPE_BOX)

static void close_popover(TofSourceList *self)
{
    GtkWidget *popover = gtk_widget_get_ancestor(GTK_WIDGET(self), GTK_TYPE_POPOVER);

    if (popover)
        gtk_popover_popdown(GTK_POPOVER(popover));
}

static void add_button(TofSourceList *self, GtkWidget *row, GtkWidget *button, const char *name,
                       const char *action, const char *source)
{
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "^ay", source);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    gtk_widget_add_css_class(button, "flat");
    tof_set_accessible_label(button, name);
    g_signal_connect_data(button, "clicked", G_CALLBACK(close_popover), self, NULL,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    gtk_box_append(GTK_BOX(row), button);
}

static void add_source(TofSourceList *self, GtkBox *group, const char *source, const char *title,
                       const char *detail)
{
    g_autofree char *valid = g_utf8_make_valid(title, -1), *tip = g_utf8_make_valid(detail, -1);
    g_autofree char *apart = g_strdup_printf(_("Open %s in a New Window"), valid);
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", valid, "xalign", 0.0, "ellipsize",
                                    PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 30, NULL);

    add_button(
        self, row,
        g_object_new(GTK_TYPE_BUTTON, "child", label, "hexpand", TRUE, "tooltip-text", tip, NULL),
        valid, "win.open-source", source);
    add_button(self, row,
               g_object_new(GTK_TYPE_BUTTON, "icon-name", "window-new-symbolic", "tooltip-text",
                            _("Open in a New Window"), NULL),
               apart, "app.open-window", source);
    gtk_box_append(group, row);
}

static void list_attached(gpointer user_data)
{
    TofSourceList *self = user_data;
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) devices = tof_attached_list(notes);

    tof_box_empty(self->attached);
    for (guint i = 0; i < devices->len; i++) {
        const TofAttached *device = devices->pdata[i];

        if (device->kind != TOF_ATTACHED_CAMERA)
            continue;
        add_source(self, self->attached, device->name, device->title, device->name);
        if (device->missing)
            g_ptr_array_add(notes, g_strdup_printf(_("Plug in the %s for %s."), device->missing,
                                                   device->title));
    }
    if (!gtk_widget_get_first_child(GTK_WIDGET(self->attached)))
        g_ptr_array_insert(notes, 0, g_strdup(_("No camera is attached.")));
    g_ptr_array_add(notes, NULL);

    g_autofree char *text = g_strjoinv("\n", (char **)notes->pdata);
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    gtk_label_set_text(self->note, valid);
    gtk_widget_set_visible(GTK_WIDGET(self->note), *valid != '\0');
}

static void list_recent(TofSourceList *self)
{
    g_auto(GStrv) sources = tof_memory_list_recent();

    tof_box_empty(self->recent);
    for (char **source = sources; *source; source++) {
        const gboolean is_file = g_path_is_absolute(*source);
        g_autofree char *title = is_file ? g_filename_display_basename(*source) : g_strdup(*source);

        if (!is_file || g_file_test(*source, G_FILE_TEST_EXISTS))
            add_source(self, self->recent, *source, title, *source);
    }
    gtk_widget_set_visible(self->recent_heading,
                           gtk_widget_get_first_child(GTK_WIDGET(self->recent)) != NULL);
}

static void on_map(TofSourceList *self)
{
    self->monitor = tof_attached_monitor_new(list_attached, self);
    list_attached(self);
    list_recent(self);
}

static void on_unmap(TofSourceList *self)
{
    g_clear_pointer(&self->monitor, tof_attached_monitor_free);
}

static void ask_for_kit(TofSourceList *self)
{
    close_popover(self);
    tof_kit_dialog_show(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))));
}

static void ask_for_pair(TofSourceList *self)
{
    close_popover(self);
    tof_pair_dialog_show(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))));
}

static void tof_source_list_class_init(TofSourceListClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "sources/source-list.ui");
    gtk_widget_class_bind_template_child(widget_class, TofSourceList, attached);
    gtk_widget_class_bind_template_child(widget_class, TofSourceList, simulated);
    gtk_widget_class_bind_template_child(widget_class, TofSourceList, recent);
    gtk_widget_class_bind_template_child(widget_class, TofSourceList, recent_heading);
    gtk_widget_class_bind_template_child(widget_class, TofSourceList, note);
    gtk_widget_class_bind_template_callback(widget_class, on_map);
    gtk_widget_class_bind_template_callback(widget_class, on_unmap);
    gtk_widget_class_bind_template_callback(widget_class, ask_for_kit);
    gtk_widget_class_bind_template_callback(widget_class, ask_for_pair);
    gtk_widget_class_bind_template_callback(widget_class, close_popover);
}

static void tof_source_list_init(TofSourceList *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (const char *const *model = tof_virtual_models(); *model; model++) {
        g_autofree char *source = g_strconcat("virtual:", *model, NULL);
        g_autofree char *title = g_strdup_printf(
            _("Virtual %s"), tof_driver_get_map(tof_driver_find(*model, NULL))->title);

        add_source(self, self->simulated, source, title, source);
    }
}
