#include "status-line.h"

#include "widget-utils.h"

/* Figures that changed with every frame could not be read. */
#define REFRESH_MS 250
#define RATE_WINDOW_US G_USEC_PER_SEC

struct _TofStatusLine {
    GtkBox parent;

    GtkLabel *rate, *size, *valid, *saturated, *drops, *recording;

    TofSession *session;
    guint timer;

    /* Where the present count for the rate began. */
    gint64 counted_since_us;
    guint64 counted_from;
};

G_DEFINE_FINAL_TYPE(TofStatusLine, tof_status_line, GTK_TYPE_BOX)

static void show_rate(TofStatusLine *self, const TofSessionStatus *status)
{
    gint64 now = g_get_monotonic_time();
    gint64 elapsed = now - self->counted_since_us;

    if (!status->running) {
        tof_label_update(self->rate, "%s", status->is_replay ? "Paused" : "Stopped");
        self->counted_since_us = 0;
        return;
    }

    if (self->counted_since_us == 0)
        tof_label_update(self->rate, "%s", status->is_replay ? "Playing" : "Streaming");
    else if (elapsed >= RATE_WINDOW_US)
        tof_label_update(self->rate, "%.1f frames/s",
                         (double)(status->frames - self->counted_from) * G_USEC_PER_SEC / elapsed);
    else
        return;
    self->counted_since_us = now;
    self->counted_from = status->frames;
}

static void show_pixels(TofStatusLine *self)
{
    g_autoptr(TofDepthFrame) frame = tof_session_ref_frame(self->session);
    guint64 counts[TOF_N_PIXEL_STATUSES] = {0};

    gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(self->size)), frame != NULL);
    if (!frame)
        return;

    double percent = 100.0 / tof_depth_frame_count_pixels(frame);

    tof_depth_frame_count_statuses(frame, counts);
    tof_label_update(self->size, "%u × %u", frame->width, frame->height);
    tof_label_update(self->valid, "%.1f%% valid", percent * counts[TOF_PIXEL_VALID]);
    tof_label_update(self->saturated, "%.1f%% saturated",
                     percent * (counts[TOF_PIXEL_SATURATED] + counts[TOF_PIXEL_OVERFLOW]));
}

static void show_drops(TofStatusLine *self, const TofDrops *drops)
{
    guint64 lost = tof_drops_count_unrecorded(drops);

    if (drops->workers > 0)
        tof_label_update(self->drops,
                         "%" G_GUINT64_FORMAT " dropped, %" G_GUINT64_FORMAT " not processed", lost,
                         drops->workers);
    else
        tof_label_update(self->drops, "%" G_GUINT64_FORMAT " dropped", lost);
    tof_set_css_class(self->drops, "warning", lost > 0);
}

static void show_recording(TofStatusLine *self, const TofSessionStatus *status)
{
    g_autofree char *size = g_format_size(status->recorded.bytes);
    int seconds = (int)status->recorded.seconds;

    gtk_widget_set_visible(GTK_WIDGET(self->recording), status->recording);
    tof_label_update(self->recording, "Recording %d:%02d · %" G_GUINT64_FORMAT " frames · %s",
                     seconds / 60, seconds % 60, status->recorded.frames, size);
}

static gboolean refresh(gpointer user_data)
{
    TofStatusLine *self = user_data;
    TofSessionStatus status;

    tof_session_get_status(self->session, &status);
    show_rate(self, &status);
    show_pixels(self);
    show_drops(self, &status.drops);
    show_recording(self, &status);
    return G_SOURCE_CONTINUE;
}

void tof_status_line_set_session(TofStatusLine *self, TofSession *session)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    g_set_object(&self->session, session);
    self->counted_since_us = 0;
    if (!session)
        return;

    self->timer = g_timeout_add(REFRESH_MS, refresh, self);
    refresh(self);
}

static void dispose(GObject *object)
{
    tof_status_line_set_session(TOF_STATUS_LINE(object), NULL);
    G_OBJECT_CLASS(tof_status_line_parent_class)->dispose(object);
}

static void tof_status_line_class_init(TofStatusLineClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "status-line.ui");
    gtk_widget_class_bind_template_child(widget_class, TofStatusLine, rate);
    gtk_widget_class_bind_template_child(widget_class, TofStatusLine, size);
    gtk_widget_class_bind_template_child(widget_class, TofStatusLine, valid);
    gtk_widget_class_bind_template_child(widget_class, TofStatusLine, saturated);
    gtk_widget_class_bind_template_child(widget_class, TofStatusLine, drops);
    gtk_widget_class_bind_template_child(widget_class, TofStatusLine, recording);
}

static void tof_status_line_init(TofStatusLine *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
