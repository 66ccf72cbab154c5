/* Turns a ROS CameraInfo into the lens of the images that go with it. Any thread may call this. */
#pragma once

#include "ros-messages.h"

/* `width` and `height` are the image's. A rectified image is described by the projection matrix,
 * and has no distortion. Fails with TOF_ERROR_FORMAT. */
gboolean tof_camera_info_to_lens(const TofRosCameraInfo *info, gboolean rectified, guint width,
                                 guint height, TofLens *lens, GError **error);
