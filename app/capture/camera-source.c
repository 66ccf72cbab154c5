/* A camera as a source. */
#include "source.h"

static gboolean camera_start(TofSource *source, GError **error)
{
    return tof_camera_start(source->camera, error);
}

static gboolean camera_stop(TofSource *source, GError **error)
{
    return tof_camera_stop(source->camera, error);
}

static gboolean camera_pump(TofSource *source, gint64 timeout_ns, GError **error)
{
    return tof_camera_pump(source->camera, timeout_ns, error);
}

static gboolean camera_apply(TofSource *source, const TofChanges *changes, gboolean unsafe,
                             GError **error)
{
    return tof_camera_apply(source->camera, changes, unsafe, error);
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
    tof_camera_free(source->camera);
    g_free(source);
}

TofSource *tof_camera_source_new(TofCamera *camera, const char *title)
{
    static const TofSourceOps ops = {
        .start = camera_start,
        .stop = camera_stop,
        .pump = camera_pump,
        .apply = camera_apply,
        .get_status = camera_get_status,
        .free = camera_free,
    };
    TofSource *source = g_new(TofSource, 1);

    *source = (TofSource){
        .ops = &ops,
        .driver = camera->driver,
        .camera = camera,
        .title = g_strdup(title),
        .identity = camera->identity,
        .lossless = camera->bridge->lossless,
    };
    tof_camera_set_sink(camera, tof_source_deliver, source);
    return source;
}
