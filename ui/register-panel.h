/* All the settings of a source, in the groups and the order of its register map. */
#pragma once

#include <adwaita.h>

#include "session.h"

#define TOF_TYPE_REGISTER_PANEL (tof_register_panel_get_type())
G_DECLARE_FINAL_TYPE(TofRegisterPanel, tof_register_panel, TOF, REGISTER_PANEL, AdwBin)

/* Builds the rows for an open session, and follows its settings. NULL lets go of it. */
void tof_register_panel_set_session(TofRegisterPanel *self, TofSession *session);
