/* The ROS 2 messages that recordings are read from. */
#include <string.h>

#include "fuzz.h"
#include "ros-messages.h"

void tof_fuzz(TofCursor input)
{
    GError *error = NULL;
    const char *text = tof_ros_string_decode(input.next, input.left, &error);
    TofRosImage image;
    TofRosCameraInfo info;

    if (tof_fuzz_check(text != NULL, &error))
        g_assert_cmpuint(strlen(text), <, input.left);
    if (tof_fuzz_check(tof_ros_image_decode(input.next, input.left, &image, &error), &error)) {
        g_assert_cmpuint(strlen(image.encoding) + strlen(image.header.frame_id), <, input.left);
        tof_fuzz_touch(image.data, (gsize)image.step * image.height);
    }
    if (tof_fuzz_check(tof_ros_camera_info_decode(input.next, input.left, &info, &error), &error)) {
        g_assert_cmpuint(strlen(info.frame_id), <, sizeof info.frame_id);
        g_assert_cmpuint(strlen(info.distortion_model), <, sizeof info.distortion_model);
    }
}
