/* Colour from a Bayer mosaic, by bilinear interpolation. */
#pragma once

#include "isa.h"

typedef struct {
    const guint16 *mosaic; /* 12 bits; even rows start red, green and odd rows green, blue */
    guint width, height;   /* each at least 2 */
    guint8 *color;         /* red, green, blue per pixel */
} TofDemosaicJob;

/* Keeps the top 8 bits, with no gamma. Borders are mirrored about their outermost pixel. Every
 * instruction set gives the same bytes. */
void tof_demosaic(TofIsa isa, const TofDemosaicJob *job);
