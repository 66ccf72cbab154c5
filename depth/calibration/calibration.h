/* What is known of one unit's errors and lens. Once shared it never changes, and any thread may
 * read it. */
#pragma once

#include <glib.h>

typedef struct TofCalibration TofCalibration;

TofCalibration *tof_calibration_ref(TofCalibration *calibration);
void tof_calibration_unref(TofCalibration *calibration);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofCalibration, tof_calibration_unref)
