#include "live-meter.h"

#include "quality/meter.h"

#define PERIOD_NS 500000000

/* What a worker has to itself while it runs. */
typedef struct {
    TofMeter *meter; /* NULL between periods */
    gint64 first_ns;

    TofDepthFrame *frame;
    TofRegion region;
    double distance_mm;
    gboolean is_single; /* no more frames are coming */

    gboolean has_figures;
    TofQuality quality;
} Work;

struct _TofLiveMeter {
    GObject parent;

    TofSession *session;
    TofRegion region;
    double distance_mm;

    Work work;
    gboolean is_working;
    gboolean has_news;  /* a frame or an aim came while it was */
    gboolean is_spoilt; /* the period has frames from before a change */
};

G_DEFINE_FINAL_TYPE(TofLiveMeter, tof_live_meter, G_TYPE_OBJECT)

static guint measured_signal;

static void add_frame(GTask *task, gpointer self, gpointer data, GCancellable *cancellable)
{
    Work *work = data;
    const TofDepthFrame *frame = work->frame;
    const gint64 now_ns = frame->raw->monotonic_ns;

    if (!work->meter || now_ns <= work->first_ns || !tof_meter_add(work->meter, frame)) {
        const gboolean fits = tof_region_fits(work->region, frame->width, frame->height);

        g_clear_pointer(&work->meter, tof_meter_free);
        work->meter =
            tof_meter_new(fits ? work->region : (TofRegion){0, 0, frame->width, frame->height});
        work->first_ns = now_ns;
        tof_meter_add(work->meter, frame);
    }
    work->has_figures = work->is_single || now_ns - work->first_ns >= PERIOD_NS;
    if (work->has_figures) {
        work->quality = tof_meter_read(work->meter, work->distance_mm);
        g_clear_pointer(&work->meter, tof_meter_free);
    }
    g_task_return_boolean(task, TRUE);
}

static void take_newest_frame(TofLiveMeter *self);

static void on_frame_added(GObject *object, GAsyncResult *result, gpointer unused)
{
    TofLiveMeter *self = TOF_LIVE_METER(object);
    g_autoptr(TofDepthFrame) frame = g_steal_pointer(&self->work.frame);

    if (self->work.has_figures && !self->is_spoilt)
        g_signal_emit(self, measured_signal, 0, &self->work.quality, frame->raw->wall_ns);
    self->is_working = FALSE;

    /* Each task holds a reference, so an endless run of them would keep a dropped meter alive. */
    if (self->has_news && g_signal_has_handler_pending(self, measured_signal, 0, FALSE))
        take_newest_frame(self);
}

static void take_newest_frame(TofLiveMeter *self)
{
    Work *work = &self->work;
    TofSessionStatus status;

    self->has_news = self->is_working;
    if (self->is_working || !(work->frame = tof_session_ref_frame(self->session)))
        return;

    g_autoptr(GTask) task = g_task_new(self, NULL, on_frame_added, NULL);

    tof_session_get_status(self->session, &status);
    if (self->is_spoilt)
        g_clear_pointer(&work->meter, tof_meter_free);
    work->region = self->region;
    work->distance_mm = self->distance_mm;
    work->is_single = !status.running;
    self->is_spoilt = FALSE;
    self->is_working = TRUE;
    g_task_set_task_data(task, work, NULL);
    g_task_run_in_thread(task, add_frame);
}

static void spoil(TofLiveMeter *self)
{
    self->is_spoilt = TRUE;
}

void tof_live_meter_aim(TofLiveMeter *self, const TofRegion *region, double distance_mm)
{
    self->region = region ? *region : (TofRegion){0};
    self->distance_mm = distance_mm;
    spoil(self);
    take_newest_frame(self);
}

TofLiveMeter *tof_live_meter_new(TofSession *session)
{
    TofLiveMeter *self = g_object_new(TOF_TYPE_LIVE_METER, NULL);

    self->session = g_object_ref(session);
    g_signal_connect_object(session, "frame", G_CALLBACK(take_newest_frame), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "changed", G_CALLBACK(spoil), self, G_CONNECT_SWAPPED);
    take_newest_frame(self);
    return self;
}

static void finalize(GObject *object)
{
    TofLiveMeter *self = TOF_LIVE_METER(object);

    g_clear_pointer(&self->work.meter, tof_meter_free);
    g_object_unref(self->session);
    G_OBJECT_CLASS(tof_live_meter_parent_class)->finalize(object);
}

static void tof_live_meter_class_init(TofLiveMeterClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    measured_signal = g_signal_new("measured", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_INT64);
}

static void tof_live_meter_init(TofLiveMeter *self)
{
}
