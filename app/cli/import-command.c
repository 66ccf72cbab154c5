#include "command.h"
#include "import.h"
#include "result.h"

static char *format_option, *size_option, *modulation_option, *mode_option;
static char *fov_option, *intrinsics_option;
static gboolean raw_only_option;

static gboolean run_import(TofCall *call, GError **error)
{
    const TofImportRequest request = {
        .paths = call->arguments,
        .format = format_option,
        .size = size_option,
        .modulation = modulation_option,
        .mode = mode_option,
        .fov = fov_option,
        .intrinsics = intrinsics_option,
        .assignments = (const char *const *)call->setup.assignments,
        .calibration = call->setup.calibration,
        .lens = call->setup.lens,
        .output = call->output,
        .overwrite = call->overwrite,
        .raw_only = raw_only_option,
        .interrupted = &tof_interrupted,
    };
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    guint64 n_frames;

    if (!format_option)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "--format is missing; a raw file does not say what it is");
    if (call->setup.profile)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "an import takes no --profile; give host settings with --set");
    if (!tof_import(&request, &n_frames, warnings, error))
        return FALSE;

    tof_result_add_path(call->result, "output", call->output);
    json_object_set_int_member(call->result, "frames", (gint64)n_frames);
    tof_call_warn_of_all(call, warnings);
    return TRUE;
}

const TofCommand tof_command_import = {
    .name = "import",
    .usage = "FILE... --format F -o FILE.mcap",
    .summary = "Make a recording from raw files",
    .min_arguments = 1,
    .max_arguments = G_MAXUINT,
    .shared = TOF_TAKES_SET | TOF_TAKES_SETUP | TOF_TAKES_OUTPUT | TOF_WRITES_MCAP,
    .options =
        (const GOptionEntry[]){
            {"format", 0, 0, G_OPTION_ARG_FILENAME, &format_option,
             "epc660-dcs, epc660-tcmi, s110d-raw10, s110d-raw16, gc1za-14bit or depth-png", "F"},
            {"size", 0, 0, G_OPTION_ARG_FILENAME, &size_option, "Of one plane (default 320x240)",
             "WxH"},
            {"modulation", 0, 0, G_OPTION_ARG_FILENAME, &modulation_option,
             "The frequency of the light (default 12MHz)", "F"},
            {"mode", 0, 0, G_OPTION_ARG_FILENAME, &mode_option,
             "The S110D's 0, 1 or 2; the epc660's 4dcs, 2dcs or grayscale", "N"},
            {"fov", 0, 0, G_OPTION_ARG_FILENAME, &fov_option,
             "A depth PNG's horizontal field of view", "DEG"},
            {"intrinsics", 0, 0, G_OPTION_ARG_FILENAME, &intrinsics_option,
             "A depth PNG's focal lengths and centre, in pixels", "FX,FY,CX,CY"},
            {"raw-only", 0, 0, G_OPTION_ARG_NONE, &raw_only_option,
             "Leave out what can be computed again"},
            {NULL},
        },
    .run = run_import,
};
