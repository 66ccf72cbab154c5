/* The profile of the line that is drawn on the images, with its title and its figures. */
#pragma once

#include "image-marks.h"
#include "view-layer.h"

#define TOF_TYPE_LINE_PANEL (tof_line_panel_get_type())
G_DECLARE_FINAL_TYPE(TofLinePanel, tof_line_panel, TOF, LINE_PANEL, GtkBox)

/* Plots the layer's values as they are now. Both are NULL where there is no line. */
void tof_line_panel_show(TofLinePanel *self, TofViewLayer *layer, const TofLine *line);
