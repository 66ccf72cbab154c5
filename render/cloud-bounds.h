/* Where a cloud's points lie, outliers aside, so that the view can follow them. Any thread may call
 * this. */
#pragma once

#include <graphene.h>

#include "depth-frame.h"

/* The 2nd to 98th percentile along each axis. Returns FALSE if no pixel is valid. */
gboolean tof_find_cloud_bounds(const TofDepthFrame *frame, graphene_box_t *bounds);
