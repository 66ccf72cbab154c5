/* One field of the register panel: its label, the editor that its type asks for, its help, and the
 * reason for a refusal. It asks before a write that can harm the camera. */
#pragma once

#include <gtk/gtk.h>

#include "setting-writer.h"

#define TOF_TYPE_FIELD_ROW (tof_field_row_get_type())
G_DECLARE_FINAL_TYPE(TofFieldRow, tof_field_row, TOF, FIELD_ROW, GtkListBoxRow)

/* With no writer, the row only shows the value. */
TofFieldRow *tof_field_row_new(const TofField *field, TofSettingWriter *writer);

/* Shows the field's value, unless an edit is on its way. Hides the row if the settings lack it. */
void tof_field_row_follow(TofFieldRow *self, const TofSettings *settings);
