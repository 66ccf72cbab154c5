/* Lies over an image view: draws the marks, and takes the pointer and the keys. It is a widget of
 * its own so that a moving mark does not redraw the picture. */
#pragma once

#include "image-marks.h"

#define TOF_TYPE_IMAGE_OVERLAY (tof_image_overlay_get_type())
G_DECLARE_FINAL_TYPE(TofImageOverlay, tof_image_overlay, TOF, IMAGE_OVERLAY, GtkWidget)

GtkWidget *tof_image_overlay_new(TofViewId view, TofImageMarks *marks, GActionGroup *choices);
