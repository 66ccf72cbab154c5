/* A layer's picture, at the zoom that all images share. */
#pragma once

#include "frame-view.h"
#include "image-marks.h"
#include "view-layer.h"

#define TOF_TYPE_IMAGE_VIEW (tof_image_view_get_type())
G_DECLARE_FINAL_TYPE(TofImageView, tof_image_view, TOF, IMAGE_VIEW, TofFrameView)

GtkWidget *tof_image_view_new(TofViewLayer *layer, TofImageMarks *marks);
