#include "application.h"

#include <glib-unix.h>
#include <signal.h>

#include "window.h"

typedef struct {
    TofSession *session;
    TofSourcePreset preset;
} Start;

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};

static gboolean on_ending_signal(gpointer application)
{
    GtkWindow *window = gtk_application_get_active_window(application);

    if (window)
        gtk_window_close(window);
    return G_SOURCE_CONTINUE;
}

static void set_shortcuts(GtkApplication *application)
{
    static const struct {
        const char *action, *keys;
    } shortcuts[] = {
        {"win.toggle-running", "<Control>space"}, {"win.toggle-recording", "<Control>r"},
        {"win.choose-recording", "<Control>o"},   {"win.reset-view", "<Control>0"},
        {"window.close", "<Control>q"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(shortcuts); i++)
        gtk_application_set_accels_for_action(application, shortcuts[i].action,
                                              (const char *[]){shortcuts[i].keys, NULL});
}

static void on_activate(GtkApplication *application, Start *start)
{
    g_autoptr(TofSession) session = g_steal_pointer(&start->session);

    set_shortcuts(application);
    gtk_window_present(GTK_WINDOW(tof_window_new(application, session, &start->preset)));
}

int tof_application_run(TofSession *session, const char *preset_source,
                        const char *const *preset_assignments)
{
    g_autoptr(AdwApplication) application =
        adw_application_new(TOF_APPLICATION_ID, G_APPLICATION_NON_UNIQUE);
    Start start = {session, {preset_source, preset_assignments}};
    guint watches[G_N_ELEMENTS(ending_signals)];

    for (gsize i = 0; i < G_N_ELEMENTS(watches); i++)
        watches[i] = g_unix_signal_add(ending_signals[i], on_ending_signal, application);
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), &start);

    int status = g_application_run(G_APPLICATION(application), 0, NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(watches); i++)
        g_source_remove(watches[i]);
    g_clear_object(&start.session);
    return status;
}
