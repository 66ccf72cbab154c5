/* The figures that are always in sight: rate, latency, size, valid and saturated pixels, drops, the
 * camera's health, and the progress of a recording. */
#pragma once

#include <gtk/gtk.h>

#include "session.h"

#define TOF_TYPE_STATUS_LINE (tof_status_line_get_type())
G_DECLARE_FINAL_TYPE(TofStatusLine, tof_status_line, TOF, STATUS_LINE, GtkBox)

/* For the latency: the frame has just been handed to the views. */
void tof_status_line_note_shown(TofStatusLine *self, const TofDepthFrame *frame);

/* NULL lets go of the session. */
void tof_status_line_set_session(TofStatusLine *self, TofSession *session);
