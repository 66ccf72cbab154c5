/* The point cloud, which the pointer and the keyboard orbit, pan and zoom. */
#pragma once

#include "frame-view.h"

#define TOF_TYPE_CLOUD_VIEW (tof_cloud_view_get_type())
G_DECLARE_FINAL_TYPE(TofCloudView, tof_cloud_view, TOF, CLOUD_VIEW, TofFrameView)

/* Tells the view where the points lie. It keeps them in sight until the user moves it. */
void tof_cloud_view_follow(TofCloudView *self, const graphene_box_t *bounds);

/* Returns to the starting view of those bounds, and follows them again. */
void tof_cloud_view_reset(TofCloudView *self);

/* The side of the grid's squares, in metres. */
float tof_cloud_view_get_grid_step(TofCloudView *self);
