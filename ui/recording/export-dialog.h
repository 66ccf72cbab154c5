/* Exports the frame that is shown, or a range of a recording's, as the window shows them. */
#pragma once

#include "workbench.h"

/* Asks what to export and where. */
void tof_export_dialog_show(GtkWindow *parent, const TofWorkbench *bench);

/* Saves the depth image in its present colours beside the recordings, with no question. */
void tof_take_snapshot(GtkWindow *parent, const TofWorkbench *bench);
