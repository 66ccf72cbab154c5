#include "banner.h"

#include <glib/gi18n.h>

#include "widget-utils.h"

struct _TofBanner {
    GtkBox parent;

    GtkLabel *text;
    GtkWidget *recover;

    TofWorkbench bench;
    char *opening;
};

G_DEFINE_FINAL_TYPE(TofBanner, tof_banner, GTK_TYPE_BOX)

static void follow(TofBanner *self)
{
    const TofSessionStatus status =
        self->bench.session ? tof_workbench_get_status(&self->bench) : (TofSessionStatus){0};

    if (self->opening)
        tof_label_update(self->text, _("Opening %s…"), self->opening);
    else if (status.unplugged)
        tof_label_update(self->text, "%s",
                         _("The camera is disconnected. Plug it back in, and it will go on with "
                           "the same settings."));
    else if (status.fault)
        tof_label_update(self->text, _("The camera has stopped: %s"), status.fault);
    gtk_widget_set_visible(self->recover, !self->opening && !status.unplugged && status.fault);
    gtk_widget_set_visible(GTK_WIDGET(self), self->opening || status.unplugged || status.fault);
    tof_set_css_class(self, "alarm", !self->opening);
}

/* Takes the first way out of the error state, and then starts. */
static gboolean run_recovery(const TofJob *job, gpointer unused, GError **error)
{
    TofSource *source = job->source;
    const int way_out = g_bit_nth_lsf(tof_camera_get_state(source->camera)->moves, -1);

    return (way_out < 0 ||
            source->ops->set_state(source, source->driver->states[way_out].name, error)) &&
           source->ops->start(source, error);
}

static void recover(TofBanner *self)
{
    tof_session_run(self->bench.session, run_recovery, NULL, tof_notify_of_failure,
                    g_object_ref(self));
}

void tof_banner_set_workbench(TofBanner *self, const TofWorkbench *bench)
{
    if (tof_workbench_set(&self->bench, bench, self))
        g_signal_connect_swapped(bench->session, "changed", G_CALLBACK(follow), self);
    follow(self);
}

void tof_banner_set_opening(TofBanner *self, const char *source)
{
    g_free(self->opening);
    self->opening = source ? g_filename_display_name(source) : NULL;
    follow(self);
}

static void tof_banner_class_init(TofBannerClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "state/banner.ui");
    gtk_widget_class_bind_template_child(widget_class, TofBanner, text);
    gtk_widget_class_bind_template_child(widget_class, TofBanner, recover);
    gtk_widget_class_bind_template_callback(widget_class, recover);
}

static void tof_banner_init(TofBanner *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
