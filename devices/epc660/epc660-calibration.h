/* How a calibration applies to the epc660. Pure functions. */
#pragma once

#include "calibration/phase-correction.h"
#include "correction.h"
#include "epc660-modes.h"

extern const TofCalibrator tof_epc660_calibrator;

/* What a frame's calibration comes to for that frame. It points into the calibration. */
typedef struct {
    TofPhaseCorrectionJob job; /* without its pixels; it has no band if there is nothing to do */
    const TofEpc660Mode *mode;
    TofSensorWindow window;
    guint width;
    gboolean has_pixel_offsets;
} TofEpc660Correction;

/* For a frame that passes the driver's check. */
TofEpc660Correction tof_epc660_plan_correction(const TofRawFrame *frame);

/* Corrects a run of the distances from one integration time, which starts at that pixel. */
void tof_epc660_correct(const TofEpc660Correction *correction, guint time, gsize first, gsize count,
                        float *distance);
