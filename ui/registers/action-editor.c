#include "action-editor.h"

#include <glib/gi18n.h>

#include "widget-utils.h"

struct _TofActionEditor {
    TofFieldEditor parent;
};

G_DEFINE_FINAL_TYPE(TofActionEditor, tof_action_editor, TOF_TYPE_FIELD_EDITOR)

static void on_clicked(TofFieldEditor *self)
{
    tof_field_editor_emit_edited(self, 1);
}

TofFieldEditor *tof_action_editor_new(const TofField *field)
{
    TofFieldEditor *self = g_object_new(TOF_TYPE_ACTION_EDITOR, NULL);
    GtkWidget *button = gtk_button_new();

    /* As a child, because the button's own label would be its accessible name too. */
    gtk_button_set_child(GTK_BUTTON(button), gtk_label_new(_("Run")));
    tof_set_accessible_label(button, field->label);
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_clicked), self);
    gtk_box_append(GTK_BOX(self), button);
    return self;
}

/* An action has no value. */
static void show(TofFieldEditor *editor, double value)
{
}

static void tof_action_editor_class_init(TofActionEditorClass *class)
{
    TOF_FIELD_EDITOR_CLASS(class)->show = show;
}

static void tof_action_editor_init(TofActionEditor *self)
{
}
