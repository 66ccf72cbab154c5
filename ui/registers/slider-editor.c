#include "slider-editor.h"

#include <glib/gi18n.h>
#include <math.h>

#include "slider-scale.h"
#include "typing.h"
#include "widget-utils.h"

struct _TofSliderEditor {
    TofFieldEditor parent;

    GtkRange *slider;
    GtkEditable *entry;

    const TofField *field;
    double value;        /* the last that was shown or asked for */
    gboolean is_in_drag; /* the knob has been held since a value was last asked for */
};

G_DEFINE_FINAL_TYPE(TofSliderEditor, tof_slider_editor, TOF_TYPE_FIELD_EDITOR)

TofFieldEditor *tof_slider_editor_new(const TofField *field)
{
    TofSliderEditor *self = g_object_new(TOF_TYPE_SLIDER_EDITOR, NULL);
    g_autofree char *entry_label = g_strdup_printf(_("%s value"), field->label);
    g_autofree char *allowed = tof_field_describe_values(field);
    double step = tof_slider_key_step(field);

    self->field = field;
    gtk_range_set_increments(self->slider, step, MAX(step, 0.1));
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->entry), allowed);
    tof_set_accessible_label(self->slider, field->label);
    tof_set_accessible_label(self->entry, entry_label);
    return TOF_FIELD_EDITOR(self);
}

static void show_text(TofSliderEditor *self)
{
    g_autofree char *text = tof_field_format(self->field, self->value);

    tof_entry_show_value(self->entry, text);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->slider), GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT,
                                   text, -1);
}

static void reset_entry(TofSliderEditor *self)
{
    show_text(self);
    tof_entry_forget_typing(self->entry);
}

static double slider_value(TofSliderEditor *self)
{
    return tof_slider_value_at(self->field, gtk_range_get_value(self->slider));
}

/* The knob is left where it is while it is held, and where it already means the value: rounding
 * would otherwise undo each press of an arrow key. */
static void place_knob(TofSliderEditor *self)
{
    self->is_in_drag &= tof_range_is_dragged(self->slider);
    if (!tof_range_is_dragged(self->slider) && !isnan(self->value) &&
        slider_value(self) != self->value)
        gtk_range_set_value(self->slider, tof_slider_position_of(self->field, self->value));
}

static void show(TofFieldEditor *editor, double value)
{
    TofSliderEditor *self = TOF_SLIDER_EDITOR(editor);

    self->value = value;
    place_knob(self);
    show_text(self);
}

static void ask_for(TofSliderEditor *self, double value)
{
    self->value = value;
    reset_entry(self);
    tof_field_editor_emit_dragged(TOF_FIELD_EDITOR(self), value, self->is_in_drag);
    self->is_in_drag = tof_range_is_dragged(self->slider);
}

static void on_slider_moved(TofSliderEditor *self)
{
    gboolean placed =
        gtk_range_get_value(self->slider) == tof_slider_position_of(self->field, self->value);

    if (!placed && slider_value(self) != self->value)
        ask_for(self, slider_value(self));
}

static void on_entry_activated(TofSliderEditor *self)
{
    g_autoptr(GError) error = NULL;
    double value;

    if (tof_field_parse(self->field, gtk_editable_get_text(self->entry), &value, &error)) {
        ask_for(self, value);
    } else {
        reset_entry(self);
        tof_field_editor_emit_mistyped(TOF_FIELD_EDITOR(self), error->message);
    }
}

/* Scrolling through the panel must not write to whichever setting passes under the pointer. */
static void ignore_wheel(GtkWidget *widget)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);

    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_object(controllers, i);

        if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
            gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(controller),
                                                       GTK_PHASE_NONE);
    }
}

static void tof_slider_editor_class_init(TofSliderEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    TOF_FIELD_EDITOR_CLASS(class)->show = show;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                TOF_UI_PATH "registers/slider-editor.ui");
    gtk_widget_class_bind_template_child(widget_class, TofSliderEditor, slider);
    gtk_widget_class_bind_template_child(widget_class, TofSliderEditor, entry);
    gtk_widget_class_bind_template_callback(widget_class, on_slider_moved);
    gtk_widget_class_bind_template_callback(widget_class, place_knob);
    gtk_widget_class_bind_template_callback(widget_class, on_entry_activated);
    gtk_widget_class_bind_template_callback(widget_class, reset_entry);
}

static void tof_slider_editor_init(TofSliderEditor *self)
{
    self->value = NAN;
    gtk_widget_init_template(GTK_WIDGET(self));
    ignore_wheel(GTK_WIDGET(self->slider));
}
