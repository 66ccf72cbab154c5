#include "export-file.h"

#include <string.h>

#include "csv-file.h"
#include "export-stack.h"
#include "pcd-file.h"
#include "ply-file.h"
#include "ros-point-cloud.h"
#include "ros-writer.h"

#define CLOUD_TOPIC "/tofscope/depth/points"
#define CHUNK_SIZE ((gsize)1 << 20)

struct TofExportFile {
    TofExportRequest request;
    char *path; /* a copy, as the request's strings stay the caller's */
    TofOutput *output;
    TofExportStack stack; /* for .npy */
    TofRosWriter *ros;    /* for .mcap, from its first frame */
    TofExportReport report;
};

static gboolean has_file_per_frame(const TofExportFile *file)
{
    return file->request.is_range && file->report.format != TOF_EXPORT_NPY &&
           file->report.format != TOF_EXPORT_MCAP;
}

static char *path_of_frame(const TofExportFile *file, guint64 index)
{
    const char *extension = strrchr(file->path, '.');

    if (!has_file_per_frame(file))
        return g_strdup(file->path);
    return g_strdup_printf("%.*s-%06" G_GUINT64_FORMAT "%s", (int)(extension - file->path),
                           file->path, file->request.first + index, extension);
}

static gboolean open_output(TofExportFile *file, guint64 index, GError **error)
{
    g_autofree char *path = path_of_frame(file, index);

    g_clear_pointer(&file->output, tof_output_free);
    file->output = tof_output_new(path, TOF_OUTPUT_WHOLE, file->request.overwrite, error);
    return file->output != NULL;
}

static gboolean commit_output(TofExportFile *file, GError **error)
{
    if (!tof_output_commit(file->output, error))
        return FALSE;
    g_ptr_array_add(file->report.paths, g_filename_display_name(tof_output_get_path(file->output)));
    return TRUE;
}

static gboolean check_way_is_clear(const TofExportFile *file, GError **error)
{
    for (guint64 i = 1;
         has_file_per_frame(file) && !file->request.overwrite && i < file->request.n_frames; i++) {
        g_autofree char *path = path_of_frame(file, i);

        if (g_file_test(path, G_FILE_TEST_EXISTS))
            return tof_fail(error, TOF_ERROR_EXISTS, "%s already exists", path);
    }
    return TRUE;
}

TofExportFile *tof_export_file_new(const TofExportRequest *request, GError **error)
{
    g_autoptr(TofExportFile) file = g_new0(TofExportFile, 1);
    TofExportReport *report = &file->report;

    file->request = *request;
    file->path = g_strdup(request->path);
    report->paths = g_ptr_array_new_with_free_func(g_free);
    report->absent = g_array_new(FALSE, FALSE, sizeof(guint64));

    if (!tof_export_request_resolve(request, &report->format, &report->plane, error))
        return NULL;
    if (request->colour_map &&
        !tof_export_colours_init(&report->colours, report->plane, request->colour_range, error))
        return NULL;
    if (request->colour_scale) {
        report->colours.scale = *request->colour_scale;
        report->colours.has_scale = TRUE;
    }
    if (!check_way_is_clear(file, error) || !open_output(file, 0, error))
        return NULL;
    file->stack = (TofExportStack){file->output, &file->request, report->plane};
    return g_steal_pointer(&file);
}

void tof_export_file_free(TofExportFile *file)
{
    g_clear_pointer(&file->ros, tof_ros_writer_free);
    g_clear_pointer(&file->output, tof_output_free);
    g_ptr_array_unref(file->report.paths);
    g_array_unref(file->report.absent);
    g_free(file->path);
    g_free(file);
}

static gboolean send_cloud(TofExportFile *file, const TofDepthFrame *frame, GError **error)
{
    const TofRosMoment moment = {frame->raw->wall_ns, frame->raw->sequence};
    g_auto(TofPointRecords) records = tof_point_records_pack(frame);

    if (!file->ros)
        file->ros = tof_ros_writer_new(file->output, error);
    if (!file->ros)
        return FALSE;
    tof_ros_point_cloud_encode(file->ros->payload,
                               &(TofRosHeader){moment.stamp_ns, TOF_ROS_OPTICAL_FRAME}, &records);
    if (!tof_ros_writer_send(file->ros, CLOUD_TOPIC, &tof_ros_point_cloud_type, moment, NULL, 0,
                             error))
        return FALSE;
    return tof_mcap_writer_get_chunk_size(file->ros->mcap) < CHUNK_SIZE ||
           tof_mcap_writer_close_chunk(file->ros->mcap, error);
}

static gboolean write_frame(TofExportFile *file, guint64 index, const TofDepthFrame *frame,
                            GError **error)
{
    TofExportReport *report = &file->report;
    TofExportArray array = tof_export_plane_view(frame, report->plane);

    switch (report->format) {
    case TOF_EXPORT_NPY:
        return tof_export_stack_add(&file->stack, index, &array, error);
    case TOF_EXPORT_PNG:
        if (file->request.colour_map)
            return tof_export_colours_write_png(&report->colours, file->output, frame, error);
        return tof_export_array_write_png(file->output, &array, &report->n_too_large, error);
    case TOF_EXPORT_CSV:
        if (g_str_equal(report->plane, "cloud"))
            return tof_csv_write_cloud(file->output, frame, error);
        return tof_export_plane_write_csv(file->output, frame, report->plane, error);
    case TOF_EXPORT_PLY:
        return tof_ply_write(file->output, frame, error);
    case TOF_EXPORT_PCD:
        return tof_pcd_write(file->output, frame, error);
    case TOF_EXPORT_MCAP:
        return send_cloud(file, frame, error);
    }
    g_return_val_if_reached(FALSE);
}

static void pass_over_frames_before(TofExportFile *file, guint64 index)
{
    for (guint64 i = file->report.n_frames + file->report.absent->len; i < index; i++) {
        guint64 number = file->request.first + i;

        g_array_append_val(file->report.absent, number);
    }
}

gboolean tof_export_file_add(TofExportFile *file, guint64 index, const TofDepthFrame *frame,
                             GError **error)
{
    if (!tof_export_plane_check_measured(frame, file->report.plane, error)) {
        g_prefix_error(error, "frame %" G_GUINT64_FORMAT " ", file->request.first + index);
        return FALSE;
    }
    if (has_file_per_frame(file) && index > 0 && !open_output(file, index, error))
        return FALSE;
    if (!write_frame(file, index, frame, error))
        return FALSE;

    pass_over_frames_before(file, index);
    tof_depth_frame_count_statuses(frame, file->report.pixels);
    file->report.n_frames++;
    file->report.width = frame->width;
    file->report.height = frame->height;
    return !has_file_per_frame(file) || commit_output(file, error);
}

gboolean tof_export_file_finish(TofExportFile *file, GError **error)
{
    g_return_val_if_fail(file->report.n_frames > 0, FALSE);

    pass_over_frames_before(file, file->request.n_frames);
    if (file->report.format == TOF_EXPORT_NPY && !tof_export_stack_finish(&file->stack, error))
        return FALSE;
    if (file->ros && !tof_mcap_writer_finish(file->ros->mcap, error))
        return FALSE;
    return has_file_per_frame(file) || commit_output(file, error);
}

guint64 tof_export_file_count_frames(const TofExportFile *file)
{
    return file->request.n_frames;
}

const TofExportReport *tof_export_file_get_report(const TofExportFile *file)
{
    return &file->report;
}
