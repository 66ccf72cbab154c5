/* Makes one calibration of the files that a user names, and gives it to frames. Any thread may call
 * these. */
#pragma once

#include "driver.h"

/* As a path, this asks for no calibration, not even a recording's own. */
#define TOF_NO_CALIBRATION "none"

/* What the files are to be used on. */
typedef struct {
    const TofDriver *driver;
    const char *serial;  /* NULL if unknown */
    guint width, height; /* of its whole depth image */
} TofUnit;

/* Either path may be NULL, and the first may be a lens file. Refuses files for another model or
 * another shape of sensor. Doubts are added to `warnings`, which owns them. */
TofCalibration *tof_calibration_load(const TofUnit *unit, const char *calibration_path,
                                     const char *lens_path, GPtrArray *warnings, GError **error);

/* Whether it was made for that serial number, which may be NULL. */
gboolean tof_calibration_is_for(const TofCalibration *calibration, const char *serial);

/* Gives a frame that is not yet shared the calibration and its lens, in place of any that it has.
 * `*calibration` may be exchanged for a copy that remembers more, and is for the next frame too. */
void tof_calibrate_frame(const TofDriver *driver, TofRawFrame *frame, TofCalibration **calibration);
