#include "window.h"

#include "driver.h"
#include "recording-path.h"
#include "redraw-pacer.h"
#include "register-panel.h"
#include "status-line.h"
#include "timeline.h"
#include "toasts.h"
#include "views.h"
#include "virtual/virtual-bridge.h"
#include "widget-utils.h"

struct _TofWindow {
    AdwApplicationWindow parent;

    AdwWindowTitle *title;
    GtkButton *run_button, *record_button;
    GtkLabel *record_label;
    GMenu *virtual_cameras;
    GtkFileChooserNative *chooser;
    AdwToastOverlay *toasts;
    TofTimeline *timeline;
    TofViews *views;
    TofRegisterPanel *registers;
    TofStatusLine *status_line;

    const TofSourcePreset *preset;
    TofSession *session; /* NULL once the window is closed */
    TofSession *opening; /* replaces it if it opens */
    gboolean toggling_recording;
    TofRedrawPacer *pacer;
};

G_DEFINE_FINAL_TYPE(TofWindow, tof_window, ADW_TYPE_APPLICATION_WINDOW)

/* Kept on the session, since its recording may end after another source has replaced it. */
#define RECORDING_PATH_KEY "tof-recording-path"

static void show_notice(TofWindow *self, const char *text)
{
    adw_toast_overlay_add_toast(self->toasts, tof_toast_new(text));
}

static void report(TofWindow *self, const GError *error)
{
    if (self->session)
        show_notice(self, error->message);
    else
        g_printerr("tofscope: %s\n", error->message);
}

/* Its user data is a reference to the window. */
static void on_request_done(GObject *session, GAsyncResult *result, gpointer user_data)
{
    g_autoptr(TofWindow) self = user_data;
    g_autoptr(GError) error = NULL;

    if (!tof_session_finish(TOF_SESSION(session), result, &error))
        report(self, error);
}

static void show_newest_frame(gpointer user_data)
{
    TofWindow *self = user_data;
    g_autoptr(TofDepthFrame) frame = tof_session_ref_frame(self->session);

    if (frame)
        tof_views_show_frame(self->views, frame);
}

static void on_frame(TofWindow *self)
{
    tof_redraw_pacer_request(self->pacer);
}

static void describe_button(GtkButton *button, const char *label, const char *keys)
{
    g_autofree char *tooltip = g_strdup_printf("%s (%s)", label, keys);

    tof_set_accessible_label(button, label);
    gtk_widget_set_tooltip_text(GTK_WIDGET(button), tooltip);
}

static void on_changed(TofWindow *self)
{
    static const struct {
        const char *label, *icon;
    } runs[2][2] = {
        {{"Start", "media-playback-start-symbolic"}, {"Stop", "media-playback-stop-symbolic"}},
        {{"Play", "media-playback-start-symbolic"}, {"Pause", "media-playback-pause-symbolic"}},
    };
    TofSessionStatus status;

    tof_session_get_status(self->session, &status);
    gtk_button_set_icon_name(self->run_button, runs[!!status.is_replay][!!status.running].icon);
    describe_button(self->run_button, runs[!!status.is_replay][!!status.running].label,
                    "Ctrl+Space");

    const char *record_label = status.recording ? "Stop Recording" : "Record";

    gtk_label_set_text(self->record_label, record_label);
    describe_button(self->record_button, record_label, "Ctrl+R");
    tof_set_css_class(self->record_button, "destructive-action", status.recording);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "win.toggle-recording", !status.is_replay);
}

static void on_recorded(TofWindow *self, const TofRecordingReport *recorded, const GError *error,
                        TofSession *session)
{
    const char *path = g_object_get_data(G_OBJECT(session), RECORDING_PATH_KEY);

    if (error)
        report(self, error);
    else if (self->session)
        adw_toast_overlay_add_toast(self->toasts, tof_recorded_toast_new(path, recorded));
    else
        g_printerr("tofscope: saved the recording as %s\n", path);
}

static void on_closed(GObject *session, GAsyncResult *result, gpointer user_data)
{
    on_request_done(session, result, user_data);
    g_application_release(g_application_get_default());
}

/* The window still hears how the session's recording ended. */
static void close_session(TofWindow *self)
{
    g_autoptr(TofSession) session = g_steal_pointer(&self->session);

    g_signal_handlers_disconnect_by_func(session, on_frame, self);
    g_signal_handlers_disconnect_by_func(session, on_changed, self);
    g_signal_handlers_disconnect_by_func(session, show_notice, self);
    g_application_hold(g_application_get_default());
    tof_session_close(session, on_closed, g_object_ref(self));
}

static void hand_to_widgets(TofWindow *self)
{
    tof_timeline_set_session(self->timeline, self->session);
    tof_register_panel_set_session(self->registers, self->session);
    tof_status_line_set_session(self->status_line, self->session);
    tof_views_clear(self->views);
}

static void show_session(TofWindow *self, TofSession *session)
{
    const char *warning = tof_session_get_warning(session);
    g_autofree char *source = g_utf8_make_valid(tof_session_get_title(session), -1);
    g_autofree char *title = g_strdup_printf("%s – Tofscope", source);

    self->session = g_object_ref(session);
    g_signal_connect_object(session, "frame", G_CALLBACK(on_frame), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "failed", G_CALLBACK(report), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "notice", G_CALLBACK(show_notice), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "recorded", G_CALLBACK(on_recorded), self, G_CONNECT_SWAPPED);

    gtk_window_set_title(GTK_WINDOW(self), title);
    adw_window_title_set_subtitle(self->title, source);
    hand_to_widgets(self);
    on_changed(self);
    on_frame(self);

    if (warning)
        show_notice(self, warning);
    tof_session_start(session, on_request_done, g_object_ref(self));
}

static void on_opened(GObject *object, GAsyncResult *result, gpointer user_data)
{
    g_autoptr(TofWindow) self = user_data;
    g_autoptr(GError) error = NULL;

    if (TOF_SESSION(object) != self->opening)
        return;

    g_autoptr(TofSession) session = g_steal_pointer(&self->opening);

    if (!tof_session_finish(session, result, &error)) {
        report(self, error);
        return;
    }
    close_session(self);
    show_session(self, session);
}

static void open_source(TofWindow *self, const char *name)
{
    gboolean has_preset = g_str_equal(name, self->preset->source);
    const TofSourceSetup setup = {.assignments = (GStrv)self->preset->assignments};

    g_clear_object(&self->opening);
    self->opening = tof_session_new(TOF_SESSION_LIVE);
    tof_session_open(self->opening, name, has_preset ? &setup : NULL, on_opened,
                     g_object_ref(self));
}

static void on_recording_chosen(TofWindow *self, int response)
{
    if (response != GTK_RESPONSE_ACCEPT)
        return;

    g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(self->chooser));
    const char *path = file ? g_file_peek_path(file) : NULL;

    if (path)
        open_source(self, path);
    else
        show_notice(self, "Only local files can be opened. Copy it here first.");
}

static void activate_choose_recording(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TofWindow *self = TOF_WINDOW(widget);
    g_autoptr(GFile) folder = g_file_new_for_path(tof_recording_folder());

    gtk_native_dialog_set_transient_for(GTK_NATIVE_DIALOG(self->chooser), GTK_WINDOW(self));
    gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(self->chooser), folder, NULL);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(self->chooser));
}

static void activate_open_source(GtkWidget *widget, const char *action, GVariant *parameter)
{
    open_source(TOF_WINDOW(widget), g_variant_get_bytestring(parameter));
}

static void activate_toggle_running(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TofWindow *self = TOF_WINDOW(widget);
    TofSessionStatus status;

    tof_session_get_status(self->session, &status);
    if (status.running)
        tof_session_stop(self->session, on_request_done, g_object_ref(self));
    else
        tof_session_start(self->session, on_request_done, g_object_ref(self));
}

static void on_recording_toggled(GObject *session, GAsyncResult *result, gpointer user_data)
{
    TOF_WINDOW(user_data)->toggling_recording = FALSE;
    on_request_done(session, result, user_data);
}

static void activate_toggle_recording(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TofWindow *self = TOF_WINDOW(widget);
    TofSessionStatus status;

    if (self->toggling_recording)
        return;
    self->toggling_recording = TRUE;

    tof_session_get_status(self->session, &status);
    if (status.recording) {
        tof_session_stop_recording(self->session, on_recording_toggled, g_object_ref(self));
        return;
    }

    char *path = tof_recording_path_new(tof_session_get_map(self->session)->model);

    g_object_set_data_full(G_OBJECT(self->session), RECORDING_PATH_KEY, path, g_free);
    tof_session_start_recording(self->session, &(TofRecordingRequest){.path = path},
                                on_recording_toggled, g_object_ref(self));
    if (!status.running)
        tof_session_start(self->session, on_request_done, g_object_ref(self));
}

static void activate_reset_view(GtkWidget *widget, const char *action, GVariant *parameter)
{
    tof_views_reset_cloud(TOF_WINDOW(widget)->views);
}

static void list_virtual_cameras(TofWindow *self)
{
    for (const char *const *model = tof_virtual_models(); *model; model++) {
        g_autofree char *source = g_strconcat("virtual:", *model, NULL);
        g_autofree char *label =
            g_strconcat("Virtual ", tof_driver_get_map(tof_driver_find(*model, NULL))->title, NULL);
        g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);

        g_menu_item_set_action_and_target_value(item, "win.open-source",
                                                g_variant_new_bytestring(source));
        g_menu_append_item(self->virtual_cameras, item);
    }
}

TofWindow *tof_window_new(GtkApplication *application, TofSession *session,
                          const TofSourcePreset *preset)
{
    TofWindow *self = g_object_new(TOF_TYPE_WINDOW, "application", application, NULL);

    self->preset = preset;
    show_session(self, session);
    return self;
}

static void realize(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(tof_window_parent_class)->realize(widget);
    tof_redraw_pacer_watch(TOF_WINDOW(widget)->pacer, gtk_widget_get_frame_clock(widget));
}

static gboolean close_request(GtkWindow *window)
{
    TofWindow *self = TOF_WINDOW(window);

    gtk_native_dialog_destroy(GTK_NATIVE_DIALOG(self->chooser));
    g_clear_object(&self->pacer);
    g_clear_object(&self->opening);
    close_session(self);
    hand_to_widgets(self);
    return GTK_WINDOW_CLASS(tof_window_parent_class)->close_request(window);
}

static void tof_window_class_init(TofWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    widget_class->realize = realize;
    GTK_WINDOW_CLASS(class)->close_request = close_request;

    gtk_widget_class_install_action(widget_class, "win.toggle-running", NULL,
                                    activate_toggle_running);
    gtk_widget_class_install_action(widget_class, "win.toggle-recording", NULL,
                                    activate_toggle_recording);
    gtk_widget_class_install_action(widget_class, "win.choose-recording", NULL,
                                    activate_choose_recording);
    gtk_widget_class_install_action(widget_class, "win.open-source", "ay", activate_open_source);
    gtk_widget_class_install_action(widget_class, "win.reset-view", NULL, activate_reset_view);

    g_type_ensure(TOF_TYPE_REGISTER_PANEL);
    g_type_ensure(TOF_TYPE_STATUS_LINE);
    g_type_ensure(TOF_TYPE_TIMELINE);
    g_type_ensure(TOF_TYPE_VIEWS);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "window.ui");
    gtk_widget_class_bind_template_child(widget_class, TofWindow, title);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, run_button);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, record_button);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, record_label);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, virtual_cameras);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, chooser);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, timeline);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, views);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, registers);
    gtk_widget_class_bind_template_child(widget_class, TofWindow, status_line);
    gtk_widget_class_bind_template_callback(widget_class, on_recording_chosen);
    gtk_widget_class_bind_template_callback(widget_class, report);
}

static void tof_window_init(TofWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    list_virtual_cameras(self);
    self->pacer = tof_redraw_pacer_new(show_newest_frame, self);
}
