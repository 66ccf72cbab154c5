/* Applies a calibration to frames. Pure functions, which any thread may call. */
#pragma once

#include "cloud.h"
#include "driver.h"

struct TofCalibrator {
    int unused;
};

/* Corrects what the driver's measure() gave by `frame->raw->calibration`, if there is one, and
 * says which planes are now true. */
TofMeasured tof_correct_frame(const TofDriver *driver, TofDepthFrame *frame,
                              const TofRayTable *rays, TofMeasured measured);
