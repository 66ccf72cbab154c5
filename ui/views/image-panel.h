/* An image view with its title, its marks and its legend. It follows its layer. */
#pragma once

#include "image-marks.h"
#include "view-layer.h"

#define TOF_TYPE_IMAGE_PANEL (tof_image_panel_get_type())
G_DECLARE_FINAL_TYPE(TofImagePanel, tof_image_panel, TOF, IMAGE_PANEL, GtkBox)

GtkWidget *tof_image_panel_new(TofViewLayer *layer, TofImageMarks *marks, GActionGroup *choices);
