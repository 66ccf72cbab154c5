#include "scale-editor.h"

#include "auto-range.h"
#include "range-histogram.h"

struct _TofScaleEditor {
    GtkPopover parent;

    TofRangeHistogram *histogram;
    GtkCheckButton *automatic;
    GtkSpinButton *low, *high;
    GtkWidget *palettes; /* a toggle button for each, in their order */

    TofViewLayer *layer;
    TofAutoRange shown;
    gboolean is_updating;
};

G_DEFINE_FINAL_TYPE(TofScaleEditor, tof_scale_editor, GTK_TYPE_POPOVER)

static void show_end(TofScaleEditor *self, GtkSpinButton *button, float value)
{
    float step = tof_round_step(MAX(self->shown.high - self->shown.low, 1) / 50);

    gtk_spin_button_set_digits(button, step < 0.1f ? 2 : step < 1 ? 1 : 0);
    gtk_spin_button_set_increments(button, step, 10 * step);
    gtk_spin_button_set_value(button, value);
}

static void update(TofScaleEditor *self)
{
    if (!self->layer)
        return;

    TofColourScale scale = tof_view_layer_get_scale(self->layer);
    GtkWidget *palette = gtk_widget_get_first_child(self->palettes);

    self->is_updating = TRUE;
    tof_range_histogram_show(self->histogram, self->layer);
    gtk_check_button_set_active(self->automatic, tof_view_layer_is_automatic(self->layer));
    /* Setting the same values again would wipe out what is being typed. */
    if (scale.low != self->shown.low || scale.high != self->shown.high) {
        self->shown = (TofAutoRange){scale.low, scale.high};
        show_end(self, self->low, scale.low);
        show_end(self, self->high, scale.high);
    }
    for (TofPalette i = 0; i < scale.palette; i++)
        palette = gtk_widget_get_next_sibling(palette);
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(palette), TRUE);
    self->is_updating = FALSE;
}

void tof_scale_editor_show(TofScaleEditor *self, TofViewLayer *layer)
{
    g_set_object(&self->layer, layer);
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        update(self);
}

static void on_automatic_toggled(TofScaleEditor *self)
{
    if (!self->is_updating)
        tof_view_layer_set_automatic(self->layer, gtk_check_button_get_active(self->automatic));
}

/* An end that passes the other takes it along. */
static void on_end_changed(TofScaleEditor *self, GtkSpinButton *button)
{
    float low = (float)gtk_spin_button_get_value(self->low);
    float high = (float)gtk_spin_button_get_value(self->high);
    float span = MAX(self->shown.high - self->shown.low, 1);

    if (self->is_updating)
        return;
    if (low >= high && button == self->low)
        high = low + span;
    else if (low >= high)
        low = high - span;
    tof_view_layer_set_range(self->layer, low, high);
}

static void on_palette_toggled(TofScaleEditor *self, GtkWidget *button)
{
    TofPalette palette = 0;

    if (self->is_updating || !gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(button)))
        return;
    while ((button = gtk_widget_get_prev_sibling(button)))
        palette++;
    tof_view_layer_set_palette(self->layer, palette);
}

static void finalize(GObject *object)
{
    g_clear_object(&TOF_SCALE_EDITOR(object)->layer);
    G_OBJECT_CLASS(tof_scale_editor_parent_class)->finalize(object);
}

static void tof_scale_editor_class_init(TofScaleEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    g_type_ensure(TOF_TYPE_RANGE_HISTOGRAM);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "views/scale-editor.ui");
    gtk_widget_class_bind_template_child(widget_class, TofScaleEditor, histogram);
    gtk_widget_class_bind_template_child(widget_class, TofScaleEditor, automatic);
    gtk_widget_class_bind_template_child(widget_class, TofScaleEditor, low);
    gtk_widget_class_bind_template_child(widget_class, TofScaleEditor, high);
    gtk_widget_class_bind_template_child(widget_class, TofScaleEditor, palettes);
    gtk_widget_class_bind_template_callback(widget_class, update);
    gtk_widget_class_bind_template_callback(widget_class, on_automatic_toggled);
    gtk_widget_class_bind_template_callback(widget_class, on_end_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_palette_toggled);
}

static void tof_scale_editor_init(TofScaleEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
