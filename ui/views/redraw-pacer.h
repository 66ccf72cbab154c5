/* Says when a window should take its next frame. For the main thread.
 *
 * Where drawing is slower than the camera, as in software, a redraw for every frame would leave
 * the main loop no time for anything else: the file chooser would stay empty, and a screen reader
 * would get one answer per picture. So each slow redraw is followed by a rest. */
#pragma once

#include <gtk/gtk.h>

#define TOF_TYPE_REDRAW_PACER (tof_redraw_pacer_get_type())
G_DECLARE_FINAL_TYPE(TofRedrawPacer, tof_redraw_pacer, TOF, REDRAW_PACER, GObject)

/* `take_frame` is never called once the pacer is gone. */
TofRedrawPacer *tof_redraw_pacer_new(GSourceOnceFunc take_frame, gpointer user_data);

/* Times the redraws of the window that has this clock. */
void tof_redraw_pacer_watch(TofRedrawPacer *self, GdkFrameClock *clock);

/* Has `take_frame` called soon; once, however often this is called until then. */
void tof_redraw_pacer_request(TofRedrawPacer *self);
