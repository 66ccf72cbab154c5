/* Finds the depth images in someone else's ROS 2 recording, and the lens that goes with them. */
#pragma once

#include "depth-images/depth-images.h"
#include "mcap-reader.h"

/* The channels are the reader's. */
typedef struct {
    const TofMcapChannel *images, *camera_info;
    gboolean rectified; /* by its name, as image_rect is */
} TofDepthTopic;

/* Reads one image of each topic that may hold depth. If none will do, the error is a
 * TOF_ERROR_FORMAT that says what the file holds, and what it lacks. */
gboolean tof_depth_topic_choose(TofMcapReader *mcap, TofDepthTopic *topic, GError **error);

/* Decodes a sensor_msgs/msg/Image, which has to be depth of a size that a frame can hold. The image
 * points into the message. */
gboolean tof_depth_topic_decode(const TofMcapMessage *message, TofDepthImage *image,
                                gint64 *stamp_ns, GError **error);
