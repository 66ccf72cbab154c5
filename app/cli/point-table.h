/* What the commands that report row by row share. */
#pragma once

#include "command.h"
#include "sweep.h"

/* Takes the report, as the call's result. */
void tof_call_set_result(TofCall *call, JsonObject *report);

/* Opens the source, and gives the sweep its measure options and the axes that follow the source
 * among the arguments. Unless the result is to be JSON, each point will be printed as it comes. */
gboolean tof_call_prepare_sweep(TofCall *call, TofSweep *sweep, guint n_spread, GError **error);
