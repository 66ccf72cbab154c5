#include <math.h>
#include <stdio.h>
#include <sys/stat.h>

#include "escape.h"
#include "plan-report.h"
#include "point-table.h"
#include "quantity.h"
#include "target-placing.h"

#define FIGURE_WIDTH 22
#define VALUE_WIDTH 10

static char *junit_option, *keep_option, *move_option;

typedef struct {
    TofOutput *junit, *report;
    TofReportFormat format;
} Outputs;

static void clear_outputs(Outputs *outputs)
{
    g_clear_pointer(&outputs->junit, tof_output_free);
    g_clear_pointer(&outputs->report, tof_output_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Outputs, clear_outputs)

static gboolean leads_to(const char *path, const struct stat *file)
{
    struct stat found;

    return path && stat(path, &found) == 0 && found.st_dev == file->st_dev &&
           found.st_ino == file->st_ino;
}

static gboolean is_named_by(const TofPlan *plan, const char *path)
{
    struct stat file;

    if (!path || stat(path, &file) != 0 || !S_ISREG(file.st_mode))
        return FALSE;
    for (guint i = 0; i < plan->steps->len; i++) {
        if (leads_to(tof_plan_nth(plan, i)->profile, &file))
            return TRUE;
    }
    return leads_to(plan->source, &file) || leads_to(plan->calibration, &file) ||
           leads_to(plan->lens, &file);
}

/* Not even --overwrite may destroy what the plan reads. */
static gboolean check_is_no_input(const TofPlan *plan, const char *output, GError **error)
{
    return !is_named_by(plan, output) ||
           tof_fail(error, TOF_ERROR_USAGE,
                    "the plan names %s, so it is both an input and an output; choose another name "
                    "for the output",
                    output);
}

static gboolean open_outputs(const TofCall *call, Outputs *outputs, GError **error)
{
    if (call->output && tof_report_choose_format(call->output, &outputs->format, error))
        outputs->report = tof_output_new(call->output, TOF_OUTPUT_WHOLE, call->overwrite, error);
    if (call->output && !outputs->report)
        return FALSE;
    if (junit_option)
        outputs->junit = tof_output_new(junit_option, TOF_OUTPUT_WHOLE, call->overwrite, error);
    return !junit_option || outputs->junit;
}

/* One that fails does not cost the other. */
static gboolean write_outputs(const TofCall *call, const TofPlanRun *run, const char *source,
                              const Outputs *outputs, GError **error)
{
    gboolean written =
        !outputs->junit || (tof_plan_run_write_junit(run, source, outputs->junit, error) &&
                            tof_output_commit(outputs->junit, error));

    error = written ? error : NULL;
    if (!outputs->report)
        return written;
    return (outputs->format == TOF_REPORT_CSV
                ? tof_plan_run_write_csv(run, outputs->report, error)
                : tof_report_write_json(call->result, outputs->report, error)) &&
           tof_output_commit(outputs->report, error) && written;
}

static void print_check(const char *name, const char *value, gboolean met, const char *wanted)
{
    printf("  %-4s %-*s %*s  %s\n", met ? "ok" : "MISS", FIGURE_WIDTH, name, VALUE_WIDTH, value,
           wanted);
}

static void print_step(const TofStepResult *result, gpointer call)
{
    static const char *const verdicts[] = {
        [TOF_STEP_PASSED] = "PASS", [TOF_STEP_FAILED] = "FAIL", [TOF_STEP_ERROR] = "ERROR"};
    const GArray *limits = result->step->limits;
    g_autofree char *name = tof_make_printable(result->step->name);

    tof_call_begin_line(call);
    printf("%-6s %s\n", verdicts[result->outcome], name);
    if (result->state)
        print_check("state", result->state, result->state == result->expected_state,
                    result->expected_state);
    for (guint i = 0; result->has_quality && i < limits->len; i++) {
        const TofLimit *limit = &g_array_index(limits, TofLimit, i);
        const double figure = result->quality.figures[limit->figure];
        g_autofree char *value =
            isnan(figure) ? g_strdup("unknown") : tof_quantity_format(figure, "");
        g_autofree char *wanted = tof_limit_describe(limit);

        print_check(tof_figure_get_info(limit->figure)->name, value,
                    tof_limit_is_met(limit, &result->quality), wanted);
    }
    if (result->recording) {
        g_autofree char *path = tof_make_printable(result->recording);

        printf("       its frames are in %s\n", path);
    }
    fflush(stdout);
}

static gboolean place_target(double distance_mm, gpointer call, GError **error)
{
    tof_call_begin_line(call);
    return move_option ? tof_run_to_place_target(move_option, distance_mm, error)
                       : tof_ask_to_place_target(distance_mm, error);
}

static gboolean open_and_run(TofCall *call, TofPlanRun *run, const char *source, GError **error)
{
    TofSourceSetup *setup = &call->setup;

    setup->calibration = setup->calibration ? setup->calibration : g_strdup(run->plan->calibration);
    setup->lens = setup->lens ? setup->lens : g_strdup(run->plan->lens);
    if (!tof_call_open_named(call, source, error))
        return FALSE;

    const TofJob job = tof_call_make_job(call);

    run->unsafe = setup->unsafe;
    run->keep_folder = keep_option;
    run->place_target = place_target;
    run->on_step = call->json ? NULL : print_step;
    run->user_data = call;
    return tof_plan_run(&job, run, error);
}

static gboolean run_plan(TofCall *call, TofPlan *plan, const char *source, const Outputs *outputs,
                         GError **error)
{
    g_autoptr(GError) failure = NULL, unwritten = NULL;
    g_auto(TofPlanRun) run;

    tof_plan_run_init(&run, plan);

    /* A wrong call has tested nothing. A camera that does not open has failed its test. */
    if (!open_and_run(call, &run, source, &failure) && !run.has_begun) {
        if (tof_error_is_callers_fault(failure)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
        tof_plan_run_abandon(&run, failure);
    }
    tof_call_begin_line(call);
    tof_call_set_result(call, tof_plan_run_to_json(&run, source));
    tof_call_warn_of_all(call, run.warnings);
    call->missed_limit = tof_plan_run_count(&run, TOF_STEP_FAILED) > 0;
    if (write_outputs(call, &run, source, outputs, &unwritten) && !failure)
        return TRUE;
    if (failure && unwritten)
        tof_warn("%s", unwritten->message);
    g_propagate_error(error, g_error_copy(failure ? failure : unwritten));
    return FALSE;
}

static gboolean check_trace(const TofCall *call, GError **error)
{
    g_autoptr(TofPlan) plan = tof_plan_load(call->arguments[0], error);

    return plan && check_is_no_input(plan, call->trace_path, error);
}

static gboolean run_test(TofCall *call, GError **error)
{
    g_autoptr(TofPlan) plan = tof_plan_load(call->arguments[0], error);
    g_auto(Outputs) outputs = {0};

    if (!plan)
        return FALSE;

    const char *source = call->arguments[1] ? call->arguments[1] : plan->source;

    if (!source)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "the plan names no source; give one after it, or add \"source:\" to it");
    return check_is_no_input(plan, call->output, error) &&
           check_is_no_input(plan, junit_option, error) && open_outputs(call, &outputs, error) &&
           run_plan(call, plan, source, &outputs, error);
}

static void print_summary(JsonObject *result)
{
    JsonArray *steps = json_object_get_array_member(result, "steps");
    g_autofree char *source = tof_make_printable(json_object_get_string_member(result, "source"));
    guint n_passed = 0;

    for (guint i = 0; i < json_array_get_length(steps); i++)
        n_passed += g_str_equal(
            json_object_get_string_member(json_array_get_object_element(steps, i), "result"),
            tof_step_outcome_name(TOF_STEP_PASSED));
    printf("\n%u passed, %u failed, on %s\n", n_passed, json_array_get_length(steps) - n_passed,
           source);
}

const TofCommand tof_command_test = {
    .name = "test",
    .usage = "PLAN.yaml [SOURCE] [-o FILE.json|FILE.csv]",
    .summary = "Run a test plan, or the one shipped for a model; exit with 3 if a limit is missed",
    .min_arguments = 1,
    .max_arguments = 2,
    .shared = TOF_TAKES_SOURCE | TOF_MAY_OUTPUT,
    .options =
        (const GOptionEntry[]){
            {"junit", 0, 0, G_OPTION_ARG_FILENAME, &junit_option, "Write JUnit XML to this file",
             "FILE"},
            {"keep-failed", 0, 0, G_OPTION_ARG_FILENAME, &keep_option,
             "Record the frames of each failed step in this folder", "FOLDER"},
            {"move-with", 0, 0, G_OPTION_ARG_FILENAME, &move_option,
             "Run this with a distance in mm to move the target, instead of asking", "COMMAND"},
            {NULL},
        },
    .output_option = &junit_option,
    .check_trace = check_trace,
    .run = run_test,
    .print = print_summary,
};
