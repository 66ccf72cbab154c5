/* Distances become depth and points through a table of one ray per pixel. */
#pragma once

#include "isa.h"
#include "ray-table.h"

typedef struct {
    const TofRayTable *rays;
    float *distance, *depth; /* mm; one is given and the other worked out */
    float *cloud;            /* x, y, z per pixel, in metres */
} TofCloudJob;

/* A NaN gives NaN in all the results for its pixel. */
void tof_cloud_from_distance(TofIsa isa, const TofCloudJob *job);
void tof_cloud_from_depth(TofIsa isa, const TofCloudJob *job);

/* For a camera that sends its own points, after `depth` has changed: slides each point along its
 * own line of sight to that depth, and `distance` with it. */
void tof_cloud_move_to_depth(TofIsa isa, const TofCloudJob *job);
