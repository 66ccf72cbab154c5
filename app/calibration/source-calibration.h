/* Gives a source's frames a calibration. Only the source's thread may call these. */
#pragma once

#include "source.h"

/* Reads a calibration file, a lens file or both, and hands the result to
 * tof_source_set_calibration(). The paths are as in calibration-load.h. Doubts go to
 * tof_source_warn(). */
gboolean tof_source_load_calibration(TofSource *source, const char *calibration_path,
                                     const char *lens_path, GError **error);

/* Gives a frame that is not yet shared `source->calibration`, which is not NULL, and its lens.
 * Says once if the calibration does not cover such a frame. */
void tof_source_calibrate_frame(TofSource *source, TofRawFrame *frame);
