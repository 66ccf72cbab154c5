/* The position in a replay, to read and to drag, with its writes and markers. Hidden for a camera.
 */
#pragma once

#include <gtk/gtk.h>

#include "session.h"

#define TOF_TYPE_TIMELINE (tof_timeline_get_type())
G_DECLARE_FINAL_TYPE(TofTimeline, tof_timeline, TOF, TIMELINE, GtkBox)

/* NULL lets go of the session. */
void tof_timeline_set_session(TofTimeline *self, TofSession *session);
