/* The figures of the measuring region as they are now, beside a baseline, and their plots over time
 * with each write marked. It measures only while it is shown. */
#pragma once

#include "workbench.h"

#define TOF_TYPE_LIVE_PANE (tof_live_pane_get_type())
G_DECLARE_FINAL_TYPE(TofLivePane, tof_live_pane, TOF, LIVE_PANE, GtkBox)

void tof_live_pane_set_workbench(TofLivePane *self, const TofWorkbench *bench);
