#include <gio/gio.h>

#include "bridges/attached.h"
#include "bridges/catalogue.h"

/* One plug makes several events, and udev sets a node's permissions after making it. */
#define SETTLE_MS 100

struct TofAttachedMonitor {
    GMainContext *context;
    TofUsbMonitor *usb;
    GFileMonitor *nodes, *descriptions; /* either may be NULL */
    GSource *timer;

    char *summary; /* of the list that the listener knows */
    TofAttachedFunc changed;
    gpointer user_data;
};

static char *summarise(void)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) list = tof_attached_list(warnings);
    GString *summary = g_string_new(NULL);

    for (guint i = 0; i < list->len; i++) {
        const TofAttached *item = list->pdata[i];

        g_string_append_printf(summary, "%u %s %s %s %d %d\n", item->kind, item->name, item->title,
                               item->model ? item->model : "", item->permitted, !item->missing);
    }
    for (guint i = 0; i < warnings->len; i++)
        g_string_append(summary, warnings->pdata[i]);
    return g_string_free(summary, FALSE);
}

/* The listener may free the monitor. */
static gboolean on_settled(gpointer user_data)
{
    TofAttachedMonitor *monitor = user_data;
    g_autofree char *before = monitor->summary;

    g_clear_pointer(&monitor->timer, g_source_unref);
    monitor->summary = summarise();
    if (!g_str_equal(before, monitor->summary))
        monitor->changed(monitor->user_data);
    return G_SOURCE_REMOVE;
}

static void look_soon(gpointer user_data)
{
    TofAttachedMonitor *monitor = user_data;

    if (monitor->timer)
        return;
    monitor->timer = g_timeout_source_new(SETTLE_MS);
    g_source_set_callback(monitor->timer, on_settled, monitor, NULL);
    g_source_attach(monitor->timer, monitor->context);
}

static void on_file_changed(GFileMonitor *folder, GFile *file, GFile *other,
                            GFileMonitorEvent event, TofAttachedMonitor *monitor)
{
    g_autofree char *name = g_file_get_basename(file);

    if (folder != monitor->nodes || g_str_has_prefix(name, "video") ||
        g_str_has_prefix(name, "i2c-"))
        look_soon(monitor);
}

static GFileMonitor *watch(TofAttachedMonitor *monitor, const char *path)
{
    g_autoptr(GFile) file = g_vfs_get_file_for_path(g_vfs_get_local(), path);
    GFileMonitor *folder = g_file_monitor_directory(file, G_FILE_MONITOR_NONE, NULL, NULL);

    if (folder)
        g_signal_connect(folder, "changed", G_CALLBACK(on_file_changed), monitor);
    return folder;
}

static void stop_watching(GFileMonitor *folder)
{
    g_file_monitor_cancel(folder);
    g_object_unref(folder);
}

TofAttachedMonitor *tof_attached_monitor_new(TofAttachedFunc changed, gpointer user_data)
{
    TofAttachedMonitor *monitor = g_new(TofAttachedMonitor, 1);
    g_autofree char *folder = tof_catalogue_get_folder();

    *monitor = (TofAttachedMonitor){g_main_context_ref_thread_default(), .changed = changed,
                                    .user_data = user_data};
    monitor->usb = tof_usb_monitor_new(monitor->context, look_soon, monitor);
    monitor->nodes = watch(monitor, "/dev");
    monitor->descriptions = watch(monitor, folder);
    monitor->summary = summarise();
    return monitor;
}

void tof_attached_monitor_free(TofAttachedMonitor *monitor)
{
    if (monitor->timer)
        g_source_destroy(monitor->timer);
    g_clear_pointer(&monitor->timer, g_source_unref);
    g_clear_pointer(&monitor->nodes, stop_watching);
    g_clear_pointer(&monitor->descriptions, stop_watching);
    tof_usb_monitor_free(monitor->usb);
    g_main_context_unref(monitor->context);
    g_free(monitor->summary);
    g_free(monitor);
}
