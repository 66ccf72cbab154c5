#include "cloud-bounds.h"

#include "auto-range.h"

gboolean tof_find_cloud_bounds(const TofDepthFrame *frame, graphene_box_t *bounds)
{
    gsize n = tof_depth_frame_count_pixels(frame);
    graphene_point3d_t min, max;

    if (!tof_find_percentiles(frame->cloud, n, 3, &min.x, &max.x) ||
        !tof_find_percentiles(frame->cloud + 1, n, 3, &min.y, &max.y) ||
        !tof_find_percentiles(frame->cloud + 2, n, 3, &min.z, &max.z))
        return FALSE;
    graphene_box_init(bounds, &min, &max);
    return TRUE;
}
