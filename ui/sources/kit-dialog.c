#include "kit-dialog.h"

#include <glib/gi18n.h>

#include "dialog.h"
#include "widget-utils.h"

#define TOF_TYPE_KIT_DIALOG (tof_kit_dialog_get_type())
G_DECLARE_FINAL_TYPE(TofKitDialog, tof_kit_dialog, TOF, KIT_DIALOG, TofDialog)

/* The addresses are only hints: nothing is contacted that the user has not typed. */
static const struct {
    const char *prefix, *hint;
} kits[] = {
    {"evalkit:", N_("Such as 192.168.7.2")},
    {"tofcam:", N_("Such as 10.10.31.180 or /dev/ttyACM0")},
};

struct _TofKitDialog {
    TofDialog parent;

    GtkDropDown *kit;
    GtkEntry *address;
    GtkWidget *window;
};

G_DEFINE_FINAL_TYPE(TofKitDialog, tof_kit_dialog, TOF_TYPE_DIALOG)

static char *dup_address(TofKitDialog *self)
{
    return g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->address))));
}

static void follow(TofKitDialog *self)
{
    g_autofree char *address = dup_address(self);

    gtk_entry_set_placeholder_text(self->address,
                                   _(kits[gtk_drop_down_get_selected(self->kit)].hint));
    tof_dialog_set_acceptable(TOF_DIALOG(self), *address != '\0');
}

static void on_answered(TofKitDialog *self, gboolean accepted)
{
    if (!accepted)
        return;

    g_autofree char *address = dup_address(self);
    g_autofree char *source =
        g_strconcat(kits[gtk_drop_down_get_selected(self->kit)].prefix, address, NULL);

    gtk_widget_activate_action(self->window, "win.open-source", "^ay", source);
}

void tof_kit_dialog_show(GtkWindow *parent)
{
    TofKitDialog *self = g_object_new(TOF_TYPE_KIT_DIALOG, "transient-for", parent, NULL);

    self->window = GTK_WIDGET(parent);
    g_signal_connect_swapped(self->kit, "notify::selected", G_CALLBACK(follow), self);
    g_signal_connect_swapped(self->address, "changed", G_CALLBACK(follow), self);
    g_signal_connect(self, "answered", G_CALLBACK(on_answered), NULL);
    follow(self);
    gtk_window_present(GTK_WINDOW(self));
    gtk_widget_grab_focus(GTK_WIDGET(self->address));
}

static void tof_kit_dialog_class_init(TofKitDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "sources/kit-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, TofKitDialog, kit);
    gtk_widget_class_bind_template_child(widget_class, TofKitDialog, address);
}

static void tof_kit_dialog_init(TofKitDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    tof_label_drop_downs(self);
}
