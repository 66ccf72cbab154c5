/* A plot of the values along a line of pixels. */
#pragma once

#include <gtk/gtk.h>

#define TOF_TYPE_PROFILE_PLOT (tof_profile_plot_get_type())
G_DECLARE_FINAL_TYPE(TofProfilePlot, tof_profile_plot, TOF, PROFILE_PLOT, GtkWidget)

/* Keeps a reference to an array of floats, one for each pixel, in which a NaN leaves a gap. NULL
 * shows how to draw a line. `length` is the line's, in pixels. */
void tof_profile_plot_show(TofProfilePlot *self, GArray *values, float length);
