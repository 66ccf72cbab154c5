#include "switch-editor.h"

#include "widget-utils.h"

struct _TofSwitchEditor {
    TofFieldEditor parent;

    GtkSwitch *toggle;
};

G_DEFINE_FINAL_TYPE(TofSwitchEditor, tof_switch_editor, TOF_TYPE_FIELD_EDITOR)

TofFieldEditor *tof_switch_editor_new(const TofField *field)
{
    TofSwitchEditor *self = g_object_new(TOF_TYPE_SWITCH_EDITOR, NULL);

    tof_set_accessible_label(self->toggle, field->label);
    return TOF_FIELD_EDITOR(self);
}

static void show(TofFieldEditor *editor, double value)
{
    gtk_switch_set_active(TOF_SWITCH_EDITOR(editor)->toggle, value != 0);
}

static void on_toggled(TofSwitchEditor *self)
{
    tof_field_editor_emit_edited(TOF_FIELD_EDITOR(self), gtk_switch_get_active(self->toggle));
}

static void tof_switch_editor_class_init(TofSwitchEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    TOF_FIELD_EDITOR_CLASS(class)->show = show;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                TOF_UI_PATH "registers/switch-editor.ui");
    gtk_widget_class_bind_template_child(widget_class, TofSwitchEditor, toggle);
    gtk_widget_class_bind_template_callback(widget_class, on_toggled);
}

static void tof_switch_editor_init(TofSwitchEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
