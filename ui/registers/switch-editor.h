/* Edits a field that is on or off. */
#pragma once

#include "field-editor.h"

#define TOF_TYPE_SWITCH_EDITOR (tof_switch_editor_get_type())
G_DECLARE_FINAL_TYPE(TofSwitchEditor, tof_switch_editor, TOF, SWITCH_EDITOR, TofFieldEditor)

TofFieldEditor *tof_switch_editor_new(const TofField *field);
