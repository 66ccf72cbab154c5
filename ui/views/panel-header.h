/* The top of a view's panel: its title, a note, and the buttons for its scale and its size. */
#pragma once

#include <gtk/gtk.h>

#include "view-layer.h"

#define TOF_TYPE_PANEL_HEADER (tof_panel_header_get_type())
G_DECLARE_FINAL_TYPE(TofPanelHeader, tof_panel_header, TOF, PANEL_HEADER, GtkBox)

/* `scaled` is the layer whose scale colours the view, or NULL. */
void tof_panel_header_show(TofPanelHeader *self, TofViewId view, const char *title,
                           TofViewLayer *scaled);

void tof_panel_header_set_note(TofPanelHeader *self, const char *note);
void tof_panel_header_set_alone(TofPanelHeader *self, gboolean is_alone);
