/* A button that runs an action, such as a reset. */
#pragma once

#include "field-editor.h"

#define TOF_TYPE_ACTION_EDITOR (tof_action_editor_get_type())
G_DECLARE_FINAL_TYPE(TofActionEditor, tof_action_editor, TOF, ACTION_EDITOR, TofFieldEditor)

TofFieldEditor *tof_action_editor_new(const TofField *field);
