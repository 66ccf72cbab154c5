/* Point clouds as binary little-endian PLY. Any thread may call this. */
#pragma once

#include "depth-frame.h"
#include "output-file.h"

/* Writes the valid points in picture order: float x, y and z in metres, and the amplitude as float
 * `intensity`, then uchar red, green and blue if the frame has colour. The caller commits the
 * output. */
gboolean tof_ply_write(TofOutput *output, const TofDepthFrame *frame, GError **error);
