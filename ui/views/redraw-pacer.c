#include "redraw-pacer.h"

/* A redraw may wait this long for the monitor without being slow. */
#define REFRESH_US 17000
#define REST_SHARE 0.4

struct _TofRedrawPacer {
    GObject parent;

    GSourceOnceFunc take_frame;
    gpointer user_data;

    guint timer;
    gint64 redraw_began_us, rest_ends_us;
};

G_DEFINE_FINAL_TYPE(TofRedrawPacer, tof_redraw_pacer, G_TYPE_OBJECT)

TofRedrawPacer *tof_redraw_pacer_new(GSourceOnceFunc take_frame, gpointer user_data)
{
    TofRedrawPacer *self = g_object_new(TOF_TYPE_REDRAW_PACER, NULL);

    self->take_frame = take_frame;
    self->user_data = user_data;
    return self;
}

static void on_before_paint(TofRedrawPacer *self)
{
    self->redraw_began_us = g_get_monotonic_time();
}

static void on_after_paint(TofRedrawPacer *self)
{
    gint64 now = g_get_monotonic_time();

    self->rest_ends_us = now + (gint64)(REST_SHARE * (now - self->redraw_began_us - REFRESH_US));
}

void tof_redraw_pacer_watch(TofRedrawPacer *self, GdkFrameClock *clock)
{
    g_signal_connect_object(clock, "before-paint", G_CALLBACK(on_before_paint), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(clock, "after-paint", G_CALLBACK(on_after_paint), self,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static gboolean on_timer(gpointer user_data)
{
    TofRedrawPacer *self = user_data;

    self->timer = 0;
    /* A redraw since the request may have begun a new rest. */
    if (g_get_monotonic_time() < self->rest_ends_us)
        tof_redraw_pacer_request(self);
    else
        self->take_frame(self->user_data);
    return G_SOURCE_REMOVE;
}

void tof_redraw_pacer_request(TofRedrawPacer *self)
{
    gint64 rest_ms = (self->rest_ends_us - g_get_monotonic_time() + 999) / 1000;

    if (!self->timer)
        self->timer = g_timeout_add(MAX(rest_ms, 0), on_timer, self);
}

static void finalize(GObject *object)
{
    g_clear_handle_id(&TOF_REDRAW_PACER(object)->timer, g_source_remove);
    G_OBJECT_CLASS(tof_redraw_pacer_parent_class)->finalize(object);
}

static void tof_redraw_pacer_class_init(TofRedrawPacerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tof_redraw_pacer_init(TofRedrawPacer *self)
{
}
