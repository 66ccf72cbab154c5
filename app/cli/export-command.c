#include "command.h"
#include "export.h"
#include "result.h"

static char *plane_option, *frame_option, *frames_option;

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

static gboolean run_export(TofCall *call, GError **error)
{
    TofExportRequest request = {call->output, plane_option, call->overwrite};
    TofSource *source = tof_call_open_source(call, error);
    g_autoptr(TofExportFile) file = source && choose_frames(source, &request, error)
                                        ? tof_export_file_new(&request, error)
                                        : NULL;

    if (!file || !tof_export(source, request.first, file, &tof_interrupted, error))
        return FALSE;

    const TofExportReport *report = tof_export_file_get_report(file);
    JsonArray *files = tof_result_add_array(call->result, "files");
    TofDrops drops = source->ops->get_status(source).drops;

    for (guint i = 0; i < report->paths->len; i++)
        json_array_add_string_element(files, report->paths->pdata[i]);
    json_object_set_string_member(call->result, "plane", report->plane);
    json_object_set_int_member(call->result, "frames", (gint64)request.n_frames);
    json_object_set_int_member(call->result, "width", report->width);
    json_object_set_int_member(call->result, "height", report->height);
    tof_result_add_pixels(call->result, report->pixels);

    if (report->n_too_large > 0)
        tof_warn("%" G_GUINT64_FORMAT
                 " values above 65535 do not fit a PNG and were written as 0; .npy keeps them",
                 report->n_too_large);
    if (tof_drops_count_unrecorded(&drops) > 0)
        tof_warn("%" G_GUINT64_FORMAT
                 " frames were dropped on the way; record first to get an unbroken run",
                 tof_drops_count_unrecorded(&drops));
    return TRUE;
}

const TofCommand tof_command_export = {
    .name = "export",
    .usage = "SOURCE --plane P -o FILE",
    .summary = "Write frames as .npy, .png or .ply",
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
            {NULL},
        },
    .run = run_export,
};
