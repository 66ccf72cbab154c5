/* The part of a recording that Foxglove and ROS 2 show with no plug-in: Z depth, amplitude, colour
 * and their CameraInfo. All of it can be computed again, and replay never reads it. One thread at a
 * time may use it. */
#pragma once

#include "driver.h"
#include "ros-writer.h"

typedef struct TofStandardTopics TofStandardTopics;

TofStandardTopics *tof_standard_topics_new(const TofDriver *driver);
void tof_standard_topics_free(TofStandardTopics *topics);

gboolean tof_standard_topics_send(TofStandardTopics *topics, TofRosWriter *writer, TofRawFrame *raw,
                                  GError **error);
