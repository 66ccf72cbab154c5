/* What the files that encode ROS 2 messages share: std_msgs/Header, and the pieces of a schema. */
#pragma once

#include "ros-messages.h"

#define TOF_ROS_USED_TYPE(name)                                                                    \
    "================================================================================\n"           \
    "MSG: " name "\n"

#define TOF_ROS_TIME_DEFINITION                                                                    \
    TOF_ROS_USED_TYPE("builtin_interfaces/Time")                                                   \
    "int32 sec\n"                                                                                  \
    "uint32 nanosec\n"

#define TOF_ROS_HEADER_DEFINITION                                                                  \
    TOF_ROS_USED_TYPE("std_msgs/Header")                                                           \
    "builtin_interfaces/Time stamp\n"                                                              \
    "string frame_id\n" TOF_ROS_TIME_DEFINITION

void tof_ros_put_header(GByteArray *payload, const TofRosHeader *header);
