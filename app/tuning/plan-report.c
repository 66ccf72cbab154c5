#include "plan-report.h"

#include <math.h>

#include "escape.h"
#include "facts.h"

static const TofStepResult *nth_result(const TofPlanRun *run, guint index)
{
    return &g_array_index(run->results, TofStepResult, index);
}

const char *tof_step_outcome_name(TofStepOutcome outcome)
{
    static const char *const names[] = {
        [TOF_STEP_SKIPPED] = "skipped",
        [TOF_STEP_PASSED] = "passed",
        [TOF_STEP_FAILED] = "failed",
        [TOF_STEP_ERROR] = "error",
    };

    return names[outcome];
}

/* Those that were held against a measurement. */
static guint count_checks(const TofStepResult *result)
{
    return result->has_quality ? result->step->limits->len : 0;
}

static const TofLimit *nth_limit(const TofStepResult *result, guint index)
{
    return &g_array_index(result->step->limits, TofLimit, index);
}

static void add_text(JsonObject *object, const char *key, const char *text)
{
    g_autofree char *valid = text ? g_utf8_make_valid(text, -1) : NULL;

    if (valid)
        json_object_set_string_member(object, key, valid);
    else
        json_object_set_null_member(object, key);
}

static JsonObject *step_to_json(const TofStepResult *result)
{
    JsonObject *step = json_object_new();
    JsonArray *checks = json_array_new();

    add_text(step, "name", result->step->name);
    add_text(step, "result", tof_step_outcome_name(result->outcome));
    add_text(step, "message", result->message);
    add_text(step, "recording", result->recording);
    add_text(step, "state", result->state);
    tof_report_add_number(step, "seconds", result->seconds);
    for (guint i = 0; i < count_checks(result); i++) {
        const TofLimit *limit = nth_limit(result, i);
        JsonObject *check = json_object_new();

        add_text(check, "figure", tof_figure_get_info(limit->figure)->name);
        tof_report_add_number(check, "value", result->quality.figures[limit->figure]);
        tof_report_add_number(check, "min", limit->min);
        tof_report_add_number(check, "max", limit->max);
        json_object_set_boolean_member(check, "passed", tof_limit_is_met(limit, &result->quality));
        json_array_add_object_element(checks, check);
    }
    json_object_set_array_member(step, "checks", checks);
    json_object_set_object_member(step, "measured", result->has_quality ? json_object_new() : NULL);
    if (result->has_quality)
        tof_report_add_quality(json_object_get_object_member(step, "measured"), &result->quality);
    return step;
}

JsonObject *tof_plan_run_to_json(const TofPlanRun *run, const char *source)
{
    JsonObject *report = tof_report_new(source), *identity = json_object_new();
    JsonArray *steps = json_array_new();

    for (guint i = 0; i < run->identity->len; i++) {
        const TofFact *fact = run->identity->pdata[i];

        add_text(identity, fact->key, fact->text);
    }
    for (guint i = 0; i < run->results->len; i++)
        json_array_add_object_element(steps, step_to_json(nth_result(run, i)));
    add_text(report, "plan", run->plan->name);
    json_object_set_boolean_member(report, "passed",
                                   !run->error && tof_plan_run_count(run, TOF_STEP_PASSED) ==
                                                      run->results->len);
    add_text(report, "error", run->error);
    json_object_set_object_member(report, "identity", identity);
    json_object_set_array_member(report, "steps", steps);
    return report;
}

static void append_row(GString *csv, const char *step, TofStepOutcome outcome, const char *figure,
                       const double numbers[3], const char *message)
{
    tof_append_csv_text(csv, step);
    g_string_append_printf(csv, ",%s,%s", tof_step_outcome_name(outcome), figure);
    for (int i = 0; i < 3; i++)
        tof_report_append_number(g_string_append_c(csv, ','), numbers ? numbers[i] : NAN);
    tof_append_csv_text(g_string_append_c(csv, ','), message ? message : "");
    g_string_append_c(csv, '\n');
}

static gboolean has_outer_error(const TofPlanRun *run)
{
    return run->error && tof_plan_run_count(run, TOF_STEP_ERROR) == 0;
}

gboolean tof_plan_run_write_csv(const TofPlanRun *run, TofOutput *output, GError **error)
{
    g_autoptr(GString) csv = g_string_new("step,result,figure,value,min,max,message\n");

    for (guint i = 0; i < run->results->len; i++) {
        const TofStepResult *result = nth_result(run, i);
        const char *name = result->step->name;

        for (guint n = 0; n < count_checks(result); n++) {
            const TofLimit *limit = nth_limit(result, n);

            append_row(
                csv, name,
                tof_limit_is_met(limit, &result->quality) ? TOF_STEP_PASSED : TOF_STEP_FAILED,
                tof_figure_get_info(limit->figure)->name,
                (double[]){result->quality.figures[limit->figure], limit->min, limit->max}, NULL);
        }
        append_row(csv, name, result->outcome, "", NULL, result->message);
    }
    if (has_outer_error(run))
        append_row(csv, "source", TOF_STEP_ERROR, "", NULL, run->error);
    return tof_output_write(output, csv->str, csv->len, error);
}

static void append_attribute(GString *xml, const char *name, const char *text)
{
    g_string_append_printf(xml, " %s=\"", name);
    tof_append_xml_text(xml, text);
    g_string_append_c(xml, '"');
}

static void append_time(GString *xml, double seconds)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    append_attribute(xml, "time", g_ascii_formatd(digits, sizeof digits, "%.3f", seconds));
}

static void append_figures(GString *xml, const TofStepResult *result)
{
    g_string_append(xml, "      <system-out>");
    for (TofFigure figure = 0; result->has_quality && figure < TOF_N_FIGURES; figure++) {
        if (isnan(result->quality.figures[figure]))
            continue;
        g_string_append_printf(xml, "%s: ", tof_figure_get_info(figure)->name);
        tof_report_append_number(xml, result->quality.figures[figure]);
        g_string_append_c(xml, '\n');
    }
    if (result->recording)
        tof_append_xml_text(g_string_append(xml, "recording: "), result->recording);
    g_string_append(xml, "</system-out>\n");
}

static void append_case(GString *xml, const TofPlanRun *run, const char *name,
                        const TofStepResult *result)
{
    const char *element = result->outcome == TOF_STEP_FAILED ? "failure" : "error";

    append_attribute(g_string_append(xml, "    <testcase"), "name", name);
    append_attribute(xml, "classname", run->plan->name);
    append_time(xml, result->seconds);
    g_string_append(xml, ">\n");
    if (result->outcome == TOF_STEP_SKIPPED) {
        g_string_append(xml, "      <skipped message=\"an error ended the run\"/>\n");
    } else if (result->message) {
        g_string_append_printf(xml, "      <%s", element);
        append_attribute(xml, "message", result->message);
        tof_append_xml_text(g_string_append_c(xml, '>'), result->message);
        g_string_append_printf(xml, "</%s>\n", element);
    }
    if (result->has_quality || result->recording)
        append_figures(xml, result);
    g_string_append(xml, "    </testcase>\n");
}

static void append_totals(GString *xml, const TofPlanRun *run)
{
    double seconds = 0;

    for (guint i = 0; i < run->results->len; i++)
        seconds += nth_result(run, i)->seconds;
    append_attribute(xml, "name", run->plan->name);
    g_string_append_printf(xml, " tests=\"%u\" failures=\"%u\" errors=\"%d\"",
                           run->results->len + has_outer_error(run),
                           tof_plan_run_count(run, TOF_STEP_FAILED), run->error != NULL);
    append_time(xml, seconds);
}

static void append_property(GString *xml, const char *name, const char *value)
{
    append_attribute(g_string_append(xml, "      <property"), "name", name);
    append_attribute(xml, "value", value);
    g_string_append(xml, "/>\n");
}

gboolean tof_plan_run_write_junit(const TofPlanRun *run, const char *source, TofOutput *output,
                                  GError **error)
{
    g_autoptr(GString) xml = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");

    append_totals(g_string_append(xml, "<testsuites"), run);
    append_totals(g_string_append(xml, ">\n  <testsuite"), run);
    g_string_append_printf(xml, " skipped=\"%u\">\n    <properties>\n",
                           tof_plan_run_count(run, TOF_STEP_SKIPPED));
    append_property(xml, "source", source);
    for (guint i = 0; i < run->identity->len; i++) {
        const TofFact *fact = run->identity->pdata[i];

        append_property(xml, fact->key, fact->text);
    }
    g_string_append(xml, "    </properties>\n");
    for (guint i = 0; i < run->results->len; i++)
        append_case(xml, run, nth_result(run, i)->step->name, nth_result(run, i));
    if (has_outer_error(run))
        append_case(xml, run, "source",
                    &(TofStepResult){.outcome = TOF_STEP_ERROR, .message = run->error});
    g_string_append(xml, "  </testsuite>\n</testsuites>\n");
    return tof_output_write(output, xml->str, xml->len, error);
}
