/* The colour of each status, with how many pixels have it. A status gets its entry when it first
 * occurs and then keeps it, so that the legend does not flicker. */
#pragma once

#include <adwaita.h>

#include "depth-frame.h"

#define TOF_TYPE_STATUS_LEGEND (tof_status_legend_get_type())
G_DECLARE_FINAL_TYPE(TofStatusLegend, tof_status_legend, TOF, STATUS_LEGEND, AdwBin)

/* NULL removes the entries. */
void tof_status_legend_show(TofStatusLegend *self, const TofDepthFrame *frame);

/* In the user's language. */
const char *tof_pixel_status_title(TofPixelStatus status);
