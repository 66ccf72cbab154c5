/* One field of the register panel: its label, the editor that its type asks for, its help, and in
 * place whether its edit is pending, applied or refused. A changed value is marked, and can be
 * reset. */
#pragma once

#include "workbench.h"

#define TOF_TYPE_FIELD_ROW (tof_field_row_get_type())
G_DECLARE_FINAL_TYPE(TofFieldRow, tof_field_row, TOF, FIELD_ROW, GtkListBoxRow)

/* A field that cannot be changed only shows its value. `bench` outlives the row's place in it. */
TofFieldRow *tof_field_row_new(const TofField *field, const TofWorkbench *bench);

/* Shows the field's value, unless an edit is on its way. */
void tof_field_row_follow(TofFieldRow *self, const TofSettings *settings);

/* Takes the outcome of an edit. Returns FALSE if that does not name this field. */
gboolean tof_field_row_take_outcome(TofFieldRow *self, const TofChanges *changes,
                                    const GError *error);
