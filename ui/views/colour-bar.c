#include "colour-bar.h"

#include <glib/gi18n.h>
#include <math.h>

#include "auto-range.h"
#include "sketch.h"
#include "widget-utils.h"

#define N_STOPS 17

/* Pixels. */
#define STRIP_HEIGHT 6
#define TICK_HEIGHT 3
#define TICK_SPACING 34
#define LABEL_GAP 8
#define MIN_STRIP_WIDTH 130

struct _TofColourBar {
    GtkWidget parent;

    TofColourScale scale;
    gboolean marks_clipped;
    char *label;
};

G_DEFINE_FINAL_TYPE(TofColourBar, tof_colour_bar, GTK_TYPE_WIDGET)

void tof_colour_bar_show(TofColourBar *self, TofViewLayer *layer, gboolean marks_clipped)
{
    TofColourScale scale = tof_view_layer_get_scale(layer);
    g_autofree char *previous = self->label;

    /* Translators: such as "Depth scale, 500 to 2000 mm". */
    self->label = g_strdup_printf(_("%s scale, %g to %g %s"), tof_view_layer_get_title(layer),
                                  scale.low, scale.high, tof_view_layer_get_unit(layer));
    if (g_strcmp0(previous, self->label) == 0 && scale.palette == self->scale.palette)
        return;
    self->scale = scale;
    self->marks_clipped = marks_clipped;
    tof_set_accessible_label(self, self->label);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    if (orientation == GTK_ORIENTATION_VERTICAL)
        *minimum = *natural =
            STRIP_HEIGHT + TICK_HEIGHT + (int)tof_sketch_measure(widget, "0").height;
}

static void paint_strip(TofSketch sketch, TofPalette palette, float width)
{
    GskColorStop stops[N_STOPS];

    for (int i = 0; i < N_STOPS; i++) {
        float position = i / (N_STOPS - 1.0f);
        TofColour colour = tof_palette_sample(palette, position);

        stops[i] = (GskColorStop){position, {colour.red, colour.green, colour.blue, 1}};
    }
    gtk_snapshot_append_linear_gradient(
        sketch.snapshot, &GRAPHENE_RECT_INIT(0, 0, width, STRIP_HEIGHT), &GRAPHENE_POINT_INIT(0, 0),
        &GRAPHENE_POINT_INIT(width, 0), stops, N_STOPS);
}

/* Paints a value only if it fits between `*left` and `*right`, which it then narrows. */
static void paint_value(TofSketch sketch, float value, float x, float align, float *left,
                        float *right)
{
    g_autofree char *text = g_strdup_printf("%g", value);
    float width = tof_sketch_measure(sketch.widget, text).width, start = x - align * width;

    if (start < *left || start + width > *right)
        return;
    tof_sketch_fill(sketch, x - (align == 1), STRIP_HEIGHT, 1, TICK_HEIGHT, TOF_INK_NOTE);
    tof_sketch_text(sketch, text, x, STRIP_HEIGHT + TICK_HEIGHT, align, TOF_INK_NOTE);
    if (align == 1)
        *right = start - LABEL_GAP;
    else
        *left = start + width + LABEL_GAP;
}

/* The ends, and round values between them. */
static void paint_values(TofSketch sketch, const TofColourScale *scale, float width)
{
    float step = tof_round_step((scale->high - scale->low) * TICK_SPACING / width);
    float first = ceilf(scale->low / step), left = 0, right = width;

    paint_value(sketch, scale->low, 0, 0, &left, &right);
    paint_value(sketch, scale->high, width, 1, &left, &right);
    for (int i = 0; i <= (int)(width / TICK_SPACING); i++) {
        float value = (first + i) * step;

        paint_value(sketch, value, width * tof_colour_scale_position_of(scale, value), 0.5f, &left,
                    &right);
    }
}

/* Returns the width that is left for the strip. */
static float paint_clipped(TofSketch sketch, float width)
{
    const TofColour colour = TOF_COLOUR_CLIPPED;
    const char *text = _("saturated");
    float room = tof_sketch_measure(sketch.widget, text).width, left = width - room;

    if (left < MIN_STRIP_WIDTH)
        return width;
    tof_sketch_fill(sketch, left, 0, room, STRIP_HEIGHT,
                    (GdkRGBA){colour.red, colour.green, colour.blue, 1});
    tof_sketch_text(sketch, text, left, STRIP_HEIGHT + TICK_HEIGHT, 0, TOF_INK_NOTE);
    return left - 1.5f * LABEL_GAP;
}

static void snapshot(GtkWidget *widget, GtkSnapshot *picture)
{
    TofColourBar *self = TOF_COLOUR_BAR(widget);
    TofSketch sketch = {widget, picture};
    float width = MAX(gtk_widget_get_width(widget), 1);

    if (self->marks_clipped)
        width = paint_clipped(sketch, width);
    paint_strip(sketch, self->scale.palette, width);
    if (self->scale.low < self->scale.high)
        paint_values(sketch, &self->scale, width);
}

static void finalize(GObject *object)
{
    g_free(TOF_COLOUR_BAR(object)->label);
    G_OBJECT_CLASS(tof_colour_bar_parent_class)->finalize(object);
}

static void tof_colour_bar_class_init(TofColourBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    widget_class->measure = measure;
    widget_class->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void tof_colour_bar_init(TofColourBar *self)
{
    gtk_widget_add_css_class(GTK_WIDGET(self), "note");
}
