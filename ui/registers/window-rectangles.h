/* Puts the windows that a camera's settings describe, such as a region of interest, on the views,
 * and writes them back when they are dragged. */
#pragma once

#include "workbench.h"

gboolean tof_window_rectangles_exist(const TofWorkbench *bench);

/* Places each as the registers have it, or takes them all away. */
void tof_window_rectangles_show(const TofWorkbench *bench, gboolean is_shown);

void tof_window_rectangles_move(const TofWorkbench *bench, const char *name,
                                const GdkRectangle *place);
