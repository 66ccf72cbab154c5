/* A recording's register writes and markers, as ticks along its length. Pointing at one names it.
 */
#pragma once

#include <gtk/gtk.h>

#define TOF_TYPE_EVENT_TICKS (tof_event_ticks_get_type())
G_DECLARE_FINAL_TYPE(TofEventTicks, tof_event_ticks, TOF, EVENT_TICKS, GtkWidget)

/* Reads them on another thread. A NULL path shows none. */
void tof_event_ticks_load(TofEventTicks *self, const char *path, guint64 n_frames);
