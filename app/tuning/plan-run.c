#include "plan-run.h"

#include <math.h>

#include "checkpoint.h"
#include "errors.h"
#include "kept-frames.h"
#include "quantity.h"
#include "stand-in.h"

/* A wait looks this often whether it has been cancelled. */
#define WAIT_SLICE_NS 50000000

typedef struct {
    TofPlanRun *run;
    TofJob job; /* on the stand-in, once there is one */
    TofSource *stand_in;
} Bench;

static void clear_result(gpointer data)
{
    TofStepResult *result = data;

    g_free(result->message);
    g_free(result->recording);
}

void tof_plan_run_init(TofPlanRun *run, TofPlan *plan)
{
    *run = (TofPlanRun){
        .plan = plan,
        .results = g_array_new(FALSE, FALSE, sizeof(TofStepResult)),
        .warnings = g_ptr_array_new_with_free_func(g_free),
        .identity = tof_facts_new(),
    };
    g_array_set_clear_func(run->results, clear_result);
    for (guint i = 0; i < plan->steps->len; i++)
        g_array_append_vals(run->results, &(TofStepResult){tof_plan_nth(plan, i)}, 1);
}

void tof_plan_run_clear(TofPlanRun *run)
{
    g_array_unref(run->results);
    g_ptr_array_unref(run->warnings);
    g_ptr_array_unref(run->identity);
    g_free(run->error);
}

guint tof_plan_run_count(const TofPlanRun *run, TofStepOutcome outcome)
{
    guint count = 0;

    for (guint i = 0; i < run->results->len; i++)
        count += g_array_index(run->results, TofStepResult, i).outcome == outcome;
    return count;
}

char *tof_limit_describe(const TofLimit *limit)
{
    g_autofree char *min = tof_quantity_format(limit->min, "");
    g_autofree char *max = tof_quantity_format(limit->max, "");

    if (limit->min == limit->max)
        return g_strconcat("exactly ", min, NULL);
    if (isinf(limit->max))
        return g_strconcat("at least ", min, NULL);
    return isinf(limit->min) ? g_strconcat("at most ", max, NULL)
                             : g_strconcat(min, " to ", max, NULL);
}

static void dismiss_stand_in(Bench *bench)
{
    g_autoptr(TofSource) stand_in = g_steal_pointer(&bench->stand_in);

    for (char *notice; stand_in && (notice = stand_in->ops->take_notice(stand_in));)
        g_ptr_array_add(bench->run->warnings, notice);
}

/* A recording's target stands where it stood. Whoever moves a real one does so with the light off.
 */
static gboolean place_target(Bench *bench, double distance_mm, GError **error)
{
    TofSource *source = bench->job.source;
    const gboolean was_running = source->ops->get_status(source).running;

    if (!source->camera)
        return TRUE;
    if (tof_source_is_virtual(source)) {
        source = tof_stand_in_open(source, distance_mm, error);
        if (!source)
            return FALSE;
        dismiss_stand_in(bench);
        bench->job.source = bench->stand_in = source;
    } else if (!source->ops->stop(source, error) ||
               !bench->run->place_target(distance_mm, bench->run->user_data, error)) {
        return FALSE;
    }
    return !was_running || source->ops->start(source, error);
}

static gboolean wait(const TofJob *job, double seconds, GError **error)
{
    TofCamera *camera = job->source->camera;

    if (!camera)
        return TRUE;

    const gint64 end_ns = tof_bridge_now(camera->bridge) + llround(seconds * 1e9);

    for (gint64 left_ns; (left_ns = end_ns - tof_bridge_now(camera->bridge)) > 0;) {
        if (!tof_job_check(job, error) ||
            !tof_camera_wait(camera, MIN(left_ns, WAIT_SLICE_NS), error))
            return FALSE;
    }
    return TRUE;
}

static gboolean prepare(Bench *bench, const TofPlanStep *step, const TofStepActions *actions,
                        GError **error)
{
    const TofChanges *const batches[] = {actions->profile, actions->set};

    if (!tof_job_check(&bench->job, error) ||
        (step->target_mm > 0 && !place_target(bench, step->target_mm, error)))
        return FALSE;

    TofSource *source = bench->job.source;

    for (gsize i = 0; i < G_N_ELEMENTS(batches); i++) {
        if (batches[i]->len > 0 &&
            !source->ops->apply(source, batches[i], bench->run->unsafe, error))
            return FALSE;
    }
    return (!actions->state || source->ops->set_state(source, actions->state->name, error)) &&
           wait(&bench->job, step->wait_seconds, error);
}

static gboolean measure(Bench *bench, TofStepResult *result, TofKeptFrames *kept, GError **error)
{
    const TofMeasureRequest *request = &result->step->measure;
    g_auto(TofMeasurement) measurement = {TRUE, kept ? tof_kept_frames_add : NULL, kept};

    if (!tof_measure(&bench->job, request, &measurement, error))
        return FALSE;
    if (measurement.quality.figures[TOF_FIGURE_FRAMES] < request->n_frames)
        return tof_fail(error, TOF_ERROR_FORMAT, "%s", measurement.warning);
    if (measurement.warning)
        g_ptr_array_add(bench->run->warnings, g_strdup(measurement.warning));
    result->quality = measurement.quality;
    result->has_quality = TRUE;
    return TRUE;
}

static void describe_miss(GString *message, const TofLimit *limit, double value)
{
    const TofFigureInfo *info = tof_figure_get_info(limit->figure);
    g_autofree char *figure = tof_quantity_format(value, "");
    g_autofree char *wanted = tof_limit_describe(limit);

    g_string_append_printf(message, "%s%s %s%s, but must be %s", message->len ? "; " : "",
                           info->name, isnan(value) ? "could not be measured" : "is ",
                           isnan(value) ? "" : figure, wanted);
    if (limit->min > info->most || limit->max < info->least)
        g_string_append(message, ", which it never can");
}

static void judge(TofStepResult *result)
{
    const GArray *limits = result->step->limits;
    g_autoptr(GString) message = g_string_new(NULL);

    if (result->state != result->expected_state)
        g_string_printf(message, "state is %s, but must be %s", result->state,
                        result->expected_state);
    for (guint i = 0; i < limits->len; i++) {
        const TofLimit *limit = &g_array_index(limits, TofLimit, i);

        if (!tof_limit_is_met(limit, &result->quality))
            describe_miss(message, limit, result->quality.figures[limit->figure]);
    }
    result->outcome = message->len > 0 ? TOF_STEP_FAILED : TOF_STEP_PASSED;
    result->message = message->len > 0 ? g_strdup(message->str) : NULL;
}

/* The step's verdict stands whether or not its frames can be kept. */
static void keep(Bench *bench, const TofKeptFrames *kept, const char *folder, guint index)
{
    TofStepResult *result = &g_array_index(bench->run->results, TofStepResult, index);
    GPtrArray *warnings = bench->run->warnings;
    g_autoptr(GError) error = NULL;

    result->recording = tof_kept_frames_write(kept, bench->job.source, folder, index + 1,
                                              result->step->name, &error);
    if (error)
        g_ptr_array_add(warnings, g_strdup_printf("the frames of step %u were not kept: %s",
                                                  index + 1, error->message));
    else if (kept->is_partial)
        g_ptr_array_add(warnings, g_strdup_printf("%s holds only the step's first %u frames",
                                                  result->recording, kept->frames->len));
}

static gboolean run_step(Bench *bench, guint index, const TofStepActions *actions, GError **error)
{
    TofPlanRun *run = bench->run;
    TofStepResult *result = &g_array_index(run->results, TofStepResult, index);
    const char *folder = run->keep_folder ? run->keep_folder : run->plan->keep_folder;
    const gint64 began_us = g_get_monotonic_time();
    g_auto(TofKeptFrames) kept = {0};
    GError *failure = NULL;

    if (prepare(bench, result->step, actions, &failure) &&
        (!result->step->measures || measure(bench, result, folder ? &kept : NULL, &failure)) &&
        actions->expected_state && tof_camera_poll(bench->job.source->camera, &failure)) {
        result->state = tof_camera_get_state(bench->job.source->camera)->name;
        result->expected_state = actions->expected_state->name;
    }
    if (failure) {
        result->outcome = TOF_STEP_ERROR;
        result->message = g_strdup(failure->message);
        g_propagate_prefixed_error(error, failure, "step %u: ", index + 1);
    } else {
        judge(result);
    }
    result->seconds = (double)(g_get_monotonic_time() - began_us) / G_USEC_PER_SEC;
    if (result->outcome != TOF_STEP_PASSED && kept.frames)
        keep(bench, &kept, folder, index);
    if (run->on_step)
        run->on_step(result, run->user_data);
    return result->outcome != TOF_STEP_ERROR;
}

static gboolean run_steps(const TofJob *job, TofPlanRun *run, const GArray *actions, GError **error)
{
    Bench bench = {run, {job->source, job->cancelled}};
    gboolean going = TRUE;

    for (guint i = 0; going && i < actions->len; i++) {
        tof_job_report(job, (double)i / actions->len, "Step %u of %u", i + 1, actions->len);
        going = run_step(&bench, i, &g_array_index(actions, TofStepActions, i), error);
    }
    dismiss_stand_in(&bench);
    return going;
}

void tof_plan_run_abandon(TofPlanRun *run, const GError *error)
{
    g_free(run->error);
    run->error = g_utf8_make_valid(error->message, -1);
}

gboolean tof_plan_run(const TofJob *job, TofPlanRun *run, GError **error)
{
    TofSource *source = job->source;
    g_autoptr(GArray) actions =
        tof_plan_check(run->plan, source, run->unsafe, run->warnings, error);
    GError *failure = NULL;

    if (!actions)
        return FALSE;
    run->has_begun = TRUE;
    for (guint i = 0; i < source->identity->len; i++) {
        const TofFact *fact = source->identity->pdata[i];

        tof_facts_add(run->identity, fact->key, "%s", fact->text);
    }

    TofCheckpoint *checkpoint = tof_checkpoint_new(source);

    if (tof_checkpoint_restore(checkpoint, run_steps(job, run, actions, &failure), &failure))
        return TRUE;
    tof_plan_run_abandon(run, failure);
    g_propagate_error(error, failure);
    return FALSE;
}
