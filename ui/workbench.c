#include "workbench.h"

#include "errors.h"

gboolean tof_workbench_set(TofWorkbench *held, const TofWorkbench *given, gpointer listener)
{
    const TofWorkbench next = given ? *given : (TofWorkbench){0};

    if (held->session) {
        g_signal_handlers_disconnect_by_data(held->session, listener);
        g_signal_handlers_disconnect_by_data(held->edits, listener);
        g_signal_handlers_disconnect_by_data(held->views, listener);
    }
    g_set_object(&held->session, next.session);
    g_set_object(&held->edits, next.edits);
    g_set_object(&held->views, next.views);
    return given != NULL;
}

TofSessionStatus tof_workbench_get_status(const TofWorkbench *bench)
{
    TofSessionStatus status;

    tof_session_get_status(bench->session, &status);
    return status;
}

void tof_notify(gpointer widget, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GtkRoot *root = gtk_widget_get_root(widget);

    if (!root || !gtk_widget_get_visible(GTK_WIDGET(root)) ||
        !gtk_widget_activate_action(widget, "win.notify", "s", valid))
        g_printerr("tofscope: %s\n", valid);
}

/* An unplugged camera has its banner. */
void tof_notify_of_failure(GObject *session, GAsyncResult *result, gpointer widget)
{
    g_autoptr(GError) error = NULL;

    if (!tof_session_finish(TOF_SESSION(session), result, &error) &&
        !g_error_matches(error, TOF_ERROR, TOF_ERROR_GONE))
        tof_notify(widget, "%s", error->message);
    g_object_unref(widget);
}
