/* Video from a V4L2 capture node, such as a MIPI receiver's, by memory-mapped streaming. Frames are
 * handed over without the padding that the driver puts after each line. */
#pragma once

#include "bridges/paths.h"

/* Adds the driver's and the card's names to `facts` (TofFact), unless that is NULL. */
TofVideoPath *tof_v4l2_video_open(const char *device, GPtrArray *facts, GError **error);
