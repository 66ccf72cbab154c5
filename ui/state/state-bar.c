#include "state-bar.h"

#include <glib/gi18n.h>

#include "widget-utils.h"

struct _TofStateBar {
    GtkBox parent;

    GtkBox *buttons;
    GtkLabel *light;

    TofWorkbench bench;
};

G_DEFINE_FINAL_TYPE(TofStateBar, tof_state_bar, GTK_TYPE_BOX)

/* Such as "Power down" for "power_down". */
static char *make_title(const TofState *state)
{
    char *title = g_strdelimit(g_strdup(state->name), "_", ' ');

    title[0] = g_ascii_toupper(title[0]);
    return title;
}

static void follow(TofStateBar *self)
{
    const TofSessionStatus status = tof_workbench_get_status(&self->bench);
    GtkWidget *button = gtk_widget_get_first_child(GTK_WIDGET(self->buttons));

    for (guint i = 0; button; button = gtk_widget_get_next_sibling(button), i++) {
        const gboolean is_present = i == status.state && !status.unplugged;
        const gboolean is_legal = (status.states[status.state].moves & 1u << i) != 0;

        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), is_present);
        gtk_widget_set_sensitive(button,
                                 is_present || (is_legal && !status.unplugged && !status.busy));
    }
    tof_label_update(self->light, "%s",
                     status.unplugged  ? _("Light unknown")
                     : status.light_on ? _("Light on")
                                       : _("Light off"));
    tof_set_css_class(self->light, "lit", status.light_on);
}

/* A button lights up only once the camera is there. */
static void on_clicked(TofStateBar *self, GtkWidget *button)
{
    tof_session_set_state(self->bench.session, gtk_widget_get_name(button), tof_notify_of_failure,
                          g_object_ref(self));
    follow(self);
}

static void add_button(TofStateBar *self, const TofState *state)
{
    g_autofree char *title = make_title(state);
    g_autofree char *spoken = g_strdup_printf(_("State %s"), title);
    GtkWidget *button =
        g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", title, "name", state->name, NULL);

    tof_set_accessible_label(button, spoken);
    g_signal_connect_data(button, "clicked", G_CALLBACK(on_clicked), self, NULL,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    gtk_box_append(self->buttons, button);
}

void tof_state_bar_set_workbench(TofStateBar *self, const TofWorkbench *bench)
{
    const TofState *states = bench ? tof_workbench_get_status(bench).states : NULL;

    tof_workbench_set(&self->bench, states ? bench : NULL, self);
    gtk_widget_set_visible(GTK_WIDGET(self), states != NULL);
    if (!states)
        return;

    tof_box_empty(self->buttons);
    for (const TofState *state = states; state->name; state++)
        add_button(self, state);
    g_signal_connect_swapped(bench->session, "changed", G_CALLBACK(follow), self);
    follow(self);
}

static void tof_state_bar_class_init(TofStateBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "state/state-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, TofStateBar, buttons);
    gtk_widget_class_bind_template_child(widget_class, TofStateBar, light);
}

static void tof_state_bar_init(TofStateBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
