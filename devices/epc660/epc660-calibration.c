#include "epc660-calibration.h"

const TofCalibrator tof_epc660_calibrator = {0};
