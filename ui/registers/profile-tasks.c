#include "profile-tasks.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dialog.h"
#include "profile-file.h"

#define MAX_TABLE_HEIGHT 360

typedef struct Task Task;

struct Task {
    GtkWidget *widget;
    TofWorkbench bench;
    char *name;
    void (*conclude)(const Task *task);

    GArray *outcome; /* TofChanges, or TofDifference */
    char *warning;
};

static void on_ended(GObject *session, GAsyncResult *result, gpointer user_data)
{
    g_autofree Task *task = user_data;
    g_autoptr(GError) error = NULL;

    if (!tof_session_finish(TOF_SESSION(session), result, &error))
        tof_notify(task->widget, "%s", error->message);
    else if (gtk_widget_get_root(task->widget))
        task->conclude(task);
    tof_workbench_set(&task->bench, NULL, task);
    g_object_unref(task->widget);
    g_clear_pointer(&task->outcome, g_array_unref);
    g_free(task->name);
    g_free(task->warning);
}

static void start(GtkWidget *widget, const TofWorkbench *bench, const char *name, TofJobFunc work,
                  void (*conclude)(const Task *task))
{
    if (!bench->session)
        return;

    Task *task = g_new(Task, 1);

    *task = (Task){g_object_ref(widget), .name = g_strdup(name), .conclude = conclude};
    tof_workbench_set(&task->bench, bench, task);
    tof_session_run(bench->session, work, task, on_ended, task);
}

static gboolean save(const TofJob *job, gpointer data, GError **error)
{
    g_autoptr(TofProfile) profile = tof_profile_capture(job->source);
    g_autoptr(TofOutput) output =
        tof_output_new(((Task *)data)->name, TOF_OUTPUT_WHOLE, TRUE, error);

    return output && tof_profile_write(profile, output, error) && tof_output_commit(output, error);
}

static void tell_of_saving(const Task *task)
{
    tof_notify(task->widget, _("The settings are in %s"), task->name);
}

void tof_save_profile(GtkWidget *widget, const TofWorkbench *bench, const char *path)
{
    start(widget, bench, path, save, tell_of_saving);
}

static gboolean work_out_changes(const TofJob *job, gpointer data, GError **error)
{
    Task *task = data;
    g_autoptr(TofProfile) profile = tof_profile_load(task->name, job->source->driver, error);
    TofRehearsal rehearsal;

    tof_rehearsal_init(&rehearsal, job->source);
    task->outcome =
        profile ? tof_profile_make_changes(profile, &rehearsal, &task->warning, error) : NULL;
    return task->outcome != NULL;
}

static void apply_changes(const Task *task)
{
    if (task->warning)
        tof_notify(task->widget, "%s", task->warning);
    if (task->outcome->len > 0)
        tof_edits_apply(task->bench.edits, task->outcome);
}

void tof_load_profile(GtkWidget *widget, const TofWorkbench *bench, const char *name)
{
    start(widget, bench, name, work_out_changes, apply_changes);
}

static gboolean compare(const TofJob *job, gpointer data, GError **error)
{
    Task *task = data;
    g_autoptr(TofProfile) profile = tof_profile_load(task->name, job->source->driver, error);

    task->outcome = profile ? tof_profile_compare_with_source(profile, job->source, error) : NULL;
    return task->outcome != NULL;
}

static void add_cell(GtkGrid *grid, guint row, int column, const char *text)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", column ? 1.0 : 0.0,
                                    "hexpand", column == 0, NULL);

    gtk_widget_add_css_class(label, row == 0 ? "dim-label" : "numeric");
    gtk_grid_attach(grid, label, column, (int)row, 1, 1);
}

static char *format_value(const TofField *field, double value)
{
    if (isnan(value))
        return g_strdup("–");
    return field ? tof_field_format(field, value) : g_strdup_printf("0x%02X", (guint)value);
}

static GtkWidget *make_table(const GArray *differences)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 18, "row-spacing", 4, NULL);

    add_cell(grid, 0, 1, _("Profile"));
    add_cell(grid, 0, 2, _("Now"));
    for (guint i = 0; i < differences->len; i++) {
        const TofDifference *difference = &g_array_index(differences, TofDifference, i);
        const TofField *field = difference->setting.field;
        g_autofree char *address = format_value(NULL, difference->setting.address);
        g_autofree char *theirs = format_value(field, difference->setting.value);
        g_autofree char *ours = format_value(field, difference->other);

        add_cell(grid, i + 1, 0, field ? field->label : address);
        add_cell(grid, i + 1, 1, theirs);
        add_cell(grid, i + 1, 2, ours);
    }
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", grid, "hscrollbar-policy",
                        GTK_POLICY_NEVER, "propagate-natural-height", TRUE, "max-content-height",
                        MAX_TABLE_HEIGHT, NULL);
}

static void show_differences(const Task *task)
{
    const guint count = task->outcome->len;
    g_autofree char *name = g_filename_display_basename(task->name);
    g_autofree char *heading =
        g_strdup_printf(ngettext("%u Setting Differs", "%u Settings Differ", count), count);
    GtkWidget *dialog = g_object_new(
        TOF_TYPE_DIALOG, "transient-for", gtk_widget_get_root(task->widget), "title",
        count ? heading : _("Nothing Differs"), "body", name, "accept-label", _("_Done"), NULL);

    if (count > 0)
        g_object_set(dialog, "extra-child", make_table(task->outcome), NULL);
    gtk_window_present(GTK_WINDOW(dialog));
}

void tof_compare_profile(GtkWidget *widget, const TofWorkbench *bench, const char *name)
{
    start(widget, bench, name, compare, show_differences);
}
