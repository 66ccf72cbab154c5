#include "dialog.h"

enum {
    BODY = 1,
    EXTRA_CHILD,
    ACCEPT_LABEL,
    CANCEL_LABEL
};

typedef struct {
    GtkWidget *accept, *cancel, *body;
    GtkBox *column;
    gboolean accepted;
} TofDialogPrivate;

static guint answered_signal;

G_DEFINE_TYPE_WITH_PRIVATE(TofDialog, tof_dialog, ADW_TYPE_WINDOW)

void tof_dialog_set_acceptable(TofDialog *self, gboolean acceptable)
{
    const TofDialogPrivate *priv = tof_dialog_get_instance_private(self);

    gtk_widget_set_sensitive(priv->accept, acceptable);
}

void tof_dialog_set_destructive(TofDialog *self)
{
    const TofDialogPrivate *priv = tof_dialog_get_instance_private(self);

    gtk_widget_remove_css_class(priv->accept, "suggested-action");
    gtk_widget_add_css_class(priv->accept, "destructive-action");
    gtk_window_set_default_widget(GTK_WINDOW(self), priv->cancel);
    gtk_window_set_focus(GTK_WINDOW(self), priv->cancel);
}

static void on_accept_clicked(TofDialog *self)
{
    TofDialogPrivate *priv = tof_dialog_get_instance_private(self);

    priv->accepted = TRUE;
    gtk_window_close(GTK_WINDOW(self));
}

static gboolean close_request(GtkWindow *window)
{
    const TofDialogPrivate *priv = tof_dialog_get_instance_private(TOF_DIALOG(window));

    g_signal_emit(window, answered_signal, 0, priv->accepted);
    return GTK_WINDOW_CLASS(tof_dialog_parent_class)->close_request(window);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    const TofDialogPrivate *priv = tof_dialog_get_instance_private(TOF_DIALOG(object));

    if (id == EXTRA_CHILD) {
        gtk_box_append(priv->column, g_value_get_object(value));
        return;
    }

    GtkWidget *widget = id == BODY ? priv->body : id == ACCEPT_LABEL ? priv->accept : priv->cancel;

    g_object_set(widget, "label", g_value_get_string(value), "visible", TRUE, NULL);
}

static void add_text_property(GObjectClass *class, guint id, const char *name)
{
    g_object_class_install_property(class, id,
                                    g_param_spec_string(name, NULL, NULL, NULL, G_PARAM_WRITABLE));
}

static void tof_dialog_class_init(TofDialogClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    object_class->set_property = set_property;
    GTK_WINDOW_CLASS(class)->close_request = close_request;
    add_text_property(object_class, BODY, "body");
    add_text_property(object_class, ACCEPT_LABEL, "accept-label");
    add_text_property(object_class, CANCEL_LABEL, "cancel-label");
    g_object_class_install_property(
        object_class, EXTRA_CHILD,
        g_param_spec_object("extra-child", NULL, NULL, GTK_TYPE_WIDGET, G_PARAM_WRITABLE));
    answered_signal = g_signal_new("answered", TOF_TYPE_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 1, G_TYPE_BOOLEAN);

    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_DIALOG);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "dialog.ui");
    gtk_widget_class_bind_template_child_private(widget_class, TofDialog, accept);
    gtk_widget_class_bind_template_child_private(widget_class, TofDialog, cancel);
    gtk_widget_class_bind_template_child_private(widget_class, TofDialog, body);
    gtk_widget_class_bind_template_child_private(widget_class, TofDialog, column);
    gtk_widget_class_bind_template_callback(widget_class, on_accept_clicked);
}

static void tof_dialog_init(TofDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
