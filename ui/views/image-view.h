/* One plane of a frame, as a picture. */
#pragma once

#include "frame-view.h"

#define TOF_TYPE_IMAGE_VIEW (tof_image_view_get_type())
G_DECLARE_FINAL_TYPE(TofImageView, tof_image_view, TOF, IMAGE_VIEW, TofFrameView)

typedef enum {
    TOF_IMAGE_DEPTH,
    TOF_IMAGE_AMPLITUDE,
    TOF_IMAGE_COLOUR, /* with a true-colour scale */
} TofImagePlane;

void tof_image_view_set_plane(TofImageView *self, TofImagePlane plane);
