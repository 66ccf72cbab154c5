#include "panel-header.h"

#include <glib/gi18n.h>

#include "scale-editor.h"
#include "widget-utils.h"

struct _TofPanelHeader {
    GtkBox parent;

    GtkLabel *title, *note;
    GtkWidget *scale_button, *alone_button;
    TofScaleEditor *editor;

    gboolean is_alone;
};

G_DEFINE_FINAL_TYPE(TofPanelHeader, tof_panel_header, GTK_TYPE_BOX)

static void name_buttons(TofPanelHeader *self)
{
    const char *title = gtk_label_get_text(self->title);
    g_autofree char *scale = g_strdup_printf(_("%s range and colour map"), title);
    g_autofree char *alone = self->is_alone ? g_strdup(_("Show side by side"))
                                            : g_strdup_printf(_("Show %s alone"), title);

    tof_set_accessible_label(self->scale_button, scale);
    gtk_widget_set_tooltip_text(self->scale_button, scale);
    gtk_button_set_icon_name(GTK_BUTTON(self->alone_button),
                             self->is_alone ? "view-restore-symbolic" : "view-fullscreen-symbolic");
    tof_set_accessible_label(self->alone_button, alone);
    gtk_widget_set_tooltip_text(self->alone_button, alone);
}

void tof_panel_header_show(TofPanelHeader *self, TofViewId view, const char *title,
                           TofViewLayer *scaled)
{
    gtk_widget_set_visible(self->scale_button, scaled != NULL);
    if (scaled)
        tof_scale_editor_show(self->editor, scaled);
    if (g_str_equal(title, gtk_label_get_text(self->title)))
        return;
    gtk_label_set_text(self->title, title);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(self->alone_button), "s", tof_view_name(view));
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->alone_button), "views.show-alone");
    name_buttons(self);
}

void tof_panel_header_set_note(TofPanelHeader *self, const char *note)
{
    tof_label_update(self->note, "%s", note);
}

void tof_panel_header_set_alone(TofPanelHeader *self, gboolean is_alone)
{
    if (is_alone == self->is_alone)
        return;
    self->is_alone = is_alone;
    name_buttons(self);
}

static void tof_panel_header_class_init(TofPanelHeaderClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    g_type_ensure(TOF_TYPE_SCALE_EDITOR);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "views/panel-header.ui");
    gtk_widget_class_bind_template_child(widget_class, TofPanelHeader, title);
    gtk_widget_class_bind_template_child(widget_class, TofPanelHeader, note);
    gtk_widget_class_bind_template_child(widget_class, TofPanelHeader, scale_button);
    gtk_widget_class_bind_template_child(widget_class, TofPanelHeader, alone_button);
    gtk_widget_class_bind_template_child(widget_class, TofPanelHeader, editor);
}

static void tof_panel_header_init(TofPanelHeader *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
