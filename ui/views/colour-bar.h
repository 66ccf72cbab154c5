/* The legend of a colour scale: its palette, with values along it. */
#pragma once

#include <gtk/gtk.h>

#include "colour-scale.h"

#define TOF_TYPE_COLOUR_BAR (tof_colour_bar_get_type())
G_DECLARE_FINAL_TYPE(TofColourBar, tof_colour_bar, TOF, COLOUR_BAR, GtkWidget)

/* An empty range leaves the values out. */
void tof_colour_bar_set_scale(TofColourBar *self, const TofColourScale *scale);
