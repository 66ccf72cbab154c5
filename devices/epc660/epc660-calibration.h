/* How a calibration applies to the epc660. */
#pragma once

#include "correction.h"

extern const TofCalibrator tof_epc660_calibrator;
