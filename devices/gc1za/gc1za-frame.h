/* What a raw frame of this camera holds, and how it becomes depth and colour. Pure functions. */
#pragma once

#include "gc1za-decoder.h"

/* Planes "depth", "ir" and, with colour, TOF_PLANE_BAYER, yet to be filled in; and the lens. */
TofRawFrame *tof_gc1za_frame_new(TofPool *pool, gboolean has_color);

/* Fills in the planes that the picture is for. `switches` are those of gc1za.h. */
void tof_gc1za_frame_put(TofRawFrame *frame, const TofGc1zaPicture *picture,
                         const TofSettings *switches);

gboolean tof_gc1za_check_frame(const TofRawFrame *frame, GError **error);

/* A setting that the frame does not carry is taken to have its factory value. */
TofMeasured tof_gc1za_measure(TofDepthFrame *frame);
