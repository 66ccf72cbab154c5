#include "bridges/paired-bridge.h"

typedef struct {
    TofBridge parent;
    TofVideoPath *video;
    TofControlPath *control;
    const TofWiring *wiring;
    TofFrameChoice choice;

    gboolean started;
    TofFrameFit fit;
    GByteArray *trimmed;
} PairedBridge;

static gboolean paired_transact(TofBridge *bridge, const TofI2cTransaction *transaction,
                                GError **error)
{
    TofControlPath *control = ((PairedBridge *)bridge)->control;
    g_autoptr(GError) cause = NULL;

    if (!control)
        return tof_fail_unanswered(transaction, error);
    if (control->ops->transact(control, transaction, &cause))
        return TRUE;
    if (g_error_matches(cause, TOF_ERROR, TOF_ERROR_NACK))
        return tof_fail(error, TOF_ERROR_NACK,
                        "%s; check the camera's power and its SDA, SCL and ground wires, or find "
                        "it with \"tofscope-cli probe\"",
                        cause->message);
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

/* The camera sets the pace, whatever the video device claims. */
static double estimate_rate(const PairedBridge *self, const TofWireFormat *format)
{
    const TofFrameFit *fit = &self->fit;
    const double frame_bytes = (double)fit->format.frame_bytes;

    if (format->frame_rate > 0)
        return format->frame_rate * fit->wire.line_bytes * fit->wire.lines / frame_bytes;
    return MAX(fit->format.frame_rate, self->wiring->bytes_per_second / frame_bytes);
}

static gboolean paired_start(TofBridge *bridge, const TofWireFormat *format, GError **error)
{
    PairedBridge *self = (PairedBridge *)bridge;
    TofVideoPath *video = self->video;

    g_return_val_if_fail(video, FALSE);
    if (!tof_frame_fit_choose(&self->fit, video, &self->choice, self->wiring->framing, format,
                              error))
        return FALSE;
    self->fit.format.frame_rate = estimate_rate(self, format);
    self->started = video->ops->start(video, &self->fit.format, error);
    return self->started;
}

static void paired_stop(TofBridge *bridge)
{
    PairedBridge *self = (PairedBridge *)bridge;

    if (self->started)
        self->video->ops->stop(self->video);
    self->started = FALSE;
}

static gboolean paired_check(TofBridge *bridge, GError **error)
{
    PairedBridge *self = (PairedBridge *)bridge;

    return (!self->video || self->video->ops->check(self->video, error)) &&
           (!self->control || self->control->ops->check(self->control, error));
}

/* A camera goes on streaming without its adapter, and some drivers send nothing meanwhile. */
static gboolean paired_read(TofBridge *bridge, gint64 deadline_ns, TofWireFrame *frame,
                            GError **error)
{
    PairedBridge *self = (PairedBridge *)bridge;

    *frame = (TofWireFrame){0};
    if (!self->started) {
        tof_system_sleep_until(bridge, deadline_ns);
        return paired_check(bridge, error);
    }
    if ((self->control && !self->control->ops->check(self->control, error)) ||
        !self->video->ops->read(self->video, deadline_ns, frame, error))
        return FALSE;
    if (frame->bytes)
        tof_frame_fit_trim(&self->fit, frame, self->trimmed);
    return TRUE;
}

static void paired_free(TofBridge *bridge)
{
    PairedBridge *self = (PairedBridge *)bridge;

    paired_stop(bridge);
    g_clear_pointer(&self->video, tof_video_path_free);
    g_clear_pointer(&self->control, tof_control_path_free);
    g_byte_array_unref(self->trimmed);
    g_free(self);
}

static const TofBridgeOps ops = {
    .transact = paired_transact,
    .start = paired_start,
    .stop = paired_stop,
    .read = paired_read,
    .now = tof_system_now,
    .sleep_until = tof_system_sleep_until,
    .check = paired_check,
    .free = paired_free,
};

TofBridge *tof_paired_bridge_new(TofVideoPath *video, TofControlPath *control,
                                 const TofWiring *wiring, const TofFrameChoice *choice)
{
    PairedBridge *self = g_new(PairedBridge, 1);

    *self = (PairedBridge){.video = video,
                           .control = control,
                           .wiring = wiring,
                           .choice = *choice,
                           .trimmed = g_byte_array_new()};
    tof_bridge_init(&self->parent, &ops);
    self->parent.latency_ns = video ? video->latency_ns : 0;
    return &self->parent;
}

const TofFrameFit *tof_paired_bridge_get_fit(const TofBridge *bridge)
{
    const PairedBridge *self = (const PairedBridge *)bridge;

    return bridge->ops == &ops && self->fit.format.frame_bytes > 0 ? &self->fit : NULL;
}
