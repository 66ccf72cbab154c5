#include "export-request.h"

#include <string.h>

#include "export-plane.h"
#include "suggest.h"

static const char *const extensions[] = {
    [TOF_EXPORT_NPY] = ".npy",
    [TOF_EXPORT_PNG] = ".png",
    [TOF_EXPORT_CSV] = ".csv",
    [TOF_EXPORT_PLY] = ".ply",
    [TOF_EXPORT_PCD] = ".pcd",
    [TOF_EXPORT_MCAP] = ".mcap",
    NULL,
};

static gboolean holds_only_clouds(TofExportFormat format)
{
    return format == TOF_EXPORT_PLY || format == TOF_EXPORT_PCD || format == TOF_EXPORT_MCAP;
}

static gboolean check_format(TofExportFormat format, const char *plane, GError **error)
{
    gboolean is_cloud = g_str_equal(plane, "cloud");

    if (holds_only_clouds(format) && !is_cloud)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "a %s file holds the plane cloud; for %s use .npy or .png",
                        extensions[format], plane);
    if (format == TOF_EXPORT_PNG && is_cloud)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "a .png file cannot hold the cloud; use .ply, .pcd, .mcap, .csv or .npy");
    if (format == TOF_EXPORT_CSV && g_str_equal(plane, "color"))
        return tof_fail(error, TOF_ERROR_USAGE,
                        "a .csv file cannot hold three numbers for each pixel; use .png or .npy");
    return TRUE;
}

static gboolean check_colours(const TofExportRequest *request, TofExportFormat format,
                              const char *plane, GError **error)
{
    static const char *const scaled[] = {"distance", "depth", "amplitude", NULL};
    gboolean is_status = g_str_equal(plane, "status");

    if (!request->colour_map)
        return !request->colour_range ||
               tof_fail(error, TOF_ERROR_USAGE,
                        "--range gives the ends of a colour map; add --colormap");
    if (format != TOF_EXPORT_PNG)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "a %s file holds numbers, not a colour map; use .png", extensions[format]);
    if (!is_status && !g_strv_contains(scaled, plane))
        return tof_fail(error, TOF_ERROR_USAGE,
                        "the plane %s has no colour map; distance, depth, amplitude and status do",
                        plane);
    if (is_status && request->colour_range)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "each status has a colour of its own, not a scale; leave out --range");
    return TRUE;
}

gboolean tof_export_format_from_path(const char *path, TofExportFormat *format)
{
    const char *extension = strrchr(path, '.');
    int index = tof_choose("extension", extension ? extension : "", extensions, NULL);

    if (index < 0)
        return FALSE;
    *format = index;
    return TRUE;
}

gboolean tof_export_request_resolve(const TofExportRequest *request, TofExportFormat *format,
                                    const char **plane, GError **error)
{
    if (!tof_export_format_from_path(request->path, format))
        return tof_fail(error, TOF_ERROR_USAGE,
                        "cannot tell the format from the name %s; end it in .npy, .png, .csv, "
                        ".ply, .pcd or .mcap",
                        request->path);

    const char *usual = holds_only_clouds(*format) ? "cloud" : "depth";

    *plane = tof_export_plane_find(request->plane ? request->plane : usual, error);
    return *plane && check_format(*format, *plane, error) &&
           check_colours(request, *format, *plane, error);
}
