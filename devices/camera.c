#include "camera.h"

/* Later ones are dropped, since it may be that nobody takes them. */
#define MAX_NOTICES 16

gboolean tof_camera_report(const TofCamera *camera, gboolean done, GError **error)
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
    camera->data = g_malloc0(driver->data_size);
    camera->identity = tof_facts_new();
    camera->pool = tof_pool_new();
    tof_configuration_init(&camera->configuration, tof_driver_get_map(driver));

    if (!tof_camera_report(camera, driver->open(camera, error), error))
        return NULL;
    camera->opened = TRUE;
    tof_camera_publish(camera);
    return g_steal_pointer(&camera);
}

void tof_camera_free(TofCamera *camera)
{
    tof_camera_set_sink(camera, NULL, NULL);
    if (camera->opened)
        tof_camera_stop(camera, NULL);
    if (camera->driver->close)
        camera->driver->close(camera);
    tof_bridge_free(camera->bridge);
    g_clear_pointer(&camera->settings, tof_settings_unref);
    g_clear_pointer(&camera->host, tof_settings_unref);
    g_ptr_array_unref(camera->identity);
    tof_pool_unref(camera->pool);
    g_queue_clear_full(&camera->notices, g_free);
    g_free(camera->data);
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
        return tof_camera_report(camera, FALSE, error);

    camera->streaming = TRUE;
    if (!camera->driver->start(camera, error)) {
        /* The start may have got as far as turning the light on. */
        tof_camera_stop(camera, NULL);
        return tof_camera_report(camera, FALSE, error);
    }
    return TRUE;
}

gboolean tof_camera_pause(TofCamera *camera, GError **error)
{
    gboolean was_receiving = camera->receiving;

    camera->receiving = TRUE;

    gboolean stopped = camera->driver->stop(camera, error);

    camera->receiving = was_receiving;
    return stopped;
}

gboolean tof_camera_stop(TofCamera *camera, GError **error)
{
    gboolean stopped = TRUE;

    if (camera->streaming) {
        stopped = tof_camera_pause(camera, error);
        camera->bridge->ops->stop(camera->bridge);
        camera->streaming = FALSE;
    }
    return tof_camera_report(
        camera, camera->driver->darken(camera, stopped ? error : NULL) && stopped, error);
}

static gboolean receive(TofCamera *camera, gint64 deadline_ns, GError **error)
{
    camera->receiving = TRUE;

    gboolean received = camera->driver->pump(camera, deadline_ns, error);

    camera->receiving = FALSE;
    return received;
}

gboolean tof_camera_pump(TofCamera *camera, gint64 timeout_ns, GError **error)
{
    g_return_val_if_fail(camera->streaming, FALSE);
    return tof_camera_report(
        camera, receive(camera, tof_bridge_now(camera->bridge) + timeout_ns, error), error);
}

gboolean tof_camera_wait(TofCamera *camera, gint64 duration_ns, GError **error)
{
    TofBridge *bridge = camera->bridge;
    gint64 deadline_ns = tof_bridge_now(bridge) + duration_ns;

    while (camera->streaming && !camera->receiving && tof_bridge_now(bridge) < deadline_ns) {
        if (!receive(camera, deadline_ns, error))
            return FALSE;
    }
    bridge->ops->sleep_until(bridge, deadline_ns);
    return TRUE;
}

void tof_camera_notify(TofCamera *camera, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    if (camera->notices.length < MAX_NOTICES)
        g_queue_push_tail(&camera->notices, g_strdup_printf("%s: %s", camera->driver->model, text));
}

static gboolean is_readable(const TofRegisterMap *map, guint address)
{
    return tof_register_map_listed_mask(map, address) &&
           !tof_register_map_find_action(map, address);
}

gboolean tof_camera_refresh(TofCamera *camera, GError **error)
{
    TofConfiguration *configuration = &camera->configuration;
    const TofRegisterMap *map = configuration->map;

    for (guint first = 0, end; first < map->n_addresses; first = end + 1) {
        for (end = first; end < map->n_addresses && is_readable(map, end);)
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
    return tof_camera_report(camera, camera->driver->read(camera, address, 1, value, error), error);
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
    frame->sequence = camera->next_sequence++;
    frame->device_ns = wire->device_ns;
    frame->monotonic_ns = wire->monotonic_ns;
    frame->wall_ns = tof_bridge_to_wall(camera->bridge, wire->monotonic_ns);
    if (!frame->settings)
        frame->settings = tof_settings_ref(camera->settings);
    if (frame->temperatures.count > 0)
        camera->temperatures = frame->temperatures;
    frame->temperatures = camera->temperatures;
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
