#include "application.h"

#include <glib-unix.h>
#include <glib/gi18n.h>
#include <signal.h>

#include "shortcuts.h"
#include "window.h"

#define APPLICATION_ID "io.github.tofscope.Tofscope"

typedef struct {
    GtkApplication *application;
    TofSession *session;
    const char *source;
    TofSourcePreset preset;
} Start;

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};

/* Each window finishes its recording and stops its camera as it closes. */
static gboolean close_windows(gpointer application)
{
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));

    for (const GList *window = windows; window; window = window->next)
        gtk_window_close(window->data);
    return G_SOURCE_CONTINUE;
}

static void activate_quit(GSimpleAction *action, GVariant *parameter, gpointer start)
{
    close_windows(((Start *)start)->application);
}

static void activate_new_window(GSimpleAction *action, GVariant *source, gpointer user_data)
{
    const Start *start = user_data;
    TofWindow *window = tof_window_new(start->application, NULL, &start->preset);

    if (source)
        gtk_widget_activate_action_variant(GTK_WIDGET(window), "win.open-source", source);
}

static void activate_shortcuts(GSimpleAction *action, GVariant *parameter, gpointer start)
{
    tof_shortcuts_show(gtk_application_get_active_window(((Start *)start)->application));
}

static void activate_about(GSimpleAction *action, GVariant *parameter, gpointer start)
{
    adw_show_about_window(gtk_application_get_active_window(((Start *)start)->application),
                          "application-name", "Tofscope", "application-icon", APPLICATION_ID,
                          "version", TOF_VERSION, "license-type", GTK_LICENSE_MIT_X11, "comments",
                          _("A bench instrument for time-of-flight cameras"), NULL);
}

static void on_activate(GtkApplication *application, Start *start)
{
    static const GActionEntry actions[] = {
        {"new-window", activate_new_window},
        {"open-window", activate_new_window, "ay"},
        {"shortcuts", activate_shortcuts},
        {"about", activate_about},
        {"quit", activate_quit},
    };
    g_autoptr(TofSession) session = g_steal_pointer(&start->session);

    g_action_map_add_action_entries(G_ACTION_MAP(application), actions, G_N_ELEMENTS(actions),
                                    start);
    tof_shortcuts_install(application);
    gtk_window_set_default_icon_name(APPLICATION_ID);

    TofWindow *window = tof_window_new(application, session, &start->preset);

    if (start->source)
        gtk_widget_activate_action(GTK_WIDGET(window), "win.open-source", "^ay", start->source);
}

int tof_application_run(TofSession *session, const char *source, const char *preset_source,
                        const char *const *preset_assignments)
{
    g_autoptr(AdwApplication) application =
        adw_application_new(APPLICATION_ID, G_APPLICATION_NON_UNIQUE);
    Start start = {
        GTK_APPLICATION(application), session, source, {preset_source, preset_assignments}};
    guint watches[G_N_ELEMENTS(ending_signals)];

    for (gsize i = 0; i < G_N_ELEMENTS(watches); i++)
        watches[i] = g_unix_signal_add(ending_signals[i], close_windows, application);
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), &start);

    int status = g_application_run(G_APPLICATION(application), 0, NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(watches); i++)
        g_source_remove(watches[i]);
    g_clear_object(&start.session);
    return status;
}
