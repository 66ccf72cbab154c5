/* libusb's hotplug events as a GSource. Its context opens no device, so its descriptors are fixed.
 */
#include "usb-handle.h"

struct TofUsbMonitor {
    GSource parent;
    libusb_context *context; /* NULL on a machine without USB */
    gboolean has_news;
    TofUsbChangeFunc changed;
    gpointer user_data;
};

static int LIBUSB_CALL on_hotplug(libusb_context *context, libusb_device *device,
                                  libusb_hotplug_event event, void *user_data)
{
    ((TofUsbMonitor *)user_data)->has_news = TRUE;
    return 0;
}

static gboolean dispatch(GSource *source, GSourceFunc callback, gpointer user_data)
{
    TofUsbMonitor *monitor = (TofUsbMonitor *)source;

    monitor->has_news = FALSE;
    libusb_handle_events_timeout(monitor->context, &(struct timeval){0});
    if (monitor->has_news)
        monitor->changed(monitor->user_data);
    return G_SOURCE_CONTINUE;
}

static void finalize(GSource *source)
{
    g_clear_pointer(&((TofUsbMonitor *)source)->context, libusb_exit);
}

static void listen_to_libusb(TofUsbMonitor *monitor)
{
    const struct libusb_pollfd **descriptors = libusb_get_pollfds(monitor->context);

    for (gsize i = 0; descriptors && descriptors[i]; i++)
        g_source_add_unix_fd(&monitor->parent, descriptors[i]->fd, descriptors[i]->events);
    libusb_free_pollfds(descriptors);
    libusb_hotplug_register_callback(
        monitor->context, LIBUSB_HOTPLUG_EVENT_DEVICE_ARRIVED | LIBUSB_HOTPLUG_EVENT_DEVICE_LEFT, 0,
        LIBUSB_HOTPLUG_MATCH_ANY, LIBUSB_HOTPLUG_MATCH_ANY, LIBUSB_HOTPLUG_MATCH_ANY, on_hotplug,
        monitor, NULL);
}

TofUsbMonitor *tof_usb_monitor_new(GMainContext *context, TofUsbChangeFunc changed,
                                   gpointer user_data)
{
    static GSourceFuncs functions = {.dispatch = dispatch, .finalize = finalize};
    TofUsbMonitor *monitor = (TofUsbMonitor *)g_source_new(&functions, sizeof *monitor);

    monitor->changed = changed;
    monitor->user_data = user_data;
    if (libusb_init(&monitor->context) == 0)
        listen_to_libusb(monitor);
    else
        monitor->context = NULL;
    g_source_attach(&monitor->parent, context);
    return monitor;
}

void tof_usb_monitor_free(TofUsbMonitor *monitor)
{
    g_source_destroy(&monitor->parent);
    g_source_unref(&monitor->parent);
}
