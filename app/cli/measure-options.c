#include "measure-options.h"

#include "errors.h"
#include "quantity.h"

/* No camera measures this near, so the user meant metres. */
#define MIN_DISTANCE_MM 20

struct TofMeasureOptions tof_measure_options;

/* Leaves `count` alone if the option was not given. */
static gboolean parse_frames(const char *option, const char *text, guint64 min, gint64 *count,
                             GError **error)
{
    guint64 number;

    if (!text)
        return TRUE;
    if (!g_ascii_string_to_unsigned(text, 10, min, TOF_MAX_MEASURED_FRAMES, &number, NULL))
        return tof_fail(error, TOF_ERROR_USAGE,
                        "%s takes a whole number from %" G_GUINT64_FORMAT " to %d, not \"%s\"",
                        option, min, TOF_MAX_MEASURED_FRAMES, text);
    *count = (gint64)number;
    return TRUE;
}

static gboolean parse_distance(const char *text, double *mm, GError **error)
{
    if (!tof_quantity_parse(text, "mm", mm, error)) {
        g_prefix_error(error, "--distance: ");
        return FALSE;
    }
    if (*mm <= 0)
        return tof_fail(error, TOF_ERROR_USAGE, "--distance must be above 0");
    return *mm >= MIN_DISTANCE_MM ||
           tof_fail(error, TOF_ERROR_USAGE,
                    "--distance %s is only %g mm; give millimetres, or a unit as in 1.5m", text,
                    *mm);
}

gboolean tof_measure_options_parse(TofMeasureRequest *request, GError **error)
{
    const struct TofMeasureOptions *options = &tof_measure_options;
    gint64 n_frames = 0, n_settling = TOF_SETTLING_AUTOMATIC;

    if (!parse_frames("--frames", options->frames, 1, &n_frames, error) ||
        !parse_frames("--settle", options->settle, 0, &n_settling, error))
        return FALSE;
    *request = (TofMeasureRequest){.n_frames = (guint)n_frames, .n_settling = (int)n_settling};
    return (!options->roi || tof_region_choice_parse(&request->region, options->roi, error)) &&
           (!options->distance || parse_distance(options->distance, &request->distance_mm, error));
}
