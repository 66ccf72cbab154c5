/* Planes as pictures, without a graphics driver. Any thread may call this.
 *
 * `rgb` receives red, green and blue for each of the frame's pixels. */
#pragma once

#include "colour-scale.h"

/* Paints `plane`, one of the frame's, through the palette as the image renderer draws it. */
void tof_paint_plane(const TofDepthFrame *frame, const float *plane, const TofColourScale *scale,
                     guint8 *rgb);

void tof_paint_statuses(const TofDepthFrame *frame, guint8 *rgb);

/* As 0xRRGGBB. No two statuses share one. */
guint32 tof_pixel_status_colour(TofPixelStatus status);
