/* An image view with its title and its legend. */
#pragma once

#include "image-view.h"

#define TOF_TYPE_IMAGE_PANEL (tof_image_panel_get_type())
G_DECLARE_FINAL_TYPE(TofImagePanel, tof_image_panel, TOF, IMAGE_PANEL, GtkBox)

void tof_image_panel_set_plane(TofImagePanel *self, TofImagePlane plane);

/* As tof_frame_view_show(). */
void tof_image_panel_show(TofImagePanel *self, TofDepthFrame *frame, const TofColourScale *scale);
