/* One step of a test plan's table: its name, its verdict, and each figure beside its limit. */
#pragma once

#include <gtk/gtk.h>

#include "plan-run.h"

GtkWidget *tof_step_row_new(const TofStepResult *result);
