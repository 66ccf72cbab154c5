/* Says what a calibration or a lens file holds. Any thread may call these. */
#pragma once

#include "calibration/calibration.h"
#include "facts.h"

/* One line, such as "epc660 0-7: 12 MHz, 24 MHz, lens". */
char *tof_calibration_summarise(const TofCalibration *calibration);

/* Reads either kind of file, with every check that needs no camera, and returns TofFact. Doubts are
 * added to `warnings`, which owns them. */
GPtrArray *tof_describe_calibration_file(const char *path, GPtrArray *warnings, GError **error);
