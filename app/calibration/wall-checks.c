#include "wall-checks.h"

#include <math.h>

#include "errors.h"

#define MIN_VALID_SHARE 0.9

/* With less than this much of it, nothing can be said of a target's shape. */
#define MIN_SHARE_FOR_SHAPE 0.5

/* One patch may depart by this many times the flatness. */
#define WORST_PATCH 3

/* As a share of the unambiguous range: how much wiggling can bend a wall, until it is known. */
#define WIGGLE_ALLOWANCE 0.002

static gboolean check_shape(const TofLook *look, const TofBand *band, double flatness_mm,
                            GError **error)
{
    const TofWallShape shape = tof_wall_get_shape(look->wall, band);
    const gboolean may_wiggle = band->modulation_mhz > 0 && band->delay_step_mm == 0;
    const double limit =
        flatness_mm + (may_wiggle ? WIGGLE_ALLOWANCE * tof_band_get_range(band) : 0);

    /* A wall at an angle gives a wrong offset, which bends it a little. */
    if (shape.tilt_rms_mm > limit && shape.rms_mm < MAX(limit, shape.tilt_rms_mm / 4))
        return tof_fail(
            error, TOF_ERROR_REFUSED,
            "the wall is tilted by about %.1f degrees, so it is not flat at one Z; turn "
            "the camera to face it squarely",
            shape.tilt_degrees);
    if (!(shape.rms_mm <= limit && shape.worst_mm <= WORST_PATCH * limit))
        return tof_fail(
            error, TOF_ERROR_REFUSED,
            "the target is not flat: it departs from a plane by %.0f mm RMS and up to "
            "%.0f mm, where %.0f and %.0f are allowed; fill the picture with a bare wall, "
            "and check the distance and the lens",
            shape.rms_mm, shape.worst_mm, limit, WORST_PATCH * limit);
    return TRUE;
}

static gboolean check_light(const TofDriver *driver, const TofLook *look, const TofWallLight *light,
                            GError **error)
{
    const TofCalibrator *calibrator = driver->calibrator;
    const char *exposure = calibrator ? calibrator->exposure : "exposure or light";

    if (light->saturated_share > TOF_MAX_SATURATED_SHARE)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "the target is saturated in %.0f %% of the pixels; lower the %s, or move "
                        "the camera back",
                        100 * light->saturated_share, exposure);
    if (calibrator && light->median_amplitude < calibrator->min_amplitude)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "the signal is too weak: its median amplitude is %.0f, and a calibration "
                        "needs %.0f; raise the %s, or use a nearer or whiter wall",
                        light->median_amplitude, calibrator->min_amplitude, exposure);
    if (light->valid_share < MIN_VALID_SHARE)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "the signal is too weak or out of range: %.0f %% of the pixels have a "
                        "distance, and a calibration needs %.0f %%; raise the %s, use a nearer or "
                        "whiter wall, or open the camera's limits",
                        floor(100 * light->valid_share), 100 * MIN_VALID_SHARE, exposure);
    return TRUE;
}

/* The shape comes first, because no exposure would suit a room. */
gboolean tof_check_wall(const TofDriver *driver, const TofLook *look, const TofBand *band,
                        double flatness_mm, GError **error)
{
    const TofWallLight light = tof_wall_get_light(look->wall);

    if (look->conditions.has_dark_error)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "frames of two DCS have an error of their own; record with mode=4dcs");
    return (light.valid_share < MIN_SHARE_FOR_SHAPE ||
            check_shape(look, band, flatness_mm, error)) &&
           check_light(driver, look, &light, error);
}
