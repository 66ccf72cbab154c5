/* The plane from which points have the least sum of squared perpendicular distances (total least
 * squares). Any thread may call these. */
#pragma once

#include "region.h"

/* The points p of the plane have normal . p = distance_mm. */
typedef struct {
    double normal[3];   /* of unit length, and pointing away from the camera */
    double distance_mm; /* from the camera's centre */
    double rms_mm;      /* of the fitted points' perpendicular distances */
    gsize n_points;
} TofPlaneFit;

/* `cloud` has x, y, z per pixel in metres, `image_width` pixels to a row, and NaN where invalid.
 * Returns FALSE if the region's valid points are fewer than three or lie on one line. */
gboolean tof_plane_fit(const float *cloud, guint image_width, TofRegion region, TofPlaneFit *fit);

/* Takes the fit above, and fits again without the points that lie more than three standard
 * deviations off, until the plane settles. The deviation is estimated from the median residual, so
 * that outliers do not widen it. */
void tof_plane_fit_trim(const float *cloud, guint image_width, TofRegion region, TofPlaneFit *fit);

/* Signed, and positive behind the plane. `point` is in metres. */
static inline double tof_plane_fit_get_residual_mm(const TofPlaneFit *fit, const float point[3])
{
    const double *normal = fit->normal;

    return 1000 * (normal[0] * point[0] + normal[1] * point[1] + normal[2] * point[2]) -
           fit->distance_mm;
}

/* The angle between the normal and the optical axis. */
double tof_plane_fit_get_tilt_degrees(const TofPlaneFit *fit);
