#include "list-editor.h"

#include "widget-utils.h"

struct _TofListEditor {
    TofFieldEditor parent;

    GtkDropDown *drop_down;
    GtkStringList *names;

    const TofField *field;
    GArray *values; /* double, one for each name */
    guint n_offered;
};

G_DEFINE_FINAL_TYPE(TofListEditor, tof_list_editor, TOF_TYPE_FIELD_EDITOR)

/* Values that print alike are one entry, which forgives the rounding of a derived setting. */
static guint find_or_add(TofListEditor *self, double value)
{
    g_autofree char *name = tof_field_format(self->field, value);

    for (guint i = 0; i < self->values->len; i++) {
        if (g_str_equal(name, gtk_string_list_get_string(self->names, i)))
            return i;
    }
    g_array_append_val(self->values, value);
    gtk_string_list_append(self->names, name);
    return self->values->len - 1;
}

TofFieldEditor *tof_list_editor_new(const TofField *field)
{
    TofListEditor *self = g_object_new(TOF_TYPE_LIST_EDITOR, NULL);

    self->field = field;
    for (guint i = 0; i < field->named_values->len; i++)
        find_or_add(self, g_array_index(field->named_values, TofNamedValue, i).value);
    for (guint i = 0; i < field->presets->len; i++)
        find_or_add(self, g_array_index(field->presets, double, i));
    self->n_offered = self->values->len;

    tof_set_accessible_label(self->drop_down, field->label);
    tof_label_drop_downs(self);
    return TOF_FIELD_EDITOR(self);
}

static void show(TofFieldEditor *editor, double value)
{
    TofListEditor *self = TOF_LIST_EDITOR(editor);
    guint index = find_or_add(self, value);

    if (self->values->len > self->n_offered && index != self->n_offered) {
        g_array_remove_index(self->values, self->n_offered);
        gtk_string_list_remove(self->names, self->n_offered);
        index = MIN(index, self->n_offered);
    }
    gtk_drop_down_set_selected(self->drop_down, index);
}

static void on_selected(TofListEditor *self)
{
    guint index = gtk_drop_down_get_selected(self->drop_down);

    if (index < self->values->len)
        tof_field_editor_emit_edited(TOF_FIELD_EDITOR(self),
                                     g_array_index(self->values, double, index));
}

static void finalize(GObject *object)
{
    g_array_unref(TOF_LIST_EDITOR(object)->values);
    G_OBJECT_CLASS(tof_list_editor_parent_class)->finalize(object);
}

static void tof_list_editor_class_init(TofListEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    TOF_FIELD_EDITOR_CLASS(class)->show = show;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                TOF_UI_PATH "registers/list-editor.ui");
    gtk_widget_class_bind_template_child(widget_class, TofListEditor, drop_down);
    gtk_widget_class_bind_template_child(widget_class, TofListEditor, names);
    gtk_widget_class_bind_template_callback(widget_class, on_selected);
}

static void tof_list_editor_init(TofListEditor *self)
{
    self->values = g_array_new(FALSE, FALSE, sizeof(double));
    gtk_widget_init_template(GTK_WIDGET(self));
}
