/* Whether a target will do for a calibration. Private to this folder. */
#pragma once

#include "wall-bench.h"

#define TOF_MAX_SATURATED_SHARE 0.01

/* Refuses one that is saturated, weak, not flat or not square to the camera, with the cause and the
 * cure. The band has what is known of the wiggle. */
gboolean tof_check_wall(const TofDriver *driver, const TofLook *look, const TofBand *band,
                        double flatness_mm, GError **error);
