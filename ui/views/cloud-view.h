/* The point cloud, which the pointer and the keyboard orbit, pan and zoom, and in which two clicks
 * measure a distance. It keeps the points in sight until the user moves it.
 *
 * "changed" follows a change in the grid's size or in the picked points. */
#pragma once

#include "cloud-renderer.h"
#include "frame-view.h"

#define TOF_TYPE_CLOUD_VIEW (tof_cloud_view_get_type())
G_DECLARE_FINAL_TYPE(TofCloudView, tof_cloud_view, TOF, CLOUD_VIEW, TofFrameView)

/* Keeps a reference to the frame. NULL shows nothing. The view chooses the stride itself. */
void tof_cloud_view_show(TofCloudView *self, TofDepthFrame *frame, const TofCloudStyle *style);

/* Returns to the starting view of the points, and follows them again. */
void tof_cloud_view_reset(TofCloudView *self);

void tof_cloud_view_look_from(TofCloudView *self, TofLookFrom side);

/* The side of the grid's squares, in metres. */
float tof_cloud_view_get_grid_step(TofCloudView *self);

/* Gives up to two points, in metres, and returns how many. */
guint tof_cloud_view_get_picks(TofCloudView *self, graphene_point3d_t picks[2]);
void tof_cloud_view_clear_picks(TofCloudView *self);
