/* Gives the depth images of someone else's ROS 2 recording as raw frames of the driver "depth",
 * each with the lens of its time. One thread at a time may use it. */
#pragma once

#include "depth-topic.h"

typedef struct TofDepthTopicReader TofDepthTopicReader;

/* `mcap` outlives the reader. */
TofDepthTopicReader *tof_depth_topic_reader_new(TofMcapReader *mcap, const TofDepthTopic *topic);
void tof_depth_topic_reader_free(TofDepthTopicReader *reader);

/* `message` is the topic's image `index`, as `mcap` has just read it, and does not outlast the
 * call. The error speaks of the frame as "it". */
TofRawFrame *tof_depth_topic_reader_decode(TofDepthTopicReader *reader, guint64 index,
                                           const TofMcapMessage *message, GError **error);
