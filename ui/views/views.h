/* The pictures of one source: depth, amplitude and the cloud. Without GL, the reason instead. */
#pragma once

#include <adwaita.h>

#include "depth-frame.h"

#define TOF_TYPE_VIEWS (tof_views_get_type())
G_DECLARE_FINAL_TYPE(TofViews, tof_views, TOF, VIEWS, AdwBin)

void tof_views_show_frame(TofViews *self, TofDepthFrame *frame);

/* Forgets the frame, its range and the view of its cloud, for a new source. */
void tof_views_clear(TofViews *self);

void tof_views_reset_cloud(TofViews *self);
