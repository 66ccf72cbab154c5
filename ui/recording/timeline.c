#include "timeline.h"

#include <math.h>
#include <string.h>

#include "event-ticks.h"
#include "widget-utils.h"
#include "workbench.h"

struct _TofTimeline {
    GtkBox parent;

    GtkRange *slider;
    TofEventTicks *ticks;
    GtkLabel *counter;
    GtkDropDown *speed;
    GtkToggleButton *loop;

    TofSession *session;
    gboolean following; /* the slider is being moved by the replay, not by the user */
    gboolean seeking;   /* one seek is under way at a time, and then the newest follows */
    guint64 sought;
};

G_DEFINE_FINAL_TYPE(TofTimeline, tof_timeline, GTK_TYPE_BOX)

static guint64 slider_frame(TofTimeline *self)
{
    return llround(gtk_range_get_value(self->slider));
}

static void follow(TofTimeline *self)
{
    TofSessionStatus status;

    tof_session_get_status(self->session, &status);
    gtk_widget_set_visible(GTK_WIDGET(self), status.n_frames > 1);
    if (status.n_frames <= 1)
        return;

    g_autofree char *total = g_strdup_printf("%" G_GUINT64_FORMAT, status.n_frames);

    /* Wide enough for the last frame, so that nothing shifts as digits are added. */
    gtk_label_set_width_chars(self->counter, 2 * (int)strlen(total) + 2);
    tof_label_update(self->counter, "%" G_GUINT64_FORMAT " / %s", status.position + 1, total);

    if (tof_range_is_dragged(self->slider) || self->seeking)
        return;
    self->following = TRUE;
    gtk_range_set_range(self->slider, 0, (double)status.n_frames - 1);
    gtk_range_set_value(self->slider, (double)status.position);
    self->following = FALSE;
}

static void on_slider_moved(TofTimeline *self);

static void on_sought(GObject *session, GAsyncResult *result, gpointer user_data)
{
    g_autoptr(TofTimeline) self = user_data;
    g_autoptr(GError) error = NULL;

    if (TOF_SESSION(session) != self->session)
        return;
    if (!tof_session_finish(self->session, result, &error))
        tof_notify(self, "%s", error->message);

    self->seeking = FALSE;
    if (slider_frame(self) != self->sought)
        on_slider_moved(self);
    follow(self);
}

static void on_slider_moved(TofTimeline *self)
{
    if (self->following || self->seeking || !self->session)
        return;
    self->seeking = TRUE;
    self->sought = slider_frame(self);
    tof_session_seek(self->session, self->sought, on_sought, g_object_ref(self));
}

/* A camera refuses it, which nobody needs to hear. */
static void send_playback(TofTimeline *self)
{
    if (!self->session)
        return;

    GtkStringObject *speed = gtk_drop_down_get_selected_item(self->speed);

    tof_session_set_playback(self->session,
                             g_ascii_strtod(gtk_string_object_get_string(speed), NULL),
                             gtk_toggle_button_get_active(self->loop), NULL, NULL);
}

void tof_timeline_set_session(TofTimeline *self, TofSession *session)
{
    TofSessionStatus status = {0};

    if (self->session)
        g_signal_handlers_disconnect_by_data(self->session, self);
    g_set_object(&self->session, session);
    self->seeking = FALSE;
    if (session)
        tof_session_get_status(session, &status);
    tof_event_ticks_load(self->ticks, status.is_replay ? tof_session_get_name(session) : NULL,
                         status.n_frames);
    if (!session)
        return;

    g_signal_connect_swapped(session, "frame", G_CALLBACK(follow), self);
    g_signal_connect_swapped(session, "changed", G_CALLBACK(follow), self);
    send_playback(self);
    follow(self);
}

static void tof_timeline_class_init(TofTimelineClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    g_type_ensure(TOF_TYPE_EVENT_TICKS);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "recording/timeline.ui");
    gtk_widget_class_bind_template_child(widget_class, TofTimeline, slider);
    gtk_widget_class_bind_template_child(widget_class, TofTimeline, counter);
    gtk_widget_class_bind_template_child(widget_class, TofTimeline, ticks);
    gtk_widget_class_bind_template_child(widget_class, TofTimeline, speed);
    gtk_widget_class_bind_template_child(widget_class, TofTimeline, loop);
    gtk_widget_class_bind_template_callback(widget_class, on_slider_moved);
    gtk_widget_class_bind_template_callback(widget_class, send_playback);
}

static void tof_timeline_init(TofTimeline *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    tof_label_drop_downs(self);
}
