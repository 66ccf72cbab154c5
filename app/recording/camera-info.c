#include "camera-info.h"

#include <math.h>
#include <string.h>

static gboolean take_distortion(const TofRosCameraInfo *info, TofLens *lens, GError **error)
{
    for (TofLensModel model = 0; model < TOF_N_LENS_MODELS; model++) {
        if (g_str_equal(info->distortion_model, tof_lens_model_name(model)) &&
            info->n_coefficients <= tof_lens_model_count_coefficients(model)) {
            lens->model = model;
            memcpy(lens->distortion, info->d, sizeof lens->distortion);
            return TRUE;
        }
    }
    if (info->n_coefficients == 0)
        return TRUE;

    g_autofree char *printable = g_strescape(info->distortion_model, NULL);

    return tof_fail(error, TOF_ERROR_FORMAT,
                    "its CameraInfo has the distortion model \"%s\" with %u coefficients; "
                    "plumb_bob with 5, equidistant with 4 and rational_polynomial with 8 are known",
                    printable, info->n_coefficients);
}

static gboolean is_calibrated(const TofLens *lens)
{
    double sum = lens->fx + lens->fy + lens->cx + lens->cy;

    for (guint i = 0; i < TOF_LENS_COEFFICIENTS; i++)
        sum += lens->distortion[i];
    return isfinite(sum) && lens->fx > 0 && lens->fy > 0;
}

/* A binned side may have been rounded either way, and some writers leave the size at 0. */
static gboolean side_agrees(guint32 unbinned, guint32 binning, guint side)
{
    return unbinned == 0 || fabs((double)unbinned / binning - side) < 1;
}

/* The region and the binning are applied as ROS's image_geometry does, so that clouds agree. */
gboolean tof_camera_info_to_lens(const TofRosCameraInfo *info, gboolean rectified, guint width,
                                 guint height, TofLens *lens, GError **error)
{
    const gboolean projected = rectified && info->p[0] != 0;
    const double *top = projected ? info->p : info->k,
                 *middle = projected ? &info->p[4] : &info->k[3];
    const guint32 across = MAX(info->binning_x, 1), down = MAX(info->binning_y, 1);
    const guint32 seen_width = info->roi.width ? info->roi.width : info->width;
    const guint32 seen_height = info->roi.height ? info->roi.height : info->height;

    *lens = (TofLens){
        .width = width,
        .height = height,
        .fx = top[0] / across,
        .fy = middle[1] / down,
        .cx = (top[2] - info->roi.x_offset) / across,
        .cy = (middle[2] - info->roi.y_offset) / down,
    };
    if (!rectified && !take_distortion(info, lens, error))
        return FALSE;
    if (!is_calibrated(lens))
        return tof_fail(error, TOF_ERROR_FORMAT, "its CameraInfo holds no calibration");
    if (!side_agrees(seen_width, across, width) || !side_agrees(seen_height, down, height))
        return tof_fail(error, TOF_ERROR_FORMAT,
                        "its image has %ux%u pixels, but its CameraInfo is for %ux%u", width,
                        height, seen_width / across, seen_height / down);
    return TRUE;
}
