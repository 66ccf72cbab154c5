#include "command.h"
#include "export.h"
#include "false-colour.h"
#include "progress.h"
#include "result.h"

static char *plane_option, *frame_option, *frames_option, *range_option;
static gboolean colormap_option;

/* "A:B" runs from A to just before B, as in NumPy. A recording lets either end be left out. */
static gboolean parse_range(const char *text, guint64 n_recorded, TofExportRequest *request,
                            GError **error)
{
    g_auto(GStrv) ends = g_strsplit(text, ":", -1);
    guint64 end = n_recorded;

    if (g_strv_length(ends) != 2 || (!*ends[1] && n_recorded == 0))
        return tof_fail(error, TOF_ERROR_USAGE,
                        "--frames takes A:B, such as 0:10 for the first ten, not \"%s\"", text);
    if ((*ends[0] && !tof_parse_count("--frames", ends[0], 0, &request->first, error)) ||
        (*ends[1] && !tof_parse_count("--frames", ends[1], 0, &end, error)))
        return FALSE;
    if (end <= request->first)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "--frames %s holds no frame; A:B runs from A to just before B", text);
    if (n_recorded > 0 && end > n_recorded)
        return tof_fail(
            error, TOF_ERROR_USAGE,
            "--frames %s runs past the end; the whole recording is 0:%" G_GUINT64_FORMAT, text,
            n_recorded);
    request->is_range = TRUE;
    request->n_frames = end - request->first;
    return TRUE;
}

static gboolean choose_frames(const TofSource *source, TofExportRequest *request, GError **error)
{
    if (frame_option && frames_option)
        return tof_fail(error, TOF_ERROR_USAGE, "give --frame or --frames, not both");
    if (frames_option)
        return parse_range(frames_option, source->n_frames, request, error);
    request->n_frames = 1;
    return !frame_option || tof_parse_count("--frame", frame_option, 0, &request->first, error);
}

static void on_progress(guint64 n_done, gpointer progress)
{
    tof_progress_update(progress, n_done);
}

static gboolean export_with_progress(TofSource *source, const TofExportRequest *request,
                                     TofExportFile *file, GError **error)
{
    g_auto(TofProgress) progress = tof_progress_begin(request->n_frames);
    const TofExportWatcher watcher = {&tof_interrupted, on_progress, &progress};

    return tof_export(source, request->first, file, &watcher, error);
}

static void add_legend(JsonObject *result)
{
    JsonObject *legend = tof_result_add_object(result, "legend");

    for (TofPixelStatus status = 0; status < TOF_N_PIXEL_STATUSES; status++) {
        g_autofree char *colour = g_strdup_printf("#%06x", tof_pixel_status_colour(status));

        json_object_set_string_member(legend, tof_pixel_status_name(status), colour);
    }
}

static void add_scale(JsonObject *result, const TofExportColours *colours)
{
    if (!colours->has_scale) {
        json_object_set_null_member(result, "scale");
        return;
    }

    JsonObject *scale = tof_result_add_object(result, "scale");

    tof_result_add_number(scale, "min", colours->scale.low);
    tof_result_add_number(scale, "max", colours->scale.high);
    json_object_set_string_member(scale, "unit", colours->unit);
    tof_result_add_number(scale, "gamma", colours->scale.gamma);
}

static void add_report(TofCall *call, const TofExportReport *report)
{
    JsonArray *files = tof_result_add_array(call->result, "files");

    for (guint i = 0; i < report->paths->len; i++)
        json_array_add_string_element(files, report->paths->pdata[i]);
    json_object_set_string_member(call->result, "plane", report->plane);
    json_object_set_int_member(call->result, "frames", (gint64)report->n_frames);
    json_object_set_int_member(call->result, "width", report->width);
    json_object_set_int_member(call->result, "height", report->height);
    tof_result_add_pixels(call->result, report->pixels);

    if (colormap_option && report->colours.unit)
        add_scale(call->result, &report->colours);
    else if (colormap_option)
        add_legend(call->result);

    /* People get these in a warning. */
    if (call->json) {
        JsonArray *damaged = tof_result_add_array(call->result, "damaged");

        for (guint i = 0; i < report->absent->len; i++)
            json_array_add_int_element(damaged, (gint64)g_array_index(report->absent, guint64, i));
    }
}

/* Such as "2 to 4, 9". */
static char *format_runs(const GArray *array)
{
    const guint64 *numbers = (const guint64 *)array->data;
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < array->len; i++) {
        gboolean starts = i == 0 || numbers[i - 1] + 1 != numbers[i];
        gboolean ends = i + 1 == array->len || numbers[i] + 1 != numbers[i + 1];

        if (starts)
            g_string_append_printf(text, "%s%" G_GUINT64_FORMAT, i > 0 ? ", " : "", numbers[i]);
        else if (ends)
            g_string_append_printf(text, " to %" G_GUINT64_FORMAT, numbers[i]);
    }
    return g_string_free(text, FALSE);
}

static void warn_of_losses(TofSource *source, const TofExportReport *report)
{
    TofDrops drops = source->ops->get_status(source).drops;

    if (report->absent->len > 0) {
        g_autofree char *runs = format_runs(report->absent);

        tof_warn("%s is damaged, so the export lacks %s %s%s", source->name,
                 report->absent->len > 1 ? "frames" : "frame", runs,
                 report->format == TOF_EXPORT_NPY
                     ? "; the array has blanks there, and the other frames keep their index"
                     : "");
    }
    if (report->pixels[TOF_PIXEL_VALID] == 0 && g_str_equal(report->plane, "cloud"))
        tof_warn("no pixel is valid, so the cloud is empty; --plane status says why");
    if (report->n_too_large > 0)
        tof_warn("%" G_GUINT64_FORMAT
                 " values above 65535 do not fit a PNG and were written as 0; .npy keeps them",
                 report->n_too_large);
    if (tof_drops_count_unrecorded(&drops) > 0)
        tof_warn("%" G_GUINT64_FORMAT
                 " frames were dropped on the way; record first to get an unbroken run",
                 tof_drops_count_unrecorded(&drops));
}

static gboolean run_export(TofCall *call, GError **error)
{
    TofExportRequest request = {call->output, plane_option, call->overwrite,
                                .colour_map = colormap_option, .colour_range = range_option};
    TofSource *source = tof_call_open_source(call, error);
    g_autoptr(TofExportFile) file = source && choose_frames(source, &request, error)
                                        ? tof_export_file_new(&request, error)
                                        : NULL;

    if (!file || !export_with_progress(source, &request, file, error))
        return FALSE;
    add_report(call, tof_export_file_get_report(file));
    warn_of_losses(source, tof_export_file_get_report(file));
    return TRUE;
}

const TofCommand tof_command_export = {
    .name = "export",
    .usage = "SOURCE --plane P -o FILE",
    .summary = "Write frames as .npy, .png, .csv, .ply, .pcd or .mcap",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = TOF_TAKES_SOURCE | TOF_TAKES_OUTPUT,
    .options =
        (const GOptionEntry[]){
            {"plane", 0, 0, G_OPTION_ARG_FILENAME, &plane_option,
             "distance, depth, amplitude, status, cloud, raw, color or bayer", "P"},
            {"frame", 0, 0, G_OPTION_ARG_FILENAME, &frame_option,
             "This frame, counting from 0 (the default)", "N"},
            {"frames", 0, 0, G_OPTION_ARG_FILENAME, &frames_option, "From frame A to just before B",
             "A:B"},
            {"colormap", 0, 0, G_OPTION_ARG_NONE, &colormap_option,
             "Write a .png in the window's colours"},
            {"range", 0, 0, G_OPTION_ARG_FILENAME, &range_option,
             "The ends of the colour map, such as 500mm:2.5m", "MIN:MAX"},
            {NULL},
        },
    .run = run_export,
};
