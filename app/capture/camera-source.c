/* A camera as a source. It tells what is done to the camera as events. */
#include <string.h>

#include "source.h"

typedef struct {
    TofSource parent;
    TofBridge *bridge;
    TofSourceOptions options; /* for their callbacks */
    const TofState *announced_state;
} CameraSource;

static gint64 camera_get_time(TofSource *source)
{
    TofBridge *bridge = ((CameraSource *)source)->bridge;

    return tof_bridge_to_wall(bridge, tof_bridge_now(bridge));
}

static void emit(CameraSource *self, TofEventKind kind, const char *text)
{
    if (!self->options.on_event)
        return;

    g_autofree TofEvent *event = tof_event_new(kind, camera_get_time(&self->parent), text);

    self->options.on_event(event, self->options.event_data);
}

static void on_transaction(double seconds, const TofI2cTransaction *transaction,
                           gboolean acknowledged, gpointer user_data)
{
    CameraSource *self = user_data;

    if (self->options.trace)
        self->options.trace(seconds, transaction, acknowledged, self->options.trace_data);
    if (self->options.on_event && transaction->n_read == 0) {
        g_autofree char *line = tof_trace_format(seconds, transaction, acknowledged);

        emit(self, TOF_EVENT_I2C, strchr(line, ' ') + 1);
    }
}

static void on_write(const char *text, gpointer self)
{
    emit(self, TOF_EVENT_WRITE, text);
}

/* Passes a result on. Looking only between calls leaves out a driver's own brief pauses. */
static gboolean announce_state(TofSource *source, gboolean done)
{
    CameraSource *self = (CameraSource *)source;
    const TofState *state = tof_camera_get_state(source->camera);

    if (state != self->announced_state) {
        g_autofree char *text = g_strjoin(": ", state->name, source->camera->fault, NULL);

        self->announced_state = state;
        emit(self, TOF_EVENT_STATE, text);
    }
    return done;
}

static gboolean camera_start(TofSource *source, GError **error)
{
    return announce_state(source, tof_camera_start(source->camera, error));
}

static gboolean camera_stop(TofSource *source, GError **error)
{
    return announce_state(source, tof_camera_stop(source->camera, error));
}

static gboolean camera_pump(TofSource *source, gint64 timeout_ns, GError **error)
{
    return announce_state(source, tof_camera_pump(source->camera, timeout_ns, error));
}

static gboolean camera_apply(TofSource *source, const TofChanges *changes, gboolean unsafe,
                             GError **error)
{
    return announce_state(source, tof_camera_apply(source->camera, changes, unsafe, error));
}

static gboolean camera_set_state(TofSource *source, const char *name, GError **error)
{
    return announce_state(source, tof_camera_set_state(source->camera, name, error));
}

static char *camera_take_notice(TofSource *source)
{
    return g_queue_pop_head(&source->camera->notices);
}

static TofSourceStatus camera_get_status(TofSource *source)
{
    const TofCamera *camera = source->camera;

    return (TofSourceStatus){.running = camera->streaming,
                             .drops = camera->drops,
                             .settings = camera->settings,
                             .host = camera->host};
}

static void camera_free(TofSource *source)
{
    g_clear_pointer(&source->camera, tof_camera_free);
    g_free(source);
}

TofSource *tof_camera_source_open(TofConnection connection, const TofSourceOptions *options,
                                  GError **error)
{
    static const TofSourceOps ops = {
        .start = camera_start,
        .stop = camera_stop,
        .pump = camera_pump,
        .apply = camera_apply,
        .set_state = camera_set_state,
        .get_time = camera_get_time,
        .take_notice = camera_take_notice,
        .get_status = camera_get_status,
        .free = camera_free,
    };
    const TofDriver *driver = connection.driver;
    TofBridge *bridge = connection.bridge;
    CameraSource *self = g_new(CameraSource, 1);
    g_autoptr(TofSource) source = &self->parent;

    *self = (CameraSource){
        {&ops, driver, .title = connection.title, .lossless = bridge->lossless}, bridge, *options};
    tof_bridge_set_trace(bridge, on_transaction, self);
    bridge->tap = options->on_wire;
    bridge->tap_data = options->event_data;
    source->camera = tof_camera_open(driver, bridge, error);
    if (!source->camera)
        return NULL;

    source->identity = source->camera->identity;
    source->camera->on_write = on_write;
    source->camera->on_write_data = self;
    tof_camera_set_sink(source->camera, tof_source_deliver, source);
    announce_state(source, TRUE);
    return g_steal_pointer(&source);
}
