/* The ROS 2 message for point clouds. Any thread may call this. */
#pragma once

#include "point-records.h"
#include "ros-messages.h"

extern const TofRosType tof_ros_point_cloud_type; /* sensor_msgs/msg/PointCloud2 */

/* Replaces the contents of `payload`. */
void tof_ros_point_cloud_encode(GByteArray *payload, const TofRosHeader *header,
                                const TofPointRecords *records);
