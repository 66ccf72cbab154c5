#include "export-file.h"

#include <string.h>

#include "export-plane.h"
#include "ply-file.h"
#include "suggest.h"

typedef enum {
    NPY,
    PNG,
    PLY
} Format;

static const char *const extensions[] = {".npy", ".png", ".ply", NULL};

struct TofExportFile {
    TofExportRequest request;
    char *path, *plane; /* what the request points to */
    Format format;
    TofOutput *output;
    guint64 n_added;
    TofExportArray first_array;
    TofExportReport report;
};

static gboolean has_file_per_frame(const TofExportFile *file)
{
    return file->request.is_range && file->format != NPY;
}

static char *path_of_frame(const TofExportFile *file, guint64 index)
{
    const char *extension = strrchr(file->path, '.');

    if (!has_file_per_frame(file))
        return g_strdup(file->path);
    return g_strdup_printf("%.*s-%06" G_GUINT64_FORMAT "%s", (int)(extension - file->path),
                           file->path, file->request.first + index, extension);
}

static gboolean open_output(TofExportFile *file, GError **error)
{
    g_autofree char *path = path_of_frame(file, file->n_added);

    file->output = tof_output_new(path, TOF_OUTPUT_WHOLE, file->request.overwrite, error);
    return file->output != NULL;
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
    const char *extension = strrchr(request->path, '.');
    int format = tof_choose("extension", extension ? extension : "", extensions, NULL);

    if (format < 0) {
        g_set_error(error, TOF_ERROR, TOF_ERROR_USAGE,
                    "cannot tell the format from the name %s; end it in .npy, .png or .ply",
                    request->path);
        return NULL;
    }

    g_autoptr(TofExportFile) file = g_new0(TofExportFile, 1);

    file->request = *request;
    file->format = format;
    file->path = g_strdup(request->path);
    file->plane = g_ascii_strdown(request->plane  ? request->plane
                                  : format == PLY ? "cloud"
                                                  : "depth",
                                  -1);
    file->report = (TofExportReport){file->plane, g_ptr_array_new_with_free_func(g_free)};
    return check_way_is_clear(file, error) && open_output(file, error) ? g_steal_pointer(&file)
                                                                       : NULL;
}

void tof_export_file_free(TofExportFile *file)
{
    g_clear_pointer(&file->output, tof_output_free);
    g_ptr_array_unref(file->report.paths);
    g_free(file->path);
    g_free(file->plane);
    g_free(file);
}

static gboolean check_plane(const TofExportFile *file, const TofDepthFrame *frame, GError **error)
{
    g_auto(GStrv) planes = tof_export_plane_list(frame);
    gboolean is_cloud = g_str_equal(file->plane, "cloud");

    if (!tof_export_plane_check_measured(frame, file->plane, error) ||
        tof_choose("plane", file->plane, (const char *const *)planes, error) < 0)
        return FALSE;
    if (file->format == PLY && !is_cloud)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "a .ply file holds the plane cloud; for %s use .npy or .png", file->plane);
    if (file->format == PNG && is_cloud)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "a .png file cannot hold the cloud; use .ply or .npy");
    return TRUE;
}

static gboolean append_npy(TofExportFile *file, const TofExportArray *array, GError **error)
{
    if (file->n_added == 0) {
        const gsize shape[] = {file->request.n_frames, array->shape[0], array->shape[1],
                               array->shape[2]};
        guint stacked = file->request.is_range ? 1 : 0;

        file->first_array = *array;
        if (!tof_npy_write_header(file->output, array->type, shape + 1 - stacked,
                                  array->n_dimensions + stacked, error))
            return FALSE;
    }
    if (memcmp(array->shape, file->first_array.shape, sizeof array->shape) != 0) {
        return tof_fail(error, TOF_ERROR_USAGE,
                        "frame %" G_GUINT64_FORMAT
                        " has another size than those before it, and one array cannot hold both; "
                        "end the range there",
                        file->request.first + file->n_added);
    }
    for (guint i = 0; i < array->n_pieces; i++) {
        if (!tof_output_write(file->output, array->pieces[i], array->piece_bytes, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean write_frame(TofExportFile *file, const TofDepthFrame *frame, GError **error)
{
    TofExportArray array = tof_export_plane_view(frame, file->plane);

    if (file->format == NPY)
        return append_npy(file, &array, error);
    if (file->format == PNG)
        return tof_export_array_write_png(file->output, &array, &file->report.n_too_large, error);
    return tof_ply_write(file->output, frame, error);
}

gboolean tof_export_file_add(TofExportFile *file, const TofDepthFrame *frame, GError **error)
{
    if (!check_plane(file, frame, error) || (!file->output && !open_output(file, error)) ||
        !write_frame(file, frame, error))
        return FALSE;

    tof_depth_frame_count_statuses(frame, file->report.pixels);
    file->report.width = frame->width;
    file->report.height = frame->height;

    if (++file->n_added == file->request.n_frames || has_file_per_frame(file)) {
        g_autoptr(TofOutput) output = g_steal_pointer(&file->output);

        if (!tof_output_commit(output, error))
            return FALSE;
        g_ptr_array_add(file->report.paths, g_filename_display_name(tof_output_get_path(output)));
    }
    return TRUE;
}

guint64 tof_export_file_count_frames(const TofExportFile *file)
{
    return file->request.n_frames;
}

const TofExportReport *tof_export_file_get_report(const TofExportFile *file)
{
    return &file->report;
}
