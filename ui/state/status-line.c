#include "status-line.h"

#include <glib/gi18n.h>
#include <sys/statvfs.h>

#include "health-readout.h"
#include "record-bar.h"
#include "widget-utils.h"

/* Figures that changed with every frame could not be read. */
#define REFRESH_MS 250
#define RATE_WINDOW_US G_USEC_PER_SEC

struct _TofStatusLine {
    GtkBox parent;

    GtkLabel *rate, *latency, *size, *valid, *saturated, *drops, *recording;
    TofHealthReadout *health;

    TofSession *session;
    guint timer;

    /* Where the present count for the rate began. */
    gint64 counted_since_us;
    guint64 counted_from;

    /* Of the frames that were shown since the last refresh. */
    double latency_sum_ms;
    guint n_shown;
};

G_DEFINE_FINAL_TYPE(TofStatusLine, tof_status_line, GTK_TYPE_BOX)

static void show_rate(TofStatusLine *self, const TofSessionStatus *status)
{
    gint64 now = g_get_monotonic_time();
    gint64 elapsed = now - self->counted_since_us;

    if (!status->running) {
        tof_label_update(self->rate, "%s", status->is_replay ? _("Paused") : _("Stopped"));
        self->counted_since_us = 0;
        return;
    }

    if (self->counted_since_us == 0)
        tof_label_update(self->rate, "%s", status->is_replay ? _("Playing") : _("Streaming"));
    else if (elapsed >= RATE_WINDOW_US)
        tof_label_update(self->rate, _("%.1f frames/s"),
                         (double)(status->frames - self->counted_from) * G_USEC_PER_SEC / elapsed);
    else
        return;
    self->counted_since_us = now;
    self->counted_from = status->frames;
}

void tof_status_line_note_shown(TofStatusLine *self, const TofDepthFrame *frame)
{
    self->latency_sum_ms +=
        (double)(g_get_monotonic_time() * 1000 - frame->raw->monotonic_ns) / 1e6;
    self->n_shown++;
}

/* A recording's frames have the times of another day, and an unpaced camera's a clock of its own.
 */
static void show_latency(TofStatusLine *self, const TofSessionStatus *status)
{
    gtk_widget_set_visible(GTK_WIDGET(self->latency), !status->is_replay);
    if (!status->running || self->latency_sum_ms < 0)
        tof_label_update(self->latency, "%s", _("– ms latency"));
    else if (self->n_shown > 0)
        tof_label_update(self->latency, _("%.0f ms latency"), self->latency_sum_ms / self->n_shown);
    self->latency_sum_ms = self->n_shown = 0;
}

static void show_pixels(TofStatusLine *self, const TofDepthFrame *frame)
{
    guint64 counts[TOF_N_PIXEL_STATUSES] = {0};

    gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(self->size)), frame != NULL);
    if (!frame)
        return;

    double percent = 100.0 / tof_depth_frame_count_pixels(frame);

    tof_depth_frame_count_statuses(frame, counts);
    tof_label_update(self->size, "%u × %u", frame->width, frame->height);
    tof_label_update(self->valid, _("%.1f%% valid"), percent * counts[TOF_PIXEL_VALID]);
    tof_label_update(self->saturated, _("%.1f%% saturated"),
                     percent * (counts[TOF_PIXEL_SATURATED] + counts[TOF_PIXEL_OVERFLOW]));
}

static void show_drops(TofStatusLine *self, const TofDrops *drops)
{
    guint64 lost = tof_drops_count_unrecorded(drops);

    if (drops->workers > 0)
        tof_label_update(self->drops, _("%u dropped, %u not processed"), (guint)lost,
                         (guint)drops->workers);
    else
        tof_label_update(self->drops, _("%u dropped"), (guint)lost);
    tof_set_css_class(self->drops, "warning", lost > 0);
}

static void show_recording(TofStatusLine *self, const TofSessionStatus *status)
{
    struct statvfs disk = {0};

    gtk_widget_set_visible(GTK_WIDGET(self->recording), status->recording);
    gtk_widget_set_visible(GTK_WIDGET(self->size), !status->recording);
    if (!status->recording)
        return;
    statvfs(tof_session_get_recording_path(self->session), &disk);

    g_autofree char *size = g_format_size(status->recorded.bytes);
    g_autofree char *room = g_format_size((guint64)disk.f_bavail * disk.f_frsize);
    const int seconds = (int)status->recorded.seconds;

    tof_label_update(self->recording, _("Recording %d:%02d · %u frames · %s · %s free"),
                     seconds / 60, seconds % 60, (guint)status->recorded.frames, size, room);
}

static gboolean refresh(gpointer user_data)
{
    TofStatusLine *self = user_data;
    g_autoptr(TofDepthFrame) frame = tof_session_ref_frame(self->session);
    TofSessionStatus status;

    tof_session_get_status(self->session, &status);
    show_rate(self, &status);
    show_latency(self, &status);
    show_pixels(self, frame);
    tof_health_readout_show(
        self->health, tof_session_get_map(self->session),
        status.is_replay && frame ? &frame->raw->temperatures : &status.temperatures, frame);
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

static void tof_status_line_class_init(TofStatusLineClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    g_type_ensure(TOF_TYPE_HEALTH_READOUT);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "state/status-line.ui");
    gtk_widget_class_bind_template_child(widget_class, TofStatusLine, rate);
    gtk_widget_class_bind_template_child(widget_class, TofStatusLine, latency);
    gtk_widget_class_bind_template_child(widget_class, TofStatusLine, health);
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
