#include "record-bar.h"

#include <glib/gi18n.h>

#include "recording-path.h"
#include "widget-utils.h"

/* Kept on the session, since its recording may end after another source has replaced it. */
#define PATH_KEY "tof-recording-path"

struct _TofRecordBar {
    GtkBox parent;

    GtkButton *run_button, *record_button;
    GtkLabel *record_label;
    GtkEditable *marker;

    TofWorkbench bench;
    gboolean is_toggling;
    guint n_markers;
};

G_DEFINE_FINAL_TYPE(TofRecordBar, tof_record_bar, GTK_TYPE_BOX)

const char *tof_session_get_recording_path(TofSession *session)
{
    return g_object_get_data(G_OBJECT(session), PATH_KEY);
}

static void describe_button(GtkButton *button, const char *label, const char *keys)
{
    g_autofree char *tooltip = g_strdup_printf("%s (%s)", label, keys);

    tof_set_accessible_label(button, label);
    gtk_widget_set_tooltip_text(GTK_WIDGET(button), tooltip);
}

static void follow(TofRecordBar *self)
{
    static const struct {
        const char *label, *icon;
    } runs[2][2] = {
        {{N_("Start"), "media-playback-start-symbolic"},
         {N_("Stop"), "media-playback-stop-symbolic"}},
        {{N_("Play"), "media-playback-start-symbolic"},
         {N_("Pause"), "media-playback-pause-symbolic"}},
    };
    const TofSessionStatus status = tof_workbench_get_status(&self->bench);

    gtk_button_set_icon_name(self->run_button, runs[!!status.is_replay][!!status.running].icon);
    describe_button(self->run_button, _(runs[!!status.is_replay][!!status.running].label),
                    "Ctrl+Space");
    gtk_label_set_text(self->record_label, status.recording ? _("Finish") : _("Record"));
    describe_button(self->record_button, status.recording ? _("Stop Recording") : _("Record"),
                    "Ctrl+R");
    tof_set_css_class(self->record_button, "destructive-action", status.recording);
    gtk_widget_set_visible(GTK_WIDGET(self->record_button), !status.is_replay);
    gtk_widget_set_visible(GTK_WIDGET(self->marker), status.recording);
}

void tof_record_bar_toggle_running(TofRecordBar *self)
{
    (tof_workbench_get_status(&self->bench).running ? tof_session_stop : tof_session_start)(
        self->bench.session, tof_notify_of_failure, g_object_ref(self));
}

static void on_toggled(GObject *session, GAsyncResult *result, gpointer self)
{
    TOF_RECORD_BAR(self)->is_toggling = FALSE;
    tof_notify_of_failure(session, result, self);
}

void tof_record_bar_toggle_recording(TofRecordBar *self)
{
    const TofSessionStatus status = tof_workbench_get_status(&self->bench);
    TofSession *session = self->bench.session;

    if (self->is_toggling)
        return;
    self->is_toggling = TRUE;
    if (status.recording) {
        tof_session_stop_recording(session, on_toggled, g_object_ref(self));
        return;
    }

    char *path = tof_recording_path_new(tof_session_get_map(session)->model, "mcap");

    self->n_markers = 0;
    g_object_set_data_full(G_OBJECT(session), PATH_KEY, path, g_free);
    tof_session_start_recording(session, &(TofRecordingRequest){.path = path}, on_toggled,
                                g_object_ref(self));
    if (!status.running)
        tof_record_bar_toggle_running(self);
}

void tof_record_bar_mark(TofRecordBar *self)
{
    const char *typed = gtk_editable_get_text(self->marker);
    g_autofree char *number = g_strdup_printf("%u", ++self->n_markers);
    g_autofree char *hint = g_strdup_printf(_("Marker %u"), self->n_markers + 1);

    tof_session_mark(self->bench.session, *typed ? typed : number, tof_notify_of_failure,
                     g_object_ref(self));
    gtk_editable_set_text(self->marker, "");
    gtk_entry_set_placeholder_text(GTK_ENTRY(self->marker), hint);
}

static void on_marker_hidden(TofRecordBar *self)
{
    gtk_entry_set_placeholder_text(GTK_ENTRY(self->marker), _("Marker"));
}

void tof_record_bar_set_workbench(TofRecordBar *self, const TofWorkbench *bench)
{
    gtk_widget_set_visible(GTK_WIDGET(self), bench != NULL);
    tof_workbench_set(&self->bench, bench, self);
    if (!bench)
        return;
    g_signal_connect_swapped(bench->session, "changed", G_CALLBACK(follow), self);
    follow(self);
}

static void tof_record_bar_class_init(TofRecordBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget_class,
                                                TOF_UI_PATH "recording/record-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, TofRecordBar, run_button);
    gtk_widget_class_bind_template_child(widget_class, TofRecordBar, record_button);
    gtk_widget_class_bind_template_child(widget_class, TofRecordBar, record_label);
    gtk_widget_class_bind_template_child(widget_class, TofRecordBar, marker);
    gtk_widget_class_bind_template_callback(widget_class, tof_record_bar_mark);
    gtk_widget_class_bind_template_callback(widget_class, on_marker_hidden);
}

static void tof_record_bar_init(TofRecordBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
