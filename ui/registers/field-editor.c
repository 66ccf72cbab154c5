#include "field-editor.h"

typedef struct {
    gboolean showing;
} TofFieldEditorPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(TofFieldEditor, tof_field_editor, GTK_TYPE_BOX)

static guint edited_signal, mistyped_signal;

void tof_field_editor_show(TofFieldEditor *self, double value)
{
    TofFieldEditorPrivate *priv = tof_field_editor_get_instance_private(self);

    priv->showing = TRUE;
    TOF_FIELD_EDITOR_GET_CLASS(self)->show(self, value);
    priv->showing = FALSE;
}

void tof_field_editor_emit_edited(TofFieldEditor *self, double value)
{
    tof_field_editor_emit_dragged(self, value, FALSE);
}

void tof_field_editor_emit_dragged(TofFieldEditor *self, double value, gboolean continues)
{
    TofFieldEditorPrivate *priv = tof_field_editor_get_instance_private(self);

    if (!priv->showing)
        g_signal_emit(self, edited_signal, 0, value, continues);
}

void tof_field_editor_emit_mistyped(TofFieldEditor *self, const char *reason)
{
    g_signal_emit(self, mistyped_signal, 0, reason);
}

static void tof_field_editor_class_init(TofFieldEditorClass *class)
{
    edited_signal = g_signal_new("edited", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 2, G_TYPE_DOUBLE, G_TYPE_BOOLEAN);
    mistyped_signal = g_signal_new("mistyped", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void tof_field_editor_init(TofFieldEditor *self)
{
}
