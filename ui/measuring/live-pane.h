/* The figures of the measuring region as they are now, beside a baseline, and their plots over time
 * with each write marked. It measures only while it is shown. */
#pragma once

#include "session.h"
#include "views.h"

#define TOF_TYPE_LIVE_PANE (tof_live_pane_get_type())
G_DECLARE_FINAL_TYPE(TofLivePane, tof_live_pane, TOF, LIVE_PANE, GtkBox)

/* The views give the region. A NULL session lets go of both. */
void tof_live_pane_set_session(TofLivePane *self, TofSession *session, TofViews *views);
