/* Lays out the visible panels so that their pictures are as large as can be. */
#pragma once

#include <gtk/gtk.h>

#include "view-id.h"

#define TOF_TYPE_VIEW_TILES (tof_view_tiles_get_type())
G_DECLARE_FINAL_TYPE(TofViewTiles, tof_view_tiles, TOF, VIEW_TILES, GtkWidget)

void tof_view_tiles_add(TofViewTiles *self, TofViewId view, GtkWidget *panel);

/* Returns NULL if none has been added. */
GtkWidget *tof_view_tiles_get(TofViewTiles *self, TofViewId view);
