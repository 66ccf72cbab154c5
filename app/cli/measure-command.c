#include "command.h"
#include "measure-options.h"
#include "quality-report.h"

static gboolean run_measure(TofCall *call, GError **error)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new();
    g_auto(TofMeasurement) measurement = {0};
    TofMeasureRequest request;

    if (!tof_measure_options_parse(&request, error) || !tof_call_open_source(call, error))
        return FALSE;

    const TofJob job = tof_call_make_job(call);

    if (!tof_measure(&job, &request, &measurement, error))
        return FALSE;
    tof_report_add_quality(call->result, &measurement.quality);
    if (measurement.warning)
        g_ptr_array_add(warnings, measurement.warning);
    tof_call_warn_of_all(call, warnings);
    return TRUE;
}

const TofCommand tof_command_measure = {
    .name = "measure",
    .usage = "SOURCE",
    .summary = "Give the fill rate, accuracy, flatness and noise of a region",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = TOF_TAKES_SOURCE,
    .options = (const GOptionEntry[]){TOF_MEASURE_OPTION_ENTRIES(TOF_USUAL_FRAMES), {NULL}},
    .run = run_measure,
};
