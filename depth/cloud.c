#include "cloud.h"

#include "pool.h"

TofRayTable *tof_ray_table_new(const TofLens *lens)
{
    gsize plane = tof_pool_align((gsize)lens->width * lens->height);
    TofRayTable *table = g_new(TofRayTable, 1);

    table->lens = *lens;
    table->x = g_aligned_alloc(3 * plane, sizeof(float), TOF_POOL_ALIGNMENT);
    table->y = table->x + plane;
    table->z = table->y + plane;

    for (guint row = 0, i = 0; row < lens->height; row++) {
        for (guint column = 0; column < lens->width; column++, i++) {
            double ray[3];

            tof_lens_unproject(lens, column, row, ray);
            table->x[i] = (float)ray[0];
            table->y[i] = (float)ray[1];
            table->z[i] = (float)ray[2];
        }
    }
    return table;
}

void tof_ray_table_free(TofRayTable *table)
{
    g_aligned_free(table->x);
    g_free(table);
}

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

TOF_KERNEL_BODY void cloud_from_depth(const TofCloudJob *job)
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
