#include "calibration.h"

TofCalibration *tof_calibration_ref(TofCalibration *calibration)
{
    return g_atomic_rc_box_acquire(calibration);
}

void tof_calibration_unref(TofCalibration *calibration)
{
    g_atomic_rc_box_release(calibration);
}
