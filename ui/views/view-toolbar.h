/* The buttons that choose the views and the tool. They work through the actions called "views". */
#pragma once

#include <gtk/gtk.h>

#include "raw-frame.h"

#define TOF_TYPE_VIEW_TOOLBAR (tof_view_toolbar_get_type())
G_DECLARE_FINAL_TYPE(TofViewToolbar, tof_view_toolbar, TOF, VIEW_TOOLBAR, GtkBox)

/* Offers the frame's planes by name. */
void tof_view_toolbar_offer_planes(TofViewToolbar *self, const TofRawFrame *frame);
