/* Guides the camera to a flat wall, calibrates it there, and shows the error before and after. */
#pragma once

#include "job-page.h"

#define TOF_TYPE_CALIBRATION_PAGE (tof_calibration_page_get_type())
G_DECLARE_FINAL_TYPE(TofCalibrationPage, tof_calibration_page, TOF, CALIBRATION_PAGE, TofJobPage)
