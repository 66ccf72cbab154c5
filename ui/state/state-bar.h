/* The camera's states, with the present one lit and only the legal moves offered, and its light.
 * Hidden for a recording. */
#pragma once

#include "workbench.h"

#define TOF_TYPE_STATE_BAR (tof_state_bar_get_type())
G_DECLARE_FINAL_TYPE(TofStateBar, tof_state_bar, TOF, STATE_BAR, GtkBox)

void tof_state_bar_set_workbench(TofStateBar *self, const TofWorkbench *bench);
