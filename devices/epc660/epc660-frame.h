/* What an epc660 raw frame holds, and how it becomes distance. Pure functions. */
#pragma once

#include "epc660.h"

/* Planes "dcs0" to "dcs3", yet to be filled in, and the lens for a window of that size in the
 * middle of the pixel field. */
TofRawFrame *tof_epc660_frame_new(TofPool *pool, guint width, guint height);

gboolean tof_epc660_check_frame(const TofRawFrame *frame, GError **error);
TofMeasured tof_epc660_measure(TofDepthFrame *frame);
