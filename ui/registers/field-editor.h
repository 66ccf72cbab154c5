/* The base of the controls that edit one field. An editor only asks; what it shows as the truth
 * comes from tof_field_editor_show(). Its signals come from the user alone:
 *
 *   "edited" (double, gboolean)
 *                              a value was chosen, and whether it continues a drag
 *   "mistyped" (const char *)  text was entered that is no value, for this reason */
#pragma once

#include <gtk/gtk.h>

#include "field.h"

#define TOF_TYPE_FIELD_EDITOR (tof_field_editor_get_type())
G_DECLARE_DERIVABLE_TYPE(TofFieldEditor, tof_field_editor, TOF, FIELD_EDITOR, GtkBox)

struct _TofFieldEditorClass {
    GtkBoxClass parent;

    void (*show)(TofFieldEditor *self, double value);
};

void tof_field_editor_show(TofFieldEditor *self, double value);

/* For subclasses. These emit no "edited" during tof_field_editor_show(), so they may be called
 * whenever the control changes. */
void tof_field_editor_emit_edited(TofFieldEditor *self, double value);
void tof_field_editor_emit_dragged(TofFieldEditor *self, double value, gboolean continues);
void tof_field_editor_emit_mistyped(TofFieldEditor *self, const char *reason);
