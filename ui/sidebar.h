/* The pages beside the pictures: settings, tuning, calibration, test plans and the logs. */
#pragma once

#include "workbench.h"

#define TOF_TYPE_SIDEBAR (tof_sidebar_get_type())
G_DECLARE_FINAL_TYPE(TofSidebar, tof_sidebar, TOF, SIDEBAR, GtkBox)

void tof_sidebar_set_workbench(TofSidebar *self, const TofWorkbench *bench);

/* Turns to the settings, and puts the keyboard in their search. */
void tof_sidebar_search(TofSidebar *self);

/* Pages are named in the template. An unknown name changes nothing. */
const char *tof_sidebar_get_page(TofSidebar *self);
void tof_sidebar_set_page(TofSidebar *self, const char *name);
