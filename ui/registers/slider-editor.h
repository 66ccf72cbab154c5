/* Edits a number by a slider, and by an entry that takes whatever the command line takes. */
#pragma once

#include "field-editor.h"

#define TOF_TYPE_SLIDER_EDITOR (tof_slider_editor_get_type())
G_DECLARE_FINAL_TYPE(TofSliderEditor, tof_slider_editor, TOF, SLIDER_EDITOR, TofFieldEditor)

TofFieldEditor *tof_slider_editor_new(const TofField *field);
