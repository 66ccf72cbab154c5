/* A calibration as bytes, for a file or a recording; docs/calibration.md gives the layout. Files of
 * every released version must keep opening. Any thread may call these. */
#pragma once

#include "calibration/calibration.h"
#include "output-file.h"

#define TOF_CALIBRATION_VERSION 1
#define TOF_MAX_CALIBRATION_MIB 16

GBytes *tof_calibration_encode(const TofCalibration *calibration);

/* `name` is how messages refer to the bytes. Fails with TOF_ERROR_FORMAT. */
TofCalibration *tof_calibration_decode(const char *name, const guint8 *bytes, gsize size,
                                       GError **error);

/* By its first bytes. Any other file may be a lens. */
gboolean tof_is_calibration_file(const char *path);

TofCalibration *tof_calibration_read(const char *path, GError **error);

/* Commits the output, which stays the caller's. */
gboolean tof_calibration_write(const TofCalibration *calibration, TofOutput *output,
                               GError **error);
