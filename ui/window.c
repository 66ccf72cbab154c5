#include "window.h"

#include <glib/gi18n.h>
#include <string.h>

#include "banner.h"
#include "bench-page.h"
#include "export-dialog.h"
#include "file-choice.h"
#include "record-bar.h"
#include "recording-path.h"
#include "source-list.h"
#include "state-bar.h"
#include "toasts.h"
#include "typing.h"
#include "window-memory.h"

#define MAX_REMEMBERED_SIDE 16384

struct _TofWindow {
    AdwApplicationWindow parent;

    GtkLabel *source_label;
    TofRecordBar *record_bar;
    TofStateBar *state_bar;
    GtkWidget *tools;
    TofBanner *banner;
    AdwToastOverlay *toasts;
    GtkStack *pages;
    TofBenchPage *bench_page;

    const TofSourcePreset *preset;
    TofWorkbench bench;  /* empty on the start page */
    TofSession *opening; /* replaces its session if it opens */
};

G_DEFINE_FINAL_TYPE(TofWindow, tof_window, ADW_TYPE_APPLICATION_WINDOW)

static void enable_actions(TofWindow *self)
{
    const gboolean is_open = self->bench.session != NULL;
    const TofSessionStatus status =
        is_open ? tof_workbench_get_status(&self->bench) : (TofSessionStatus){0};
    const gboolean is_free = is_open && !status.busy && !status.unplugged;
    const struct {
        const char *name;
        gboolean is_enabled;
    } actions[] = {
        {"win.close-source", is_open},
        {"win.search", is_open},
        {"win.snapshot", is_open},
        {"win.export", is_open && !status.busy},
        {"win.toggle-running", is_free},
        {"win.toggle-recording", is_free && !status.is_replay},
        {"win.mark", is_free && status.recording},
        {"win.step", is_free && status.is_replay},
        {"win.undo", is_free && tof_edits_can_undo(self->bench.edits)},
        {"win.redo", is_free && tof_edits_can_redo(self->bench.edits)},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_action_set_enabled(GTK_WIDGET(self), actions[i].name, actions[i].is_enabled);
}

static void on_notice(TofWindow *self, const char *text)
{
    tof_notify(self, "%s", text);
}

static void on_failed(TofWindow *self, const GError *error)
{
    tof_notify(self, "%s", error->message);
}

static void on_recorded(TofSession *session, const TofRecordingReport *recorded,
                        const GError *error, TofWindow *self)
{
    const char *path = tof_session_get_recording_path(session);

    tof_memory_add_recent(path);
    if (error)
        on_failed(self, error);
    else if (gtk_widget_get_visible(GTK_WIDGET(self)))
        adw_toast_overlay_add_toast(self->toasts, tof_recorded_toast_new(path, recorded));
    else
        g_printerr("tofscope: saved the recording as %s\n", path);
}

static void on_closed(GObject *session, GAsyncResult *result, gpointer self)
{
    g_signal_handlers_disconnect_by_data(session, self);
    tof_notify_of_failure(session, result, self);
    g_application_release(g_application_get_default());
}

static void show_title(TofWindow *self, TofSession *session)
{
    g_autofree char *source =
        g_utf8_make_valid(session ? tof_session_get_title(session) : _("Sources"), -1);
    g_autofree char *title = g_strdup_printf("%s – Tofscope", source);

    gtk_window_set_title(GTK_WINDOW(self), session ? title : "Tofscope");
    gtk_label_set_text(self->source_label, source);
}

static void remember_source(const char *name)
{
    g_autofree char *path = g_canonicalize_filename(name, NULL);

    if (g_file_test(name, G_FILE_TEST_EXISTS))
        tof_memory_add_recent(path);
    else if (!g_str_has_prefix(name, "usb:") &&
             (!g_str_has_prefix(name, "virtual:") || strchr(name, ',')))
        tof_memory_add_recent(name);
}

/* The window still hears how the session's recording ended. */
static void close_session(TofWindow *self)
{
    g_autoptr(TofSession) session = g_object_ref(self->bench.session);

    tof_edits_cancel(self->bench.edits);
    tof_workbench_set(&self->bench, NULL, self);
    g_signal_connect(session, "recorded", G_CALLBACK(on_recorded), self);
    g_application_hold(g_application_get_default());
    tof_session_close(session, on_closed, g_object_ref(self));
}

static void show_session(TofWindow *self, TofSession *session)
{
    g_autoptr(TofEdits) edits = session ? tof_edits_new(session) : NULL;
    const TofWorkbench made = {session, edits, tof_bench_page_get_views(self->bench_page)};
    const TofWorkbench *bench = session ? &made : NULL;

    if (self->bench.session)
        close_session(self);
    tof_workbench_set(&self->bench, bench, self);
    tof_record_bar_set_workbench(self->record_bar, bench);
    tof_state_bar_set_workbench(self->state_bar, bench);
    tof_banner_set_workbench(self->banner, bench);
    tof_bench_page_set_workbench(self->bench_page, bench);
    gtk_widget_set_visible(self->tools, session != NULL);
    show_title(self, session);
    enable_actions(self);
    if (!session)
        return;

    gtk_stack_set_visible_child(self->pages, GTK_WIDGET(self->bench_page));
    g_signal_connect_swapped(session, "changed", G_CALLBACK(enable_actions), self);
    g_signal_connect_swapped(edits, "changed", G_CALLBACK(enable_actions), self);
    g_signal_connect_swapped(session, "failed", G_CALLBACK(on_failed), self);
    g_signal_connect_swapped(session, "notice", G_CALLBACK(on_notice), self);
    g_signal_connect(session, "recorded", G_CALLBACK(on_recorded), self);
    if (tof_session_get_warning(session))
        on_notice(self, tof_session_get_warning(session));
    remember_source(tof_session_get_name(session));
    tof_session_start(session, tof_notify_of_failure, g_object_ref(self));
}

static void on_opened(GObject *object, GAsyncResult *result, gpointer user_data)
{
    g_autoptr(TofWindow) self = user_data;
    g_autoptr(GError) error = NULL;

    if (TOF_SESSION(object) != self->opening)
        return;

    g_autoptr(TofSession) session = g_steal_pointer(&self->opening);

    tof_banner_set_opening(self->banner, NULL);
    if (tof_session_finish(session, result, &error))
        show_session(self, session);
    else
        on_failed(self, error);
}

static void open_source(GtkWidget *widget, const char *name)
{
    TofWindow *self = TOF_WINDOW(widget);
    const gboolean has_preset = g_str_equal(name, self->preset->source);
    const TofSourceSetup setup = {.assignments = (GStrv)self->preset->assignments};

    g_clear_object(&self->opening);
    self->opening = tof_session_new(TOF_SESSION_LIVE);
    tof_banner_set_opening(self->banner, name);
    tof_session_open(self->opening, name, has_preset ? &setup : NULL, on_opened,
                     g_object_ref(self));
}

static gboolean on_dropped(GtkWidget *self, const GValue *value)
{
    const char *path = g_file_peek_path(g_value_get_object(value));

    if (path)
        open_source(self, path);
    return path != NULL;
}

static void activate_source_action(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TofWindow *self = TOF_WINDOW(widget);

    if (g_str_equal(action, "win.open-source")) {
        open_source(widget, g_variant_get_bytestring(parameter));
    } else if (g_str_equal(action, "win.choose-file")) {
        tof_choose_file_to_open(widget, _("Open a Recording"), open_source);
    } else {
        show_session(self, NULL);
        gtk_stack_set_visible_child_name(self->pages, "start");
    }
}

static void use_recording_folder(GtkWidget *widget, const char *path)
{
    tof_recording_folder_set(path);
    tof_notify(widget, _("Recordings and snapshots now go to %s"), path);
}

static void activate_choose_folder(GtkWidget *widget, const char *action, GVariant *parameter)
{
    tof_choose_folder(widget, _("Folder for Recordings"), use_recording_folder);
}

static void activate_notify(GtkWidget *widget, const char *action, GVariant *text)
{
    adw_toast_overlay_add_toast(TOF_WINDOW(widget)->toasts,
                                tof_toast_new(g_variant_get_string(text, NULL)));
}

static void activate_bench_action(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TofWindow *self = TOF_WINDOW(widget);
    const char *verb = strchr(action, '.') + 1;

    if (g_str_equal(verb, "toggle-running"))
        tof_record_bar_toggle_running(self->record_bar);
    else if (g_str_equal(verb, "toggle-recording"))
        tof_record_bar_toggle_recording(self->record_bar);
    else if (g_str_equal(verb, "mark"))
        tof_record_bar_mark(self->record_bar);
    else if (g_str_equal(verb, "step"))
        tof_session_step(self->bench.session, g_variant_get_int32(parameter), tof_notify_of_failure,
                         g_object_ref(self));
    else if (g_str_equal(verb, "snapshot"))
        tof_take_snapshot(GTK_WINDOW(self), &self->bench);
    else if (g_str_equal(verb, "export"))
        tof_export_dialog_show(GTK_WINDOW(self), &self->bench);
    else if (g_str_equal(verb, "undo"))
        tof_edits_undo(self->bench.edits);
    else if (g_str_equal(verb, "redo"))
        tof_edits_redo(self->bench.edits);
    else
        tof_sidebar_search(tof_bench_page_get_sidebar(self->bench_page));
}

/* Keys that are meant for the typing must not write to the camera. */
static void activate_edit_key(GtkWidget *widget, const char *action, GVariant *parameter)
{
    const char *verb = g_variant_get_string(parameter, NULL);
    g_autofree char *on_settings = g_strconcat("win.", verb, NULL);

    if (!tof_typing_take_edit(GTK_WINDOW(widget), verb))
        gtk_widget_activate_action(widget, on_settings, NULL);
}

static void restore_layout(TofWindow *self)
{
    g_autoptr(GKeyFile) memory = tof_memory_load();
    const int width = g_key_file_get_integer(memory, "window", "width", NULL);
    const int height = g_key_file_get_integer(memory, "window", "height", NULL);

    if (MIN(width, height) > 0 && MAX(width, height) < MAX_REMEMBERED_SIDE)
        gtk_window_set_default_size(GTK_WINDOW(self), width, height);
    if (g_key_file_get_boolean(memory, "window", "maximized", NULL))
        gtk_window_maximize(GTK_WINDOW(self));
    tof_bench_page_restore_layout(self->bench_page, memory);
}

static void save_layout(TofWindow *self)
{
    g_autoptr(GKeyFile) memory = tof_memory_load();
    int width, height;

    gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
    g_key_file_set_integer(memory, "window", "width", width);
    g_key_file_set_integer(memory, "window", "height", height);
    g_key_file_set_boolean(memory, "window", "maximized",
                           gtk_window_is_maximized(GTK_WINDOW(self)));
    tof_bench_page_save_layout(self->bench_page, memory);
    tof_memory_save(memory);
}

TofWindow *tof_window_new(GtkApplication *application, TofSession *session,
                          const TofSourcePreset *preset)
{
    TofWindow *self = g_object_new(TOF_TYPE_WINDOW, "application", application, NULL);

    self->preset = preset;
    restore_layout(self);
    gtk_window_present(GTK_WINDOW(self));
    show_session(self, session);
    return self;
}

static gboolean close_request(GtkWindow *window)
{
    TofWindow *self = TOF_WINDOW(window);

    save_layout(self);
    g_clear_object(&self->opening);
    tof_banner_set_opening(self->banner, NULL);
    show_session(self, NULL);
    return GTK_WINDOW_CLASS(tof_window_parent_class)->close_request(window);
}

static void tof_window_class_init(TofWindowClass *class)
{
    static const struct {
        const char *name, *type;
        GtkWidgetActionActivateFunc activate;
    } actions[] = {
        {"win.open-source", "ay", activate_source_action},
        {"win.choose-file", NULL, activate_source_action},
        {"win.close-source", NULL, activate_source_action},
        {"win.choose-folder", NULL, activate_choose_folder},
        {"win.notify", "s", activate_notify},
        {"win.toggle-running", NULL, activate_bench_action},
        {"win.toggle-recording", NULL, activate_bench_action},
        {"win.mark", NULL, activate_bench_action},
        {"win.step", "i", activate_bench_action},
        {"win.snapshot", NULL, activate_bench_action},
        {"win.export", NULL, activate_bench_action},
        {"win.undo", NULL, activate_bench_action},
        {"win.redo", NULL, activate_bench_action},
        {"win.search", NULL, activate_bench_action},
        {"win.edit-key", "s", activate_edit_key},
    };
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    GTK_WINDOW_CLASS(class)->close_request = close_request;
    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_class_install_action(widget_class, actions[i].name, actions[i].type,
                                        actions[i].activate);

    g_type_ensure(TOF_TYPE_BANNER);
    g_type_ensure(TOF_TYPE_BENCH_PAGE);
    g_type_ensure(TOF_TYPE_RECORD_BAR);
    g_type_ensure(TOF_TYPE_SOURCE_LIST);
    g_type_ensure(TOF_TYPE_STATE_BAR);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "window.ui");
    gtk_widget_class_bind_template_child(widget_class, TofWindow, source_label);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, record_bar);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, state_bar);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, tools);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, banner);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, bench_page);
}

static void tof_window_init(TofWindow *self)
{
    GtkDropTarget *target = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);

    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_dropped), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(target));

    g_autoptr(GPropertyAction) show_figures = g_property_action_new(
        "show-figures", tof_bench_page_get_figures(self->bench_page), "visible");

    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(show_figures));
    gtk_widget_insert_action_group(
        GTK_WIDGET(self), "views",
        tof_views_get_actions(tof_bench_page_get_views(self->bench_page)));
}
