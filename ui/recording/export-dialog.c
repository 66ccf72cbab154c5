#include "export-dialog.h"

#include <glib/gi18n.h>

#include "file-choice.h"
#include "recording-path.h"
#include "sandbox.h"
#include "session-export.h"
#include "widget-utils.h"

#define TOF_TYPE_EXPORT_DIALOG (tof_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(TofExportDialog, tof_export_dialog, TOF, EXPORT_DIALOG, AdwWindow)

typedef struct {
    const char *title, *plane, *extension;
    gboolean colour_map;
    gboolean holds_range; /* in one file */
} Choice;

static const Choice choices[] = {
    {N_("Depth, as a coloured PNG"), "depth", "png", TRUE},
    {N_("Depth in mm, as a 16-bit PNG"), "depth", "png"},
    {N_("Depth in mm, for NumPy"), "depth", "npy", .holds_range = TRUE},
    {N_("Depth in mm, as CSV"), "depth", "csv"},
    {N_("Distance in mm, for NumPy"), "distance", "npy", .holds_range = TRUE},
    {N_("Amplitude, as a coloured PNG"), "amplitude", "png", TRUE},
    {N_("Amplitude, for NumPy"), "amplitude", "npy", .holds_range = TRUE},
    {N_("Status, as a coloured PNG"), "status", "png", TRUE},
    {N_("Colour, as a PNG"), "color", "png"},
    {N_("Raw planes, for NumPy"), "raw", "npy", .holds_range = TRUE},
    {N_("Point cloud, as PLY"), "cloud", "ply"},
    {N_("Point cloud, as PCD"), "cloud", "pcd"},
    {N_("Point cloud, for ROS 2"), "cloud", "mcap", .holds_range = TRUE},
};

struct _TofExportDialog {
    AdwWindow parent;

    GtkWidget *form, *range_row, *accept;
    GtkDropDown *what;
    GtkCheckButton *is_range;
    GtkEditable *first, *last;
    GtkProgressBar *progress;
    GtkLabel *message;

    TofWorkbench bench;
    TofDepthFrame *frame; /* as it was when the dialog opened */
    TofExportRequest request;
    gboolean is_exporting;
};

G_DEFINE_FINAL_TYPE(TofExportDialog, tof_export_dialog, ADW_TYPE_WINDOW)

static void export(const TofWorkbench *bench, const TofExportRequest *request, TofDepthFrame *frame,
                   GAsyncReadyCallback callback, gpointer widget)
{
    TofColourScale scale;
    const gboolean has_scale =
        request->colour_map && tof_views_get_colour_scale(bench->views, request->plane, &scale);

    tof_session_export(bench->session, request, frame, has_scale ? &scale : NULL, callback,
                       g_object_ref(widget));
}

static void announce(gpointer window, const TofExportFile *file)
{
    const TofExportReport *report = tof_export_file_get_report(file);
    const guint n_frames = (guint)report->n_frames;

    tof_notify(window,
               ngettext("Exported %u frame to %s%s", "Exported %u frames to %s%s", n_frames),
               n_frames, (const char *)report->paths->pdata[0],
               report->paths->len > 1 ? _(" and on") : "");
    if (report->absent->len > 0)
        tof_notify(window, _("Damaged frames were left out: %u"), report->absent->len);
}

static void on_snapshot_taken(GObject *session, GAsyncResult *result, gpointer user_data)
{
    g_autoptr(GtkWindow) window = user_data;
    g_autoptr(GError) error = NULL;
    g_autoptr(TofExportFile) file = tof_session_export_finish(TOF_SESSION(session), result, &error);

    if (file)
        announce(window, file);
    else
        tof_notify(window, "%s", error->message);
}

static TofDepthFrame *ref_shown_frame(GtkWindow *window, const TofWorkbench *bench)
{
    TofDepthFrame *frame = tof_session_ref_frame(bench->session);

    if (!frame)
        tof_notify(window, "%s", _("There is no picture yet. Start the camera first."));
    return frame;
}

void tof_take_snapshot(GtkWindow *parent, const TofWorkbench *bench)
{
    g_autoptr(TofDepthFrame) frame = ref_shown_frame(parent, bench);
    g_autofree char *path =
        tof_recording_path_new(tof_session_get_map(bench->session)->model, "png");

    if (frame)
        export(bench, &(TofExportRequest){path, "depth", .n_frames = 1, .colour_map = TRUE}, frame,
               on_snapshot_taken, parent);
}

static void show_state(TofExportDialog *self, gboolean is_exporting, const char *message)
{
    g_autofree char *valid = g_utf8_make_valid(message, -1);

    self->is_exporting = is_exporting;
    tof_set_sensitive(self->form, !is_exporting);
    gtk_widget_set_sensitive(self->accept, !is_exporting);
    gtk_widget_set_visible(GTK_WIDGET(self->progress), is_exporting && self->request.is_range);
    gtk_label_set_text(self->message, valid);
    gtk_widget_set_visible(GTK_WIDGET(self->message), *message != '\0');
}

static void on_exported(GObject *session, GAsyncResult *result, gpointer user_data)
{
    g_autoptr(TofExportDialog) self = user_data;
    g_autoptr(GError) error = NULL;
    g_autoptr(TofExportFile) file = tof_session_export_finish(TOF_SESSION(session), result, &error);

    if (!self->bench.session)
        return;
    show_state(self, FALSE, error ? error->message : "");
    if (file) {
        announce(gtk_window_get_transient_for(GTK_WINDOW(self)), file);
        gtk_window_close(GTK_WINDOW(self));
    }
}

static void on_progress(TofExportDialog *self, double fraction, const char *text)
{
    gtk_progress_bar_set_fraction(self->progress, fraction);
    gtk_progress_bar_set_text(self->progress, text);
}

static void export_to(GtkWidget *widget, const char *path)
{
    TofExportDialog *self = TOF_EXPORT_DIALOG(widget);

    if (!self->bench.session)
        return;
    self->request.path = path;
    show_state(self, TRUE, "");
    export(&self->bench, &self->request, self->frame, on_exported, self);
}

static const Choice *get_choice(TofExportDialog *self)
{
    return &choices[gtk_drop_down_get_selected(self->what)];
}

static gboolean has_numbered_files(TofExportDialog *self)
{
    return self->request.is_range && !get_choice(self)->holds_range;
}

static char *suggest_name(const Choice *choice)
{
    return g_strconcat(choice->plane, ".", choice->extension, NULL);
}

/* The chooser has asked about that name, but not about the numbered ones of a range. */
static void export_to_file(GtkWidget *widget, const char *path)
{
    TofExportDialog *self = TOF_EXPORT_DIALOG(widget);

    self->request.overwrite = !has_numbered_files(self) && g_file_test(path, G_FILE_TEST_EXISTS);
    export_to(widget, path);
}

static void export_to_folder(GtkWidget *widget, const char *folder)
{
    g_autofree char *name = suggest_name(get_choice(TOF_EXPORT_DIALOG(widget)));
    g_autofree char *path = g_build_filename(folder, name, NULL);

    export_to(widget, path);
}

/* The window counts frames from 1. */
static gboolean read_range(TofExportDialog *self)
{
    const guint64 n_frames = tof_workbench_get_status(&self->bench).n_frames;
    guint64 first, last;

    if (!g_ascii_string_to_unsigned(gtk_editable_get_text(self->first), 10, 1, n_frames, &first,
                                    NULL) ||
        !g_ascii_string_to_unsigned(gtk_editable_get_text(self->last), 10, first, n_frames, &last,
                                    NULL)) {
        g_autofree char *text =
            g_strdup_printf(_("Give two frames from 1 to %u, the earlier first."), (guint)n_frames);

        show_state(self, FALSE, text);
        return FALSE;
    }
    self->request.first = first - 1;
    self->request.n_frames = last - first + 1;
    return TRUE;
}

static void on_accepted(TofExportDialog *self)
{
    const Choice *choice = get_choice(self);
    g_autofree char *name = suggest_name(choice);

    self->request = (TofExportRequest){.plane = choice->plane,
                                       .is_range = gtk_check_button_get_active(self->is_range),
                                       .n_frames = 1,
                                       .colour_map = choice->colour_map};
    if (self->request.is_range && !read_range(self))
        return;

    /* For a file, the portal grants that one name, and discards any numbered ones beside it. */
    if (has_numbered_files(self) && tof_is_sandboxed())
        tof_choose_folder(GTK_WIDGET(self), _("Export To"), export_to_folder);
    else
        tof_choose_file_to_save(GTK_WIDGET(self), _("Export To"), name, export_to_file);
}

void tof_export_dialog_show(GtkWindow *parent, const TofWorkbench *bench)
{
    TofDepthFrame *frame = ref_shown_frame(parent, bench);

    if (!frame)
        return;

    TofExportDialog *self = g_object_new(TOF_TYPE_EXPORT_DIALOG, "transient-for", parent, NULL);
    const guint64 n_frames = tof_workbench_get_status(bench).n_frames;
    g_autofree char *last = g_strdup_printf("%" G_GUINT64_FORMAT, n_frames);

    self->frame = frame;
    tof_workbench_set(&self->bench, bench, self);
    g_signal_connect_swapped(bench->session, "progress", G_CALLBACK(on_progress), self);
    gtk_widget_set_visible(self->range_row, n_frames > 1);
    gtk_editable_set_text(self->last, last);
    gtk_window_present(GTK_WINDOW(self));
}

/* Closing it cancels the export. */
static void unrealize(GtkWidget *widget)
{
    TofExportDialog *self = TOF_EXPORT_DIALOG(widget);

    if (self->is_exporting && self->bench.session)
        tof_session_cancel_jobs(self->bench.session);
    tof_workbench_set(&self->bench, NULL, self);
    g_clear_pointer(&self->frame, tof_depth_frame_unref);
    GTK_WIDGET_CLASS(tof_export_dialog_parent_class)->unrealize(widget);
}

static void tof_export_dialog_class_init(TofExportDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    widget_class->unrealize = unrealize;
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                TOF_UI_PATH "recording/export-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, TofExportDialog, form);
    gtk_widget_class_bind_template_child(widget_class, TofExportDialog, range_row);
    gtk_widget_class_bind_template_child(widget_class, TofExportDialog, accept);
    gtk_widget_class_bind_template_child(widget_class, TofExportDialog, what);
    gtk_widget_class_bind_template_child(widget_class, TofExportDialog, is_range);
    gtk_widget_class_bind_template_child(widget_class, TofExportDialog, first);
    gtk_widget_class_bind_template_child(widget_class, TofExportDialog, last);
    gtk_widget_class_bind_template_child(widget_class, TofExportDialog, progress);
    gtk_widget_class_bind_template_child(widget_class, TofExportDialog, message);
    gtk_widget_class_bind_template_callback(widget_class, on_accepted);
}

static void tof_export_dialog_init(TofExportDialog *self)
{
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);

    gtk_widget_init_template(GTK_WIDGET(self));
    tof_label_drop_downs(self);
    for (gsize i = 0; i < G_N_ELEMENTS(choices); i++)
        gtk_string_list_append(titles, _(choices[i].title));
    gtk_drop_down_set_model(self->what, G_LIST_MODEL(titles));
}
