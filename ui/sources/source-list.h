/* The sources that can be opened: attached ones as they come and go, virtual ones and recent ones,
 * and the ways to reach others. It works through the actions win.open-source, app.open-window and
 * win.choose-file, and watches for devices only while it is shown. */
#pragma once

#include <adwaita.h>

#define TOF_TYPE_SOURCE_LIST (tof_source_list_get_type())
G_DECLARE_FINAL_TYPE(TofSourceList, tof_source_list, TOF, SOURCE_LIST, GtkBox)
