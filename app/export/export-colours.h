/* Colour-mapped PNGs, all with one scale. One thread at a time may use it. */
#pragma once

#include "colour-scale.h"
#include "output-file.h"

typedef struct {
    const char *plane;
    const char *unit; /* of the scale; NULL for status, which has none */
    gboolean has_scale;
    TofColourScale scale;
} TofExportColours;

/* `plane` is distance, depth, amplitude or status, and is static. With no `range`, the scale is the
 * one that the window would choose on opening at the first frame that has anything to scale. */
gboolean tof_export_colours_init(TofExportColours *colours, const char *plane, const char *range,
                                 GError **error);

gboolean tof_export_colours_write_png(TofExportColours *colours, TofOutput *output,
                                      const TofDepthFrame *frame, GError **error);
