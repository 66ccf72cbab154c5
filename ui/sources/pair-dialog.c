#include "pair-dialog.h"

#include <glib/gi18n.h>
#include <string.h>

#include "bridges/attached.h"
#include "bridges/catalogue.h"
#include "dialog.h"
#include "output-file.h"
#include "virtual/virtual-bridge.h"
#include "widget-utils.h"
#include "workbench.h"

#define TOF_TYPE_PAIR_DIALOG (tof_pair_dialog_get_type())
G_DECLARE_FINAL_TYPE(TofPairDialog, tof_pair_dialog, TOF, PAIR_DIALOG, TofDialog)

struct _TofPairDialog {
    TofDialog parent;

    GtkDropDown *camera, *video, *adapter;
    GtkWidget *window;

    TofAttachedMonitor *monitor;
    GPtrArray *devices; /* TofAttached */
};

G_DEFINE_FINAL_TYPE(TofPairDialog, tof_pair_dialog, TOF_TYPE_DIALOG)

/* Returns whether there is any. */
static gboolean offer(TofPairDialog *self, GtkDropDown *list, TofAttachedKind kind)
{
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);

    for (guint i = 0; i < self->devices->len; i++) {
        const TofAttached *device = self->devices->pdata[i];
        g_autofree char *title = g_strdup_printf("%s (%s)", device->title, device->name);

        if (device->kind == kind)
            gtk_string_list_take(titles, g_utf8_make_valid(title, -1));
    }

    const gboolean has_any = g_list_model_get_n_items(G_LIST_MODEL(titles)) > 0;

    if (!has_any)
        gtk_string_list_append(titles, _("None is attached"));
    gtk_drop_down_set_model(list, G_LIST_MODEL(titles));
    gtk_widget_set_sensitive(GTK_WIDGET(list), has_any);
    return has_any;
}

static void list_devices(gpointer user_data)
{
    TofPairDialog *self = user_data;
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);

    g_clear_pointer(&self->devices, g_ptr_array_unref);
    self->devices = tof_attached_list(warnings);

    const gboolean has_video = offer(self, self->video, TOF_ATTACHED_VIDEO);
    const gboolean has_adapter = offer(self, self->adapter, TOF_ATTACHED_ADAPTER);

    tof_dialog_set_acceptable(TOF_DIALOG(self), has_video && has_adapter);
}

/* The devices are in the order of their kinds. */
static const TofPart *get_chosen(TofPairDialog *self, GtkDropDown *list, TofAttachedKind kind)
{
    TofAttached *const *device = (TofAttached *const *)self->devices->pdata;

    while ((*device)->kind != kind)
        device++;
    return &device[gtk_drop_down_get_selected(list)]->part;
}

static char *make_free_path(const char *model)
{
    g_autofree char *folder = tof_catalogue_get_folder();
    char *path = g_strdup_printf("%s/%s.yaml", folder, model);

    g_mkdir_with_parents(folder, 0700);
    for (int copy = 2; g_file_test(path, G_FILE_TEST_EXISTS); copy++) {
        g_free(path);
        path = g_strdup_printf("%s/%s-%d.yaml", folder, model, copy);
    }
    return path;
}

static void on_answered(TofPairDialog *self, gboolean accepted)
{
    if (!accepted)
        return;

    const char *model = tof_virtual_models()[gtk_drop_down_get_selected(self->camera)];
    g_autoptr(TofDescription) description = tof_description_new(
        tof_wiring_find(model, NULL), get_chosen(self, self->video, TOF_ATTACHED_VIDEO),
        get_chosen(self, self->adapter, TOF_ATTACHED_ADAPTER));
    g_autofree char *text = tof_description_to_yaml(description), *path = make_free_path(model);
    g_autoptr(GError) error = NULL;
    g_autoptr(TofOutput) output = tof_output_new(path, TOF_OUTPUT_WHOLE, FALSE, &error);

    if (!output || !tof_output_write(output, text, strlen(text), &error) ||
        !tof_output_commit(output, &error)) {
        tof_notify(self->window, "%s", error->message);
        return;
    }
    tof_notify(self->window, _("The pairing is kept in %s"), path);
    gtk_widget_activate_action(self->window, "win.open-source", "^ay", path);
}

void tof_pair_dialog_show(GtkWindow *parent)
{
    TofPairDialog *self = g_object_new(TOF_TYPE_PAIR_DIALOG, "transient-for", parent, NULL);
    g_autoptr(GtkStringList) cameras = gtk_string_list_new(NULL);

    for (const char *const *model = tof_virtual_models(); *model; model++)
        gtk_string_list_append(cameras, tof_driver_get_map(tof_driver_find(*model, NULL))->title);
    gtk_drop_down_set_model(self->camera, G_LIST_MODEL(cameras));
    self->window = GTK_WIDGET(parent);
    self->monitor = tof_attached_monitor_new(list_devices, self);
    list_devices(self);
    g_signal_connect(self, "answered", G_CALLBACK(on_answered), NULL);
    gtk_window_present(GTK_WINDOW(self));
}

static void dispose(GObject *object)
{
    TofPairDialog *self = TOF_PAIR_DIALOG(object);

    g_clear_pointer(&self->monitor, tof_attached_monitor_free);
    g_clear_pointer(&self->devices, g_ptr_array_unref);
    G_OBJECT_CLASS(tof_pair_dialog_parent_class)->dispose(object);
}

static void tof_pair_dialog_class_init(TofPairDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "sources/pair-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, TofPairDialog, camera);
    gtk_widget_class_bind_template_child(widget_class, TofPairDialog, video);
    gtk_widget_class_bind_template_child(widget_class, TofPairDialog, adapter);
}

static void tof_pair_dialog_init(TofPairDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    tof_label_drop_downs(self);
}
