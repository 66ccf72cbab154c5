/* Watches the kernel's device nodes. libusb's own hotplug listens to udev, which does not reach
 * into a Flatpak or a container, and it says nothing when a node gets its permissions. */
#include <sys/inotify.h>
#include <unistd.h>

#include "usb-device.h"

#define BUSES "/dev/bus/usb"

struct TofUsbMonitor {
    GSource parent;
    int inotify; /* -1 if the system has none to spare */
    TofUsbChangeFunc changed;
    gpointer user_data;
};

/* A dock brings buses of its own. Watching a folder again changes nothing. */
static void watch_buses(const TofUsbMonitor *monitor)
{
    inotify_add_watch(monitor->inotify, BUSES, IN_CREATE);

    g_autoptr(GDir) buses = g_dir_open(BUSES, 0, NULL);

    for (const char *name; buses && (name = g_dir_read_name(buses));) {
        g_autofree char *bus = g_build_filename(BUSES, name, NULL);

        inotify_add_watch(monitor->inotify, bus, IN_CREATE | IN_DELETE | IN_ATTRIB);
    }
}

static gboolean dispatch(GSource *source, GSourceFunc callback, gpointer user_data)
{
    const TofUsbMonitor *monitor = (TofUsbMonitor *)source;
    char events[4096];

    if (read(monitor->inotify, events, sizeof events) > 0) {
        watch_buses(monitor);
        monitor->changed(monitor->user_data);
    }
    return G_SOURCE_CONTINUE;
}

static void finalize(GSource *source)
{
    const TofUsbMonitor *monitor = (TofUsbMonitor *)source;

    if (monitor->inotify >= 0)
        close(monitor->inotify);
}

TofUsbMonitor *tof_usb_monitor_new(GMainContext *context, TofUsbChangeFunc changed,
                                   gpointer user_data)
{
    static GSourceFuncs functions = {.dispatch = dispatch, .finalize = finalize};
    TofUsbMonitor *monitor = (TofUsbMonitor *)g_source_new(&functions, sizeof *monitor);

    monitor->changed = changed;
    monitor->user_data = user_data;
    monitor->inotify = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    if (monitor->inotify >= 0) {
        watch_buses(monitor);
        g_source_add_unix_fd(&monitor->parent, monitor->inotify, G_IO_IN);
    }
    g_source_attach(&monitor->parent, context);
    return monitor;
}

void tof_usb_monitor_free(TofUsbMonitor *monitor)
{
    g_source_destroy(&monitor->parent);
    g_source_unref(&monitor->parent);
}
