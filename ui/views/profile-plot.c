#include "profile-plot.h"

#include <glib/gi18n.h>
#include <math.h>

#include "auto-range.h"
#include "sketch.h"

/* Pixels. */
#define LEFT_MARGIN 46
#define RIGHT_MARGIN 14
#define TOP_MARGIN 6
#define COLUMN_SPACING 60
#define ROW_SPACING 15

#define MIN_SPAN 2
#define HEADROOM 0.1f

struct _TofProfilePlot {
    GtkWidget parent;

    GArray *values;
    float length;
    TofAutoRange range;
};

G_DEFINE_FINAL_TYPE(TofProfilePlot, tof_profile_plot, GTK_TYPE_WIDGET)

void tof_profile_plot_show(TofProfilePlot *self, GArray *values, float length)
{
    float low, high;

    if (!values && !self->values)
        return;
    g_clear_pointer(&self->values, g_array_unref);
    self->values = values ? g_array_ref(values) : NULL;
    self->length = fmaxf(length, 1);
    if (values && tof_find_trimmed_range((float *)values->data, values->len, 1, 0, &low, &high))
        tof_auto_range_hold(&self->range, low - HEADROOM * (high - low),
                            high + HEADROOM * (high - low), MIN_SPAN);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static float find_y(TofProfilePlot *self, graphene_rect_t area, float value)
{
    return area.origin.y +
           area.size.height * (self->range.high - value) / (self->range.high - self->range.low);
}

static void paint_rows(TofProfilePlot *self, TofSketch sketch, graphene_rect_t area,
                       float text_height)
{
    float span = self->range.high - self->range.low;
    float step = tof_round_step(span * ROW_SPACING / area.size.height);

    for (long i = lroundf(ceilf(self->range.low / step)); i * step <= self->range.high; i++) {
        g_autofree char *text = g_strdup_printf("%g", i * step);
        float y = find_y(self, area, i * step);

        tof_sketch_fill(sketch, area.origin.x, y, area.size.width, 1, TOF_INK_RULE);
        tof_sketch_text(sketch, text, area.origin.x - 6, y - text_height / 2, 1, TOF_INK_NOTE);
    }
}

static void paint_columns(TofProfilePlot *self, TofSketch sketch, graphene_rect_t area)
{
    int step = (int)fmaxf(tof_round_step(self->length * COLUMN_SPACING / area.size.width), 1);

    for (int pixels = 0; pixels <= self->length; pixels += step) {
        g_autofree char *text = pixels ? g_strdup_printf("%d", pixels) : g_strdup(_("0 px"));
        float x = area.origin.x + area.size.width * pixels / self->length;

        tof_sketch_fill(sketch, x, area.origin.y, 1, area.size.height, TOF_INK_RULE);
        tof_sketch_text(sketch, text, x, area.origin.y + area.size.height + 2, pixels ? 0.5f : 0,
                        TOF_INK_NOTE);
    }
}

static void paint_curve(TofProfilePlot *self, TofSketch sketch, graphene_rect_t area)
{
    cairo_t *cairo = gtk_snapshot_append_cairo(sketch.snapshot, &area);

    for (guint i = 0; i < self->values->len; i++) {
        float value = g_array_index(self->values, float, i);
        double x = area.origin.x + area.size.width * i / MAX(self->values->len - 1, 1);

        if (isnan(value)) {
            cairo_new_sub_path(cairo);
            continue;
        }
        /* A line of no length, so that a pixel between two gaps shows as a dot. */
        if (!cairo_has_current_point(cairo))
            cairo_move_to(cairo, x, find_y(self, area, value));
        cairo_line_to(cairo, x, find_y(self, area, value));
    }
    cairo_set_source_rgb(cairo, 0.47, 0.72, 1);
    cairo_set_line_width(cairo, 1.5);
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_BEVEL);
    cairo_stroke(cairo);
    cairo_destroy(cairo);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *picture)
{
    TofProfilePlot *self = TOF_PROFILE_PLOT(widget);
    TofSketch sketch = {widget, picture};
    float width = gtk_widget_get_width(widget), height = gtk_widget_get_height(widget);
    float text_height = tof_sketch_measure(widget, "0").height;
    graphene_rect_t area = {{LEFT_MARGIN, TOP_MARGIN},
                            {fmaxf(width - LEFT_MARGIN - RIGHT_MARGIN, 1),
                             fmaxf(height - TOP_MARGIN - text_height - 2, 1)}};

    if (!self->values) {
        tof_sketch_text(sketch, _("Drag a line on an image to plot the values along it"), width / 2,
                        height / 2 - text_height, 0.5f, TOF_INK_NOTE);
        return;
    }
    paint_columns(self, sketch, area);
    if (self->range.low < self->range.high) {
        paint_rows(self, sketch, area, text_height);
        paint_curve(self, sketch, area);
    }
}

static void finalize(GObject *object)
{
    g_clear_pointer(&TOF_PROFILE_PLOT(object)->values, g_array_unref);
    G_OBJECT_CLASS(tof_profile_plot_parent_class)->finalize(object);
}

static void tof_profile_plot_class_init(TofProfilePlotClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void tof_profile_plot_init(TofProfilePlot *self)
{
}
