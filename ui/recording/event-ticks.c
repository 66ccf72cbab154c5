#include "event-ticks.h"

#include <glib/gi18n.h>
#include <math.h>

#include "event-reader.h"
#include "widget-utils.h"

#define MAX_TICKS 10000
#define MAX_NAMED 8
#define REACH_PIXELS 4

#define INK_WRITE ((GdkRGBA){0.90f, 0.47f, 0, 1})
#define INK_MARKER ((GdkRGBA){0.15f, 0.64f, 0.41f, 1})

typedef struct {
    guint64 frame;
    TofEvent *event;
} Tick;

struct _TofEventTicks {
    GtkWidget parent;

    GCancellable *loading;
    GArray *ticks; /* or NULL */
    guint64 n_frames;
};

G_DEFINE_FINAL_TYPE(TofEventTicks, tof_event_ticks, GTK_TYPE_WIDGET)

static void clear_tick(gpointer tick)
{
    g_free(((Tick *)tick)->event);
}

static void add_tick(const TofEvent *event, guint64 frame, gpointer ticks)
{
    if (((GArray *)ticks)->len < MAX_TICKS)
        g_array_append_vals(
            ticks, &(Tick){frame, tof_event_new(event->kind, event->wall_ns, event->text)}, 1);
}

/* Whatever is wrong with the file, the replay says so. */
static void read_ticks(GTask *task, gpointer self, gpointer path, GCancellable *cancellable)
{
    g_autoptr(TofMcapReader) mcap = tof_mcap_reader_open(path, NULL);
    GArray *ticks = g_array_new(FALSE, FALSE, sizeof(Tick));

    g_array_set_clear_func(ticks, clear_tick);
    if (mcap)
        tof_recording_read_events(mcap, 1u << TOF_EVENT_WRITE | 1u << TOF_EVENT_MARKER, add_tick,
                                  ticks, NULL);
    g_task_return_pointer(task, ticks, (GDestroyNotify)g_array_unref);
}

static void on_read(GObject *object, GAsyncResult *result, gpointer unused)
{
    TofEventTicks *self = TOF_EVENT_TICKS(object);
    GArray *ticks = g_task_propagate_pointer(G_TASK(result), NULL);

    if (!ticks)
        return;

    g_autofree char *name = g_strdup_printf(
        ngettext("%u write or marker", "%u writes and markers", ticks->len), ticks->len);

    self->ticks = ticks;
    tof_set_accessible_label(self, name);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void tof_event_ticks_load(TofEventTicks *self, const char *path, guint64 n_frames)
{
    g_cancellable_cancel(self->loading);
    g_clear_object(&self->loading);
    g_clear_pointer(&self->ticks, g_array_unref);
    gtk_widget_queue_draw(GTK_WIDGET(self));
    if (!path)
        return;

    self->n_frames = n_frames;
    self->loading = g_cancellable_new();

    g_autoptr(GTask) task = g_task_new(self, self->loading, on_read, NULL);

    g_task_set_task_data(task, g_strdup(path), g_free);
    g_task_run_in_thread(task, read_ticks);
}

static float place(TofEventTicks *self, const Tick *tick)
{
    const double share = (double)tick->frame / (double)MAX(self->n_frames - 1, 1);

    return (float)round(MIN(share, 1) * (gtk_widget_get_width(GTK_WIDGET(self)) - 2));
}

static void snapshot(GtkWidget *widget, GtkSnapshot *picture)
{
    TofEventTicks *self = TOF_EVENT_TICKS(widget);

    for (guint i = 0; self->ticks && i < self->ticks->len; i++) {
        const Tick *tick = &g_array_index(self->ticks, Tick, i);

        gtk_snapshot_append_color(
            picture, tick->event->kind == TOF_EVENT_MARKER ? &INK_MARKER : &INK_WRITE,
            &GRAPHENE_RECT_INIT(place(self, tick), 0, 2, (float)gtk_widget_get_height(widget)));
    }
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean keyboard,
                              GtkTooltip *tooltip)
{
    TofEventTicks *self = TOF_EVENT_TICKS(widget);
    g_autoptr(GString) text = g_string_new(NULL);
    guint n_named = 0;

    for (guint i = 0; self->ticks && i < self->ticks->len && n_named < MAX_NAMED; i++) {
        const Tick *tick = &g_array_index(self->ticks, Tick, i);

        if (fabsf(place(self, tick) - (float)x) <= REACH_PIXELS)
            g_string_append_printf(text, "%s%" G_GUINT64_FORMAT ": %.200s", n_named++ ? "\n" : "",
                                   tick->frame + 1, tick->event->text);
    }

    g_autofree char *valid = g_utf8_make_valid(text->str, -1);

    gtk_tooltip_set_text(tooltip, valid);
    return n_named > 0;
}

static void tof_event_ticks_class_init(TofEventTicksClass *class)
{
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    GTK_WIDGET_CLASS(class)->query_tooltip = query_tooltip;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void tof_event_ticks_init(TofEventTicks *self)
{
    gtk_widget_set_has_tooltip(GTK_WIDGET(self), TRUE);
}
