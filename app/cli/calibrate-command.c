#include <math.h>
#include <stdio.h>

#include "calibrate.h"
#include "calibration-facts.h"
#include "calibration-file.h"
#include "command.h"
#include "correction.h"
#include "quantity.h"
#include "result.h"

#define MIN_DISTANCE_MM 20
#define MAX_DISTANCE_MM 200000
#define MAX_WARM_UP_SECONDS 86400
#define MAX_MHZ 1000

static char *distance_option, *frequencies_option, *frames_option, *warm_up_option;
static char *flatness_option;
static gboolean show_option;

/* Leaves `value` alone if the option was not given. */
static gboolean parse_amount(const char *option, const char *text, const char *unit, double most,
                             double *value, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (text && !tof_quantity_parse(text, unit, value, &cause))
        return tof_fail(error, TOF_ERROR_USAGE, "%s: %s", option, cause->message);
    if (text && (*value <= 0 || *value > most))
        return tof_fail(error, TOF_ERROR_USAGE, "%s must be above 0 and at most %g %s, not \"%s\"",
                        option, most, unit, text);
    return TRUE;
}

/* Metres without their unit would otherwise be blamed on the wall. */
static gboolean parse_distance(double *distance_mm, GError **error)
{
    return parse_amount("--distance", distance_option, "mm", MAX_DISTANCE_MM, distance_mm, error) &&
           (*distance_mm >= MIN_DISTANCE_MM ||
            tof_fail(error, TOF_ERROR_USAGE,
                     "a wall at %g mm is too near to calibrate against; give --distance in mm, or "
                     "with its unit, as in 1.5m",
                     *distance_mm));
}

static gboolean parse_frequencies(double mhz[TOF_MAX_BANDS], guint *count, GError **error)
{
    g_auto(GStrv) words = g_strsplit(frequencies_option ? frequencies_option : "", ",", -1);

    *count = g_strv_length(words);
    if (*count > TOF_MAX_BANDS)
        return tof_fail(error, TOF_ERROR_USAGE, "--frequencies takes at most %d", TOF_MAX_BANDS);
    for (guint i = 0; i < *count; i++) {
        if (!parse_amount("--frequencies", words[i], "MHz", MAX_MHZ, &mhz[i], error))
            return FALSE;
    }
    return TRUE;
}

static gboolean parse_request(const TofCall *call, TofCalibrationRequest *request, GError **error)
{
    guint64 n_frames = 0;

    if (!distance_option || !call->output)
        return tof_fail(error, TOF_ERROR_USAGE, "%s is missing; usage: tofscope-cli calibrate %s",
                        distance_option ? "-o" : "--distance", tof_command_calibrate.usage);
    if (frames_option && !tof_parse_count("--frames", frames_option, 1, &n_frames, error))
        return FALSE;
    if (n_frames > TOF_MAX_CALIBRATION_FRAMES)
        return tof_fail(error, TOF_ERROR_USAGE, "--frames takes at most %d",
                        TOF_MAX_CALIBRATION_FRAMES);
    request->n_frames = (guint)n_frames;
    return parse_distance(&request->distance_mm, error) &&
           parse_amount("--flatness", flatness_option, "mm", MAX_DISTANCE_MM, &request->flatness_mm,
                        error) &&
           parse_amount("--warm-up", warm_up_option, "s", MAX_WARM_UP_SECONDS,
                        &request->warm_up_seconds, error);
}

/* By --set or by a profile, as against what the camera happened to hold. */
static gboolean has_chosen_exposure(const TofCall *call)
{
    const TofSource *source = call->source;

    if (!source->camera || !source->driver->calibrator ||
        !(call->setup.assignments || call->setup.profile))
        return FALSE;

    const TofConfiguration *configuration = &source->camera->configuration;
    const TofField *field =
        tof_configuration_field(configuration, source->driver->calibrator->exposure);

    return fabs(tof_configuration_get(configuration, field) / field->default_value - 1) > 0.01;
}

static void add_error(JsonObject *parent, const char *key, TofWallError error)
{
    JsonObject *object = tof_result_add_object(parent, key);

    tof_result_add_number(object, "mean_error_mm", error.mean_mm);
    tof_result_add_number(object, "rms_error_mm", error.rms_mm);
}

static void add_band(JsonObject *object, const TofBandReport *report, const TofDriver *driver)
{
    const TofBand *band = report->band;
    const gboolean is_swept = band->delay_step_mm > 0;

    if (driver->calibrator) {
        tof_result_add_number(object, driver->calibrator->frequency, band->modulation_mhz);
        tof_result_add_number(object, driver->calibrator->exposure, report->exposure);
        tof_result_add_number(object, "pixel_offsets_rms_mm",
                              band->pixel_offsets_mm ? tof_band_get_pixel_spread(band) : NAN);
        tof_result_add_number(object, "wiggling_mm",
                              is_swept ? tof_band_get_peak_wiggle(band) : NAN);
        tof_result_add_number(object, "dll_step_mm", is_swept ? band->delay_step_mm : NAN);
    }
    tof_result_add_number(object, "offset_mm", band->offset_mm);
    tof_result_add_number(object, "temperature_c", band->celsius);
    tof_result_add_number(object, "flatness_mm", report->shape.rms_mm);
    tof_result_add_number(object, "tilt_deg", report->shape.tilt_degrees);
    tof_result_add_number(object, "frames_fitted", report->n_fitted);
    tof_result_add_number(object, "frames_checked", report->n_checked);
    add_error(object, "before", report->before);
    add_error(object, "after", report->after);
}

static void add_report(TofCall *call, const TofCalibration *calibration,
                       const TofCalibrationReport *report)
{
    g_autofree char *summary = tof_calibration_summarise(calibration);
    JsonObject *result = call->result;

    tof_result_add_path(result, "output", call->output);
    json_object_set_string_member(result, "calibration", summary);
    tof_result_add_number(result, "drift_mm_per_kelvin", calibration->drift_mm_per_kelvin);
    json_object_set_boolean_member(result, "drift_measured", calibration->drift_is_measured);
    tof_result_add_number(result, "warmed_kelvin", report->warmed_kelvin);

    JsonArray *fits = tof_result_add_array(result, "fits");

    for (guint i = 0; i < report->bands->len; i++)
        add_band(tof_result_append_object(fits), &g_array_index(report->bands, TofBandReport, i),
                 call->source->driver);
    tof_call_warn_of_all(call, report->warnings);
}

static gboolean show_file(TofCall *call, GError **error)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);

    if (distance_option || call->output)
        return tof_fail(error, TOF_ERROR_USAGE, "--show only reads a file; leave out %s",
                        distance_option ? "--distance" : "-o");

    g_autoptr(GPtrArray) facts = tof_describe_calibration_file(call->arguments[0], warnings, error);

    if (!facts)
        return FALSE;
    for (guint i = 0; i < facts->len; i++) {
        const TofFact *fact = facts->pdata[i];

        json_object_set_string_member(call->result, fact->key, fact->text);
    }
    tof_call_warn_of_all(call, warnings);
    return TRUE;
}

static gboolean run_calibrate(TofCall *call, GError **error)
{
    double mhz[TOF_MAX_BANDS];
    TofCalibrationRequest request = {.frequencies_mhz = mhz};
    g_auto(TofCalibrationReport) report = {0};

    if (show_option)
        return show_file(call, error);
    if (!parse_request(call, &request, error) ||
        !parse_frequencies(mhz, &request.n_frequencies, error))
        return FALSE;

    g_autoptr(TofOutput) output =
        tof_output_new(call->output, TOF_OUTPUT_WHOLE, call->overwrite, error);

    if (!output || !tof_call_open_source(call, error))
        return FALSE;
    request.keep_exposure = has_chosen_exposure(call);

    const TofJob job = tof_call_make_job(call);
    g_autoptr(TofCalibration) calibration = tof_calibrate(&job, &request, &report, error);

    if (!calibration || !tof_calibration_write(calibration, output, error))
        return FALSE;
    tof_call_begin_line(call);
    add_report(call, calibration, &report);
    return TRUE;
}

/* The outline would put each fit on one long line. */
static void print_result(JsonObject *result)
{
    g_autoptr(JsonNode) fits = json_object_dup_member(result, "fits");

    json_object_remove_member(result, "fits");
    tof_result_print_outline(result);
    for (guint i = 0; fits && i < json_array_get_length(json_node_get_array(fits)); i++) {
        putchar('\n');
        tof_result_print_outline(json_array_get_object_element(json_node_get_array(fits), i));
    }
}

const TofCommand tof_command_calibrate = {
    .name = "calibrate",
    .usage = "SOURCE --distance MM -o FILE, or FILE --show",
    .summary = "Calibrate against a flat wall, or show a calibration or lens file",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = TOF_TAKES_SOURCE | TOF_MAY_OUTPUT,
    .options =
        (const GOptionEntry[]){
            {"distance", 0, 0, G_OPTION_ARG_FILENAME, &distance_option,
             "The wall's Z, from the lens", "MM"},
            {"frequencies", 0, 0, G_OPTION_ARG_FILENAME, &frequencies_option,
             "Calibrate at each of these modulation frequencies", "F,F..."},
            {"warm-up", 0, 0, G_OPTION_ARG_FILENAME, &warm_up_option,
             "First measure the drift while a cold camera warms up", "SECONDS"},
            {"frames", 0, 0, G_OPTION_ARG_FILENAME, &frames_option,
             "Average this many (default 100 for pixel offsets, else 20)", "N"},
            {"flatness", 0, 0, G_OPTION_ARG_FILENAME, &flatness_option,
             "Allow the wall this RMS (default 10 mm + 0.5 % of the distance)", "MM"},
            {"show", 0, 0, G_OPTION_ARG_NONE, &show_option,
             "Check a calibration or lens file, and show what it holds"},
            {NULL},
        },
    .run = run_calibrate,
    .print = print_result,
};
