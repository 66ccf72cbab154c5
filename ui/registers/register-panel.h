/* All the settings of a source, in the groups and the order of its register map, with search, a
 * view of the registers' bits, and the menu for profiles and calibrations. It asks before an edit
 * that can harm the camera, wherever that was made. */
#pragma once

#include "workbench.h"

#define TOF_TYPE_REGISTER_PANEL (tof_register_panel_get_type())
G_DECLARE_FINAL_TYPE(TofRegisterPanel, tof_register_panel, TOF, REGISTER_PANEL, GtkBox)

void tof_register_panel_set_workbench(TofRegisterPanel *self, const TofWorkbench *bench);
void tof_register_panel_search(TofRegisterPanel *self);
