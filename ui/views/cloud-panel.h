/* The cloud view with its title, its legend and its buttons. */
#pragma once

#include "cloud-view.h"
#include "view-layer.h"

#define TOF_TYPE_CLOUD_PANEL (tof_cloud_panel_get_type())
G_DECLARE_FINAL_TYPE(TofCloudPanel, tof_cloud_panel, TOF, CLOUD_PANEL, GtkBox)

/* The cloud takes its scales from those layers, and follows them. */
GtkWidget *tof_cloud_panel_new(TofViewLayer *depth, TofViewLayer *amplitude, GActionGroup *choices);

/* The view whose colours the points take in that frame. Its layer must show the frame. */
TofViewId tof_cloud_panel_get_colouring(TofCloudPanel *self, const TofDepthFrame *frame);

/* Keeps a reference to the frame. NULL shows nothing. */
void tof_cloud_panel_show(TofCloudPanel *self, TofDepthFrame *frame);

TofCloudView *tof_cloud_panel_get_view(TofCloudPanel *self);
