/* The line of text under the views. */
#pragma once

#include "depth-frame.h"
#include "image-marks.h"
#include "view-choices.h"

/* All that is known of the pixel under the cursor; without one, what the pointer can do. `frame`
 * is the one whose lens the marks have, or NULL. */
void tof_pixel_readout_show(GtkLabel *label, const TofDepthFrame *frame, const TofImageMarks *marks,
                            TofTool tool);
