#include "camera.h"

/* Passes a result on, naming the camera in any error. */
static gboolean report(const TofCamera *camera, gboolean done, GError **error)
{
    if (!done)
        g_prefix_error(error, "%s: ", camera->driver->model);
    return done;
}

TofCamera *tof_camera_open(const TofDriver *driver, TofBridge *bridge, GError **error)
{
    g_autoptr(TofCamera) camera = g_new0(TofCamera, 1);

    camera->driver = driver;
    camera->bridge = bridge;
    camera->state = g_malloc0(driver->state_size);
    camera->identity = tof_facts_new();
    camera->pool = tof_pool_new();
    tof_configuration_init(&camera->configuration, tof_driver_get_map(driver));

    if (!report(camera, driver->open(camera, error), error))
        return NULL;
    tof_camera_publish(camera);
    return g_steal_pointer(&camera);
}

void tof_camera_free(TofCamera *camera)
{
    tof_camera_set_sink(camera, NULL, NULL);
    tof_camera_stop(camera, NULL);
    tof_bridge_free(camera->bridge);
    g_clear_pointer(&camera->settings, tof_settings_unref);
    g_clear_pointer(&camera->host, tof_settings_unref);
    g_ptr_array_unref(camera->identity);
    tof_pool_unref(camera->pool);
    g_free(camera->state);
    g_free(camera);
}

void tof_camera_set_sink(TofCamera *camera, TofRawFrameFunc sink, gpointer user_data)
{
    camera->sink = sink;
    camera->sink_data = user_data;
}

gboolean tof_camera_start(TofCamera *camera, GError **error)
{
    if (camera->streaming)
        return TRUE;

    TofBridge *bridge = camera->bridge;
    TofWireFormat format = camera->driver->wire_format(&camera->configuration);

    if (!bridge->ops->start(bridge, &format, error))
        return report(camera, FALSE, error);

    camera->streaming = TRUE;
    if (!camera->driver->start(camera, error)) {
        /* The start may have got as far as turning the light on. */
        tof_camera_stop(camera, NULL);
        return report(camera, FALSE, error);
    }
    return TRUE;
}

gboolean tof_camera_stop(TofCamera *camera, GError **error)
{
    if (!camera->streaming)
        return TRUE;

    gboolean stopped = camera->driver->stop(camera, error);

    camera->bridge->ops->stop(camera->bridge);
    camera->streaming = FALSE;
    return report(camera, stopped, error);
}

gboolean tof_camera_pump(TofCamera *camera, gint64 timeout_ns, GError **error)
{
    g_return_val_if_fail(camera->streaming, FALSE);

    gint64 deadline = tof_bridge_now(camera->bridge) + timeout_ns;

    return report(camera, camera->driver->pump(camera, deadline, error), error);
}

gboolean tof_camera_refresh(TofCamera *camera, GError **error)
{
    TofConfiguration *configuration = &camera->configuration;
    const TofRegisterMap *map = configuration->map;

    for (guint first = 0, end; first < map->n_addresses; first = end + 1) {
        for (end = first; end < map->n_addresses && tof_register_map_listed_mask(map, end);)
            end++;
        if (end > first && !camera->driver->read(camera, first, end - first,
                                                 &configuration->registers[first], error))
            return FALSE;
    }
    tof_camera_publish(camera);
    return TRUE;
}

gboolean tof_camera_read_register(TofCamera *camera, guint address, guint32 *value, GError **error)
{
    return report(camera, camera->driver->read(camera, address, 1, value, error), error);
}

void tof_camera_publish(TofCamera *camera)
{
    camera->driver->derive(&camera->configuration);
    g_clear_pointer(&camera->settings, tof_settings_unref);
    g_clear_pointer(&camera->host, tof_settings_unref);
    camera->settings = tof_configuration_snapshot(&camera->configuration, FALSE);
    camera->host = tof_configuration_snapshot(&camera->configuration, TRUE);
}

void tof_camera_deliver(TofCamera *camera, TofRawFrame *frame, const TofWireFrame *wire)
{
    const TofBridge *bridge = camera->bridge;

    frame->sequence = camera->next_sequence++;
    frame->device_ns = wire->device_ns;
    frame->monotonic_ns = wire->monotonic_ns;
    frame->wall_ns = bridge->opened_wall_ns + (wire->monotonic_ns - bridge->opened_ns);
    frame->settings = tof_settings_ref(camera->settings);
    frame->host = tof_settings_ref(camera->host);
    if (camera->sink)
        camera->sink(frame, camera->sink_data);
    tof_raw_frame_unref(frame);
}

void tof_camera_drop(TofCamera *camera, guint64 *stage, guint count)
{
    *stage += count;
    camera->next_sequence += count;
}
