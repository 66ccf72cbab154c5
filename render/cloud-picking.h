/* Finds the point of a cloud that the user aims at. Any thread may call this. */
#pragma once

#include "depth-frame.h"
#include "orbit-camera.h"

/* `aim` is in pixels from the top left of a viewport of that size. Of the points that lie under it,
 * takes the one in front; failing that, the closest within a few pixels. Returns FALSE if there is
 * none. */
gboolean tof_pick_point(const TofDepthFrame *frame, const TofOrbitCamera *camera, int width,
                        int height, graphene_point_t aim, graphene_point3d_t *point);
