/* The menu that resets all settings, saves, loads and compares profiles, and chooses the
 * calibration and the lens. */
#pragma once

#include "workbench.h"

#define TOF_TYPE_SETTINGS_MENU (tof_settings_menu_get_type())
G_DECLARE_FINAL_TYPE(TofSettingsMenu, tof_settings_menu, TOF, SETTINGS_MENU, AdwBin)

void tof_settings_menu_set_workbench(TofSettingsMenu *self, const TofWorkbench *bench);
