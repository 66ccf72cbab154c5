#include "measure-options.h"
#include "point-table.h"
#include "result.h"
#include "sweep-report.h"

static gboolean write_rows(const TofCall *call, const TofSweep *sweep, TofReportFormat format,
                           TofOutput *output, GError **error)
{
    return (format == TOF_REPORT_CSV ? tof_sweep_write_csv(sweep, output, error)
                                     : tof_report_write_json(call->result, output, error)) &&
           tof_output_commit(output, error);
}

static gboolean run_sweep(TofCall *call, GError **error)
{
    g_autoptr(TofOutput) output = NULL;
    g_autoptr(GError) failure = NULL;
    g_auto(TofSweep) sweep;
    TofReportFormat format = TOF_REPORT_JSON;

    tof_sweep_init(&sweep);
    if (call->output && tof_report_choose_format(call->output, &format, error))
        output = tof_output_new(call->output, TOF_OUTPUT_WHOLE, call->overwrite, error);
    if ((call->output && !output) || !tof_call_prepare_sweep(call, &sweep, TOF_SWEEP_SPREAD, error))
        return FALSE;

    const TofJob job = tof_call_make_job(call);

    if (!tof_sweep_run(&job, &sweep, &failure) && sweep.points->len == 0) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return FALSE;
    }
    tof_call_begin_line(call);
    tof_call_set_result(call, tof_sweep_to_json(&sweep, call->source->name));
    tof_call_warn_of_all(call, sweep.warnings);
    if (output && !write_rows(call, &sweep, format, output, error)) {
        if (failure)
            g_prefix_error(error, "%s; ", failure->message);
        return FALSE;
    }
    if (!failure)
        return TRUE;

    /* The rows that were measured are not lost with the rest. */
    if (call->json)
        tof_result_print_json(call->result);
    return tof_fail(error, failure->code, "%s; %u of %.0f rows %s%s", failure->message,
                    sweep.points->len, tof_sweep_count_points(&sweep),
                    output ? "are in " : "were measured", output ? call->output : "");
}

/* Its rows were printed as they came. */
static void print_nothing(JsonObject *result)
{
}

const TofCommand tof_command_sweep = {
    .name = "sweep",
    .usage = "SOURCE NAME=VALUES [NAME=VALUES] [-o FILE.csv|FILE.json]",
    .summary = "Measure at each value of one or two settings, such as 1,2,5 or 100us:1ms:100us",
    .min_arguments = 2,
    .max_arguments = 3,
    .shared = TOF_TAKES_SOURCE | TOF_MAY_OUTPUT,
    .options = (const GOptionEntry[]){TOF_MEASURE_OPTION_ENTRIES(TOF_SWEEP_FRAMES), {NULL}},
    .run = run_sweep,
    .print = print_nothing,
};
