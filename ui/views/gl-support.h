/* What the display's graphics driver can do. For the main thread. */
#pragma once

#include <gtk/gtk.h>

/* Returns why the views cannot be drawn, or NULL.
 *
 * Call it before the first window is shown. Under software GL, GTK's own GL renderer repaints the
 * whole window for every frame, at more cost than the views. So there this has GTK compose windows
 * with Cairo, which repaints only what changed, unless GSK_RENDERER says otherwise. */
const char *tof_gl_support_prepare(GdkDisplay *display);
