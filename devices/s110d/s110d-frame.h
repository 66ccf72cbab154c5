/* What an S110D raw frame holds, and how it becomes depth. Pure functions. */
#pragma once

#include "s110d-decoder.h"

/* The words of a whole wire frame, as those of the planes "x", "y", "z" and "a" that its mode has.
 * The frame's lens is yet to be filled in. */
TofRawFrame *tof_s110d_frame_decode(TofPool *pool, const TofS110dLayout *layout,
                                    const guint8 *bytes);

gboolean tof_s110d_check_frame(const TofRawFrame *frame, GError **error);
TofMeasured tof_s110d_measure(TofDepthFrame *frame);
