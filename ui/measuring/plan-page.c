#include "plan-page.h"

#include <glib/gi18n.h>

#include "file-choice.h"
#include "plan-report.h"
#include "shipped.h"
#include "step-row.h"
#include "widget-utils.h"

typedef struct {
    TofPlan *plan;
    char *source;
    TofPlanRun run; /* the job's, until it ends */
    const TofJob *job;

    GAsyncQueue *finished; /* const TofStepResult, which the job then leaves alone */
    int wanted_mm;         /* atomic: where the job waits for the target to be put, or 0 */
} Testing;

struct _TofPlanPage {
    TofJobPage parent;

    GtkWidget *form, *results, *question, *save;
    GtkLabel *name, *wish, *totals;
    GtkListBox *table;

    char *chosen; /* a path or a shipped plan's name; or NULL */
};

G_DEFINE_FINAL_TYPE(TofPlanPage, tof_plan_page, TOF_TYPE_JOB_PAGE)

static void choose(GtkWidget *widget, const char *name)
{
    TofPlanPage *self = TOF_PLAN_PAGE(widget);
    g_autoptr(GError) error = NULL;
    g_autoptr(TofPlan) plan = tof_plan_load(name, &error);

    tof_job_page_show_error(TOF_JOB_PAGE(self), error);
    if (!plan)
        return;
    g_free(self->chosen);
    self->chosen = g_strdup(name);
    tof_label_update(self->name, ngettext("%s: %u step", "%s: %u steps", plan->steps->len),
                     plan->name, plan->steps->len);
}

/* Each camera's shipped plan has its model's name. */
static void reset(TofJobPage *page)
{
    TofPlanPage *self = TOF_PLAN_PAGE(page);
    const char *model = tof_session_get_map(tof_job_page_get_workbench(page)->session)->model;
    g_auto(GStrv) shipped = tof_shipped_list(TOF_SHIPPED_PLAN);

    g_clear_pointer(&self->chosen, g_free);
    tof_label_update(self->name, "%s", _("No plan is open"));
    if (g_strv_contains((const char *const *)shipped, model))
        choose(GTK_WIDGET(self), model);
}

static void open_plan(GtkWidget *self)
{
    tof_choose_file_to_open(self, _("Open a Test Plan"), choose);
}

static void clear_testing(gpointer data)
{
    Testing *testing = data;

    tof_plan_run_clear(&testing->run);
    tof_plan_free(testing->plan);
    g_async_queue_unref(testing->finished);
    g_free(testing->source);
}

static void on_step(const TofStepResult *result, gpointer testing)
{
    g_async_queue_push(((Testing *)testing)->finished, (gpointer)result);
}

/* The picture goes on meanwhile, to aim by. */
static gboolean is_still_wanted(TofDepthFrame *frame, gpointer testing)
{
    return g_atomic_int_get(&((Testing *)testing)->wanted_mm) != 0;
}

static gboolean place_target(double distance_mm, gpointer data, GError **error)
{
    Testing *testing = data;

    g_atomic_int_set(&testing->wanted_mm, MAX((int)distance_mm, 1));

    const gboolean placed =
        tof_job_take_frames_while(testing->job, NULL, is_still_wanted, testing, error);

    g_atomic_int_set(&testing->wanted_mm, 0);
    return placed;
}

static gboolean run_plan(const TofJob *job, gpointer data, GError **error)
{
    Testing *testing = data;

    testing->job = job;
    return tof_plan_run(job, &testing->run, error);
}

static void start(TofPlanPage *self)
{
    TofJobPage *page = TOF_JOB_PAGE(self);
    g_autoptr(GError) error = NULL;
    TofPlan *plan = self->chosen ? tof_plan_load(self->chosen, &error) : NULL;

    if (!plan) {
        if (error)
            tof_job_page_show_error(page, error);
        else
            open_plan(GTK_WIDGET(self));
        return;
    }

    Testing *testing = g_rc_box_new0(Testing);

    testing->plan = plan;
    testing->source = g_strdup(tof_session_get_name(tof_job_page_get_workbench(page)->session));
    testing->finished = g_async_queue_new();
    tof_plan_run_init(&testing->run, plan);
    testing->run.place_target = place_target;
    testing->run.on_step = on_step;
    testing->run.user_data = testing;

    for (GtkWidget *row; (row = gtk_widget_get_first_child(GTK_WIDGET(self->table)));)
        gtk_list_box_remove(self->table, row);
    tof_label_update(self->totals, "%s", "");
    gtk_widget_set_sensitive(self->save, FALSE);
    tof_job_page_run(page, run_plan, testing, clear_testing);
}

static void follow(TofJobPage *page)
{
    TofPlanPage *self = TOF_PLAN_PAGE(page);
    Testing *testing = tof_job_page_get_data(page);
    const int wanted_mm = g_atomic_int_get(&testing->wanted_mm);

    for (const TofStepResult *result; (result = g_async_queue_try_pop(testing->finished));)
        gtk_list_box_append(self->table, tof_step_row_new(result));

    const gboolean has_rows = gtk_widget_get_first_child(GTK_WIDGET(self->table)) != NULL;

    tof_label_update(self->wish, _("Put the target at %d mm."), wanted_mm);
    gtk_widget_set_visible(self->question, wanted_mm != 0);
    gtk_widget_set_visible(GTK_WIDGET(self->table), has_rows);
    gtk_widget_set_visible(self->results, has_rows || wanted_mm != 0);
}

static void on_placed(TofJobPage *page)
{
    g_atomic_int_set(&((Testing *)tof_job_page_get_data(page))->wanted_mm, 0);
    follow(page);
}

static void finish(TofJobPage *page, const GError *error)
{
    TofPlanPage *self = TOF_PLAN_PAGE(page);
    const Testing *testing = tof_job_page_get_data(page);
    const TofPlanRun *run = &testing->run;
    const guint n_passed = tof_plan_run_count(run, TOF_STEP_PASSED);

    if (!error && (testing->plan->calibration || testing->plan->lens))
        g_ptr_array_add(run->warnings, g_strdup(_("The window’s calibration and lens were used, "
                                                  "not those that the plan names.")));
    if (!error)
        tof_job_page_show_warnings(page, run->warnings);
    tof_label_update(self->totals, _("%u of %u steps passed"), n_passed, testing->plan->steps->len);
    tof_set_css_class(self->totals, "error", n_passed < testing->plan->steps->len);
    gtk_widget_set_sensitive(self->save, TRUE);
}

static gboolean write_report(gpointer data, TofOutput *output, GError **error)
{
    const Testing *testing = data;

    return tof_plan_run_write_junit(&testing->run, testing->source, output, error) &&
           tof_output_commit(output, error);
}

static void save_report(TofJobPage *page)
{
    tof_job_page_save(page, _("Save the Report"), "report.xml", write_report, NULL);
}

static void finalize(GObject *object)
{
    g_free(TOF_PLAN_PAGE(object)->chosen);
    G_OBJECT_CLASS(tof_plan_page_parent_class)->finalize(object);
}

static void tof_plan_page_class_init(TofPlanPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    TOF_JOB_PAGE_CLASS(class)->reset = reset;
    TOF_JOB_PAGE_CLASS(class)->follow = follow;
    TOF_JOB_PAGE_CLASS(class)->finish = finish;
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "measuring/plan-page.ui");
    gtk_widget_class_bind_template_child(widget_class, TofPlanPage, form);
    gtk_widget_class_bind_template_child(widget_class, TofPlanPage, results);
    gtk_widget_class_bind_template_child(widget_class, TofPlanPage, question);
    gtk_widget_class_bind_template_child(widget_class, TofPlanPage, save);
    gtk_widget_class_bind_template_child(widget_class, TofPlanPage, name);
    gtk_widget_class_bind_template_child(widget_class, TofPlanPage, wish);
    gtk_widget_class_bind_template_child(widget_class, TofPlanPage, totals);
    gtk_widget_class_bind_template_child(widget_class, TofPlanPage, table);
    gtk_widget_class_bind_template_callback(widget_class, open_plan);
    gtk_widget_class_bind_template_callback(widget_class, start);
    gtk_widget_class_bind_template_callback(widget_class, on_placed);
    gtk_widget_class_bind_template_callback(widget_class, save_report);
}

static void tof_plan_page_init(TofPlanPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    tof_job_page_lay_out(TOF_JOB_PAGE(self), self->form, self->results);
}
