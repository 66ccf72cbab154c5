#include "view-toolbar.h"

#include "view-choices.h"

struct _TofViewToolbar {
    GtkBox parent;

    GtkBox *planes;
    GtkButton *buttons[TOF_MAX_PLANES];
};

G_DEFINE_FINAL_TYPE(TofViewToolbar, tof_view_toolbar, GTK_TYPE_BOX)

void tof_view_toolbar_offer_planes(TofViewToolbar *self, const TofRawFrame *frame)
{
    for (guint i = 0; i < TOF_MAX_PLANES; i++) {
        GtkButton *button = self->buttons[i];
        const char *name = i < frame->n_planes ? frame->planes[i].name : NULL;

        gtk_widget_set_visible(GTK_WIDGET(button), name != NULL);
        if (name && g_strcmp0(name, gtk_button_get_label(button)) != 0)
            gtk_button_set_label(button, name);
    }
}

static void tof_view_toolbar_class_init(TofViewToolbarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "views/view-toolbar.ui");
    gtk_widget_class_bind_template_child(widget_class, TofViewToolbar, planes);
}

/* Not check buttons, whose actions GTK 4.8 does not run from the keyboard. */
static void tof_view_toolbar_init(TofViewToolbar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (guint i = 0; i < TOF_MAX_PLANES; i++) {
        g_autofree char *action = g_strconcat("views.show-", tof_view_name(TOF_VIEW_RAW + i), NULL);

        self->buttons[i] =
            g_object_new(GTK_TYPE_TOGGLE_BUTTON, "action-name", action, "visible", FALSE, NULL);
        gtk_box_append(self->planes, GTK_WIDGET(self->buttons[i]));
    }
}
