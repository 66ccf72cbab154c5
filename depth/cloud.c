#include "cloud.h"

#include <math.h>

TOF_KERNEL_BODY void cloud_from_distance(const TofCloudJob *job)
{
    const TofRayTable *rays = job->rays;
    const gsize n_pixels = (gsize)rays->lens.width * rays->lens.height;

    TOF_NO_ALIASING
    for (gsize i = 0; i < n_pixels; i++) {
        float metres = job->distance[i] * 0.001f;

        job->depth[i] = job->distance[i] * rays->z[i];
        job->cloud[3 * i] = metres * rays->x[i];
        job->cloud[3 * i + 1] = metres * rays->y[i];
        job->cloud[3 * i + 2] = metres * rays->z[i];
    }
}

TOF_DEFINE_KERNEL(tof_cloud_from_distance, TofCloudJob, cloud_from_distance)

TOF_KERNEL_BODY void follow_rays(const TofCloudJob *job)
{
    const TofRayTable *rays = job->rays;
    const gsize n_pixels = (gsize)rays->lens.width * rays->lens.height;

    TOF_NO_ALIASING
    for (gsize i = 0; i < n_pixels; i++) {
        float distance = job->depth[i] / rays->z[i];

        job->distance[i] = distance;
        job->cloud[3 * i] = distance * 0.001f * rays->x[i];
        job->cloud[3 * i + 1] = distance * 0.001f * rays->y[i];
        job->cloud[3 * i + 2] = job->depth[i] * 0.001f;
    }
}

/* Memory bounds this work, and a square root costs less than reading a ray. */
TOF_KERNEL_BODY void follow_slopes(const TofCloudJob *job)
{
    const TofRayTable *rays = job->rays;
    const gsize width = rays->lens.width;

    for (gsize row = 0; row < rays->lens.height; row++) {
        const float down = rays->row_slopes[row], *depth = job->depth + row * width;
        float *distance = job->distance + row * width, *cloud = job->cloud + 3 * row * width;

        TOF_NO_ALIASING
        for (gsize i = 0; i < width; i++) {
            const float across = rays->column_slopes[i], z = depth[i] * 0.001f;

            distance[i] = depth[i] * sqrtf(across * across + (down * down + 1));
            cloud[3 * i] = z * across;
            cloud[3 * i + 1] = z * down;
            cloud[3 * i + 2] = z;
        }
    }
}

TOF_KERNEL_BODY void cloud_from_depth(const TofCloudJob *job)
{
    if (job->rays->row_slopes)
        follow_slopes(job);
    else
        follow_rays(job);
}

TOF_DEFINE_KERNEL(tof_cloud_from_depth, TofCloudJob, cloud_from_depth)

TOF_KERNEL_BODY void move_to_depth(const TofCloudJob *job)
{
    const gsize n_pixels = (gsize)job->rays->lens.width * job->rays->lens.height;

    TOF_NO_ALIASING
    for (gsize i = 0; i < n_pixels; i++) {
        float z = job->depth[i] * 0.001f, ratio = z / job->cloud[3 * i + 2];

        job->distance[i] *= ratio;
        job->cloud[3 * i] *= ratio;
        job->cloud[3 * i + 1] *= ratio;
        job->cloud[3 * i + 2] = z;
    }
}

TOF_DEFINE_KERNEL(tof_cloud_move_to_depth, TofCloudJob, move_to_depth)
