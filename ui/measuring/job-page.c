#include "job-page.h"

#include <glib/gi18n.h>
#include <math.h>

#include "file-choice.h"
#include "quantity.h"
#include "widget-utils.h"

#define FOLLOW_MS 200

typedef struct {
    GtkBox *column;
    GtkWidget *bar, *form, *results;
    GtkProgressBar *progress;
    GtkLabel *message;

    TofWorkbench workbench;
    gpointer data;
    GDestroyNotify clear;
    guint timer; /* while the job runs */

    TofResultWriter write;
    void (*saved)(TofJobPage *self, const char *path);
} TofJobPagePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(TofJobPage, tof_job_page, ADW_TYPE_BIN)

/* A job outlives its page's interest in it, so it has a reference of its own to its data. */
typedef struct {
    TofJobPage *page;
    gpointer data;
    GDestroyNotify clear;
} Running;

static void show_message(TofJobPage *self, const char *text, const char *style)
{
    TofJobPagePrivate *priv = tof_job_page_get_instance_private(self);
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    gtk_label_set_text(priv->message, valid);
    gtk_widget_set_css_classes(GTK_WIDGET(priv->message), (const char *[]){"caption", style, NULL});
    gtk_widget_set_visible(GTK_WIDGET(priv->message), *text != '\0');
}

void tof_job_page_show_error(TofJobPage *self, const GError *error)
{
    if (g_error_matches(error, TOF_ERROR, TOF_ERROR_CANCELLED))
        show_message(self, _("Cancelled. The settings are as they were."), NULL);
    else
        show_message(self, error ? error->message : "", "error");
}

void tof_job_page_show_warnings(TofJobPage *self, const GPtrArray *warnings)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < warnings->len; i++)
        g_string_append_printf(text, "%s%s", i > 0 ? "\n" : "", (const char *)warnings->pdata[i]);
    show_message(self, text->str, "warning");
}

void tof_job_page_show_note(TofJobPage *self, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    show_message(self, text, NULL);
}

gboolean tof_job_page_read_entry(TofJobPage *self, GtkEditable *entry, const char *name,
                                 const char *unit, double *value)
{
    const char *text = gtk_editable_get_text(entry);
    g_autoptr(GError) error = NULL;

    if (!*text && isnan(*value))
        g_set_error_literal(&error, TOF_ERROR, TOF_ERROR_USAGE, _("enter it first"));
    else if (*text && tof_quantity_parse(text, unit, value, &error) && *value < 0)
        g_set_error_literal(&error, TOF_ERROR, TOF_ERROR_USAGE, _("it cannot be negative"));
    if (!error)
        return TRUE;
    g_prefix_error(&error, "%s: ", name);
    tof_job_page_show_error(self, error);
    gtk_widget_grab_focus(GTK_WIDGET(entry));
    return FALSE;
}

static void follow_session(TofJobPage *self)
{
    TofJobPagePrivate *priv = tof_job_page_get_instance_private(self);
    TofSessionStatus status;

    tof_session_get_status(priv->workbench.session, &status);
    tof_set_sensitive(priv->form, !priv->timer && !status.busy && !status.unplugged);
    gtk_widget_set_visible(priv->bar, priv->timer != 0);
}

static void on_progress(TofJobPage *self, double fraction, const char *text)
{
    TofJobPagePrivate *priv = tof_job_page_get_instance_private(self);

    gtk_progress_bar_set_fraction(priv->progress, fraction);
    gtk_progress_bar_set_text(priv->progress, text);
}

static gboolean follow_job(gpointer self)
{
    if (TOF_JOB_PAGE_GET_CLASS(self)->follow)
        TOF_JOB_PAGE_GET_CLASS(self)->follow(self);
    return G_SOURCE_CONTINUE;
}

static void cancel(TofJobPage *self)
{
    tof_session_cancel_jobs(tof_job_page_get_workbench(self)->session);
}

static void forget_job(TofJobPagePrivate *priv)
{
    g_clear_handle_id(&priv->timer, g_source_remove);
    if (priv->data)
        g_rc_box_release_full(g_steal_pointer(&priv->data), priv->clear);
}

static void on_job_ended(GObject *session, GAsyncResult *result, gpointer user_data)
{
    g_autofree Running *running = user_data;
    g_autoptr(TofJobPage) self = running->page;
    TofJobPagePrivate *priv = tof_job_page_get_instance_private(self);
    g_autoptr(GError) error = NULL;

    tof_session_finish(TOF_SESSION(session), result, &error);
    if (priv->data == running->data) {
        g_clear_handle_id(&priv->timer, g_source_remove);
        follow_job(self);
        follow_session(self);
        tof_job_page_show_error(self, error);
        TOF_JOB_PAGE_GET_CLASS(self)->finish(self, error);
    }
    g_rc_box_release_full(running->data, running->clear);
}

void tof_job_page_run(TofJobPage *self, TofJobFunc func, gpointer data, GDestroyNotify clear)
{
    TofJobPagePrivate *priv = tof_job_page_get_instance_private(self);
    const Running running = {g_object_ref(self), g_rc_box_acquire(data), clear};

    forget_job(priv);
    priv->data = data;
    priv->clear = clear;
    priv->timer = g_timeout_add(FOLLOW_MS, follow_job, self);
    on_progress(self, 0, _("Starting"));
    tof_job_page_show_error(self, NULL);
    follow_session(self);
    gtk_widget_set_visible(priv->results, FALSE);
    tof_session_run(priv->workbench.session, func, data, on_job_ended,
                    g_memdup2(&running, sizeof running));
}

gpointer tof_job_page_get_data(TofJobPage *self)
{
    return ((TofJobPagePrivate *)tof_job_page_get_instance_private(self))->data;
}

const TofWorkbench *tof_job_page_get_workbench(TofJobPage *self)
{
    return &((TofJobPagePrivate *)tof_job_page_get_instance_private(self))->workbench;
}

/* The chooser has asked about replacing a file. */
static void save_to(GtkWidget *widget, const char *path)
{
    TofJobPage *self = TOF_JOB_PAGE(widget);
    TofJobPagePrivate *priv = tof_job_page_get_instance_private(self);
    g_autofree char *name = g_filename_display_basename(path);
    g_autoptr(GError) error = NULL;

    if (!priv->data || priv->timer)
        return;

    g_autoptr(TofOutput) output = tof_output_new(path, TOF_OUTPUT_WHOLE, TRUE, &error);

    if (!output || !priv->write(priv->data, output, &error)) {
        tof_job_page_show_error(self, error);
        return;
    }
    tof_job_page_show_note(self, _("Saved as %s."), name);
    if (priv->saved)
        priv->saved(self, path);
}

void tof_job_page_save(TofJobPage *self, const char *title, const char *name, TofResultWriter write,
                       void (*saved)(TofJobPage *self, const char *path))
{
    TofJobPagePrivate *priv = tof_job_page_get_instance_private(self);

    priv->write = write;
    priv->saved = saved;
    tof_choose_file_to_save(GTK_WIDGET(self), title, name, save_to);
}

void tof_job_page_set_workbench(TofJobPage *self, const TofWorkbench *workbench)
{
    TofJobPagePrivate *priv = tof_job_page_get_instance_private(self);

    forget_job(priv);
    if (!tof_workbench_set(&priv->workbench, workbench, self))
        return;

    g_signal_connect_swapped(workbench->session, "changed", G_CALLBACK(follow_session), self);
    g_signal_connect_swapped(workbench->session, "progress", G_CALLBACK(on_progress), self);
    tof_job_page_show_error(self, NULL);
    follow_session(self);
    gtk_widget_set_visible(priv->results, FALSE);
    TOF_JOB_PAGE_GET_CLASS(self)->reset(self);
}

void tof_job_page_lay_out(TofJobPage *self, GtkWidget *form, GtkWidget *results)
{
    TofJobPagePrivate *priv = tof_job_page_get_instance_private(self);

    priv->form = form;
    priv->results = results;
    gtk_box_prepend(priv->column, form);
    gtk_box_append(priv->column, results);
}

static void tof_job_page_class_init(TofJobPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "measuring/job-page.ui");
    gtk_widget_class_bind_template_child_private(widget_class, TofJobPage, column);
    gtk_widget_class_bind_template_child_private(widget_class, TofJobPage, bar);
    gtk_widget_class_bind_template_child_private(widget_class, TofJobPage, progress);
    gtk_widget_class_bind_template_child_private(widget_class, TofJobPage, message);
    gtk_widget_class_bind_template_callback(widget_class, cancel);
}

static void tof_job_page_init(TofJobPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
