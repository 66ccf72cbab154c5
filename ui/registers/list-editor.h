/* Edits a field by a list of its named values and presets. A present value that is neither is
 * listed last for as long as it holds. */
#pragma once

#include "field-editor.h"

#define TOF_TYPE_LIST_EDITOR (tof_list_editor_get_type())
G_DECLARE_FINAL_TYPE(TofListEditor, tof_list_editor, TOF, LIST_EDITOR, TofFieldEditor)

TofFieldEditor *tof_list_editor_new(const TofField *field);
