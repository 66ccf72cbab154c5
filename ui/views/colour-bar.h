/* The legend of a colour scale: its palette, with values along it. */
#pragma once

#include <gtk/gtk.h>

#include "view-layer.h"

#define TOF_TYPE_COLOUR_BAR (tof_colour_bar_get_type())
G_DECLARE_FINAL_TYPE(TofColourBar, tof_colour_bar, TOF, COLOUR_BAR, GtkWidget)

/* Takes the layer's scale as it is now. `marks_clipped` adds the colour of saturated pixels. */
void tof_colour_bar_show(TofColourBar *self, TofViewLayer *layer, gboolean marks_clipped);
