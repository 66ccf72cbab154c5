#include <stdio.h>
#include <string.h>

#include "measure-options.h"
#include "point-table.h"
#include "profile-file.h"
#include "quantity.h"
#include "result.h"
#include "sweep-report.h"
#include "tune.h"

static char *fill_option, *saturation_option, *frame_rate_option;

static gboolean parse_share(const char *option, const char *text, double *share, GError **error)
{
    if (!text)
        return TRUE;

    gboolean parsed = tof_quantity_parse(text, "%", share, NULL);

    *share /= strchr(text, '%') ? 100 : 1;
    return (parsed && *share >= 0 && *share <= 1) ||
           tof_fail(error, TOF_ERROR_USAGE, "%s takes 0 to 1, or 0%% to 100%%, not \"%s\"", option,
                    text);
}

static gboolean parse_limits(TofTuneLimits *limits, GError **error)
{
    if (frame_rate_option &&
        (!tof_quantity_parse(frame_rate_option, "fps", &limits->min_frame_rate, NULL) ||
         limits->min_frame_rate < 0))
        return tof_fail(error, TOF_ERROR_USAGE,
                        "--min-frame-rate takes frames a second, not \"%s\"", frame_rate_option);
    return parse_share("--min-fill-rate", fill_option, &limits->min_fill_rate, error) &&
           parse_share("--max-saturation", saturation_option, &limits->max_saturation_rate, error);
}

static const TofSweepPoint *nth_point(const TofTune *tune, guint index)
{
    return &g_array_index(tune->sweep.points, TofSweepPoint, index);
}

static void report(TofCall *call, const TofTune *tune)
{
    const TofSweep *sweep = &tune->sweep;

    tof_call_set_result(call, tof_sweep_to_json(sweep, call->source->name));

    JsonObject *result = call->result, *limits = tof_result_add_object(result, "limits");
    g_autofree char *settings =
        tof_sweep_describe_point(sweep, nth_point(tune, tune->best)->values);

    json_object_remove_member(result, "complete");
    tof_result_add_number(limits, "min_fill_rate", tune->limits.min_fill_rate);
    tof_result_add_number(limits, "max_saturation_rate", tune->limits.max_saturation_rate);
    tof_result_add_number(limits, "min_frame_rate", tune->limits.min_frame_rate);
    json_object_set_int_member(result, "measurements", sweep->points->len);
    json_object_set_boolean_member(result, "within_limits", !tune->shortfall);
    json_object_set_object_member(result, "before",
                                  tof_sweep_point_to_json(sweep, nth_point(tune, 0)));
    json_object_set_object_member(result, "best",
                                  tof_sweep_point_to_json(sweep, nth_point(tune, tune->best)));
    json_object_set_string_member(result, "summary", settings);
    if (tune->profile && call->output)
        tof_result_add_path(result, "output", call->output);

    tof_call_begin_line(call);
    tof_call_warn_of_all(call, sweep->warnings);
    if (tune->shortfall)
        fprintf(stderr,
                "tofscope-cli: nothing meets the limits, so no profile was written. The nearest, "
                "%s, has %s. Loosen a limit, or narrow the region with --roi\n",
                settings, tune->shortfall);
    call->missed_limit = tune->shortfall != NULL;
}

static gboolean run_tune(TofCall *call, GError **error)
{
    g_autoptr(TofOutput) output = NULL;
    g_auto(TofTune) tune;

    tof_tune_init(&tune);
    if (!parse_limits(&tune.limits, error))
        return FALSE;
    if (call->output)
        output = tof_output_new(call->output, TOF_OUTPUT_WHOLE, call->overwrite, error);
    if ((call->output && !output) ||
        !tof_call_prepare_sweep(call, &tune.sweep, TOF_TUNE_SPREAD, error))
        return FALSE;

    const TofJob job = tof_call_make_job(call);

    if (!tof_tune_run(&job, &tune, error))
        return FALSE;
    report(call, &tune);
    return !output || !tune.profile ||
           (tof_profile_write(tune.profile, output, error) && tof_output_commit(output, error));
}

static char *format_noise(JsonObject *result, const char *key)
{
    return tof_result_format(
        json_object_get_member(json_object_get_object_member(result, key),
                               tof_figure_get_info(TOF_FIGURE_TEMPORAL_NOISE)->name));
}

static void print_tune(JsonObject *result)
{
    g_autofree char *before = format_noise(result, "before"), *best = format_noise(result, "best");

    if (json_object_get_boolean_member(result, "within_limits"))
        printf("\nbest: %s\ntemporal_noise_mm: %s, from %s\n",
               json_object_get_string_member(result, "summary"), best, before);
    if (json_object_has_member(result, "output"))
        printf("profile: %s\n", json_object_get_string_member(result, "output"));
}

const TofCommand tof_command_tune = {
    .name = "tune",
    .usage = "SOURCE [NAME[=VALUES]...] [-o PROFILE.yaml]",
    .summary = "Search for the settings with the least noise, and write a profile",
    .min_arguments = 1,
    .max_arguments = 1 + TOF_MAX_AXES,
    .shared = TOF_TAKES_SOURCE | TOF_MAY_OUTPUT,
    .options =
        (const GOptionEntry[]){
            {"min-fill-rate", 0, 0, G_OPTION_ARG_FILENAME, &fill_option,
             "Keep this share of the pixels valid (default 0.9)", "SHARE"},
            {"max-saturation", 0, 0, G_OPTION_ARG_FILENAME, &saturation_option,
             "Saturate no more than this share (default 0.01)", "SHARE"},
            {"min-frame-rate", 0, 0, G_OPTION_ARG_FILENAME, &frame_rate_option,
             "Keep this many frames a second (default 10)", "FPS"},
            TOF_MEASURE_OPTION_ENTRIES(TOF_SWEEP_FRAMES),
            {NULL},
        },
    .run = run_tune,
    .print = print_tune,
};
