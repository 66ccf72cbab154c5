/* A virtual camera's scene is fixed as it opens. So to move its wall, the same unit is opened again
 * in front of another, and stands in for the first. */
#pragma once

#include "source.h"

gboolean tof_source_is_virtual(const TofSource *source);

/* Whether a virtual wall can stand there. */
gboolean tof_stand_in_check_distance(double distance_mm, GError **error);

/* Stops `source`. The stand-in has its settings, its calibration and its trace, and is stopped. */
TofSource *tof_stand_in_open(TofSource *source, double distance_mm, GError **error);
