#include "cloud-picking.h"

#include <math.h>

/* In pixels of the screen. */
#define UNDER 3.0f
#define REACH 10.0f

gboolean tof_pick_point(const TofDepthFrame *frame, const TofOrbitCamera *camera, int width,
                        int height, graphene_point_t aim, graphene_point3d_t *point)
{
    float best_miss = REACH, best_depth = -INFINITY;
    graphene_matrix_t transform;

    tof_orbit_camera_get_transform(camera, width, height, &transform);
    for (gsize i = 0; i < tof_depth_frame_count_pixels(frame); i++) {
        const float *xyz = &frame->cloud[3 * i];
        graphene_point3d_t candidate = {xyz[0], xyz[1], xyz[2]}, seen;

        if (!isfinite(candidate.z) || !tof_project(&transform, width, height, candidate, &seen))
            continue;

        float miss = fmaxf(hypotf(seen.x - aim.x, seen.y - aim.y), UNDER);

        if (miss < best_miss || (miss == best_miss && seen.z < best_depth)) {
            best_miss = miss;
            best_depth = seen.z;
            *point = candidate;
        }
    }
    return best_miss < REACH;
}
