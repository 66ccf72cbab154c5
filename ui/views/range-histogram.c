#include "range-histogram.h"

#include <math.h>

#include "auto-range.h"
#include "sketch.h"

#define N_BINS 70

/* Room to widen the range, as a share of what the values and the range span. */
#define MARGIN 0.2f

/* Pixels. */
#define REACH 8

struct _TofRangeHistogram {
    GtkWidget parent;

    TofViewLayer *layer;
    TofAutoRange axis; /* held still during a drag */
    gboolean is_dragged;
    float fixed_end;
};

G_DEFINE_FINAL_TYPE(TofRangeHistogram, tof_range_histogram, GTK_TYPE_WIDGET)

void tof_range_histogram_show(TofRangeHistogram *self, TofViewLayer *layer)
{
    g_set_object(&self->layer, layer);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static float find_x(TofRangeHistogram *self, float value)
{
    return (value - self->axis.low) / (self->axis.high - self->axis.low) *
           gtk_widget_get_width(GTK_WIDGET(self));
}

/* Rounded to about a pixel's worth. */
static float find_value(TofRangeHistogram *self, double x)
{
    float width = gtk_widget_get_width(GTK_WIDGET(self)), span = self->axis.high - self->axis.low;
    float step = tof_round_step(span / width);

    return step * roundf((self->axis.low + span * CLAMP((float)x / width, 0, 1)) / step);
}

/* A drag moves the end that it starts on. From anywhere else it sweeps out a new range. */
static void on_drag_begin(TofRangeHistogram *self, double x)
{
    TofColourScale scale = tof_view_layer_get_scale(self->layer);

    self->is_dragged = self->axis.low < self->axis.high;
    if (!self->is_dragged)
        return;

    double from_low = fabs(x - find_x(self, scale.low));
    double from_high = fabs(x - find_x(self, scale.high));

    if (fmin(from_low, from_high) > REACH)
        self->fixed_end = find_value(self, x);
    else
        self->fixed_end = from_low < from_high ? scale.high : scale.low;
}

static void on_drag_update(TofRangeHistogram *self, double right, double down,
                           GtkGestureDrag *gesture)
{
    double x;

    if (!self->is_dragged || !gtk_gesture_drag_get_start_point(gesture, &x, NULL))
        return;

    float end = find_value(self, x + right);

    tof_view_layer_set_range(self->layer, fminf(end, self->fixed_end), fmaxf(end, self->fixed_end));
}

static void on_drag_end(TofRangeHistogram *self)
{
    self->is_dragged = FALSE;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void fit_axis(TofRangeHistogram *self, const TofColourScale *scale, const float *samples,
                     gsize n)
{
    float low = scale->low, high = scale->high;

    /* The noise of whatever moves would crowd the rest into one bin. */
    if (tof_view_layer_get_view(self->layer) == TOF_VIEW_NOISE)
        tof_find_trimmed_range(samples, n, 1, 15, &low, &high);
    else
        tof_find_percentiles(samples, n, 1, &low, &high);
    low = fminf(low, scale->low);
    high = fmaxf(high, scale->high);

    float margin = MARGIN * (high - low);

    tof_auto_range_hold(&self->axis, fmaxf(low - margin, fminf(low, 0)), high + margin, 1);
}

/* Heights go by the square root, so that a small object still shows beside a wall. */
static void paint_bars(TofRangeHistogram *self, TofSketch sketch, const TofColourScale *scale,
                       const float *samples, gsize n, float height)
{
    float bin_span = (self->axis.high - self->axis.low) / N_BINS;
    float bin_width = (float)gtk_widget_get_width(sketch.widget) / N_BINS;
    guint counts[N_BINS] = {0}, most = 1;

    for (gsize i = 0; i < n; i++) {
        float bin = (samples[i] - self->axis.low) / bin_span;

        if (bin >= 0 && bin < N_BINS) {
            counts[(int)bin]++;
            most = MAX(most, counts[(int)bin]);
        }
    }
    for (int bin = 0; bin < N_BINS; bin++) {
        float position =
            tof_colour_scale_position_of(scale, self->axis.low + (bin + 0.5f) * bin_span);
        TofColour colour = tof_palette_sample(scale->palette, position);
        float bar = roundf((height - 4) * sqrtf((float)counts[bin] / most));

        tof_sketch_fill(sketch, bin * bin_width, height - bar, ceilf(bin_width), bar,
                        (GdkRGBA){colour.red, colour.green, colour.blue, 1});
        tof_sketch_fill(sketch, bin * bin_width, height - bar, ceilf(bin_width), MIN(bar, 1),
                        TOF_INK_NOTE);
    }
}

static void paint_ends(TofRangeHistogram *self, TofSketch sketch, const TofColourScale *scale,
                       float height)
{
    float width = gtk_widget_get_width(sketch.widget);
    const float ends[] = {CLAMP(find_x(self, scale->low), 0, width),
                          CLAMP(find_x(self, scale->high), 0, width)};

    tof_sketch_fill(sketch, ends[0], 0, ends[1] - ends[0], height, TOF_INK_RULE);
    tof_sketch_fill(sketch, 0, height, width, 1, TOF_INK_NOTE);
    for (int i = 0; i < 2; i++) {
        g_autofree char *text = g_strdup_printf("%g", i ? self->axis.high : self->axis.low);

        tof_sketch_fill(sketch, ends[i] - 1, 0, 2, height, TOF_INK_WHITE);
        tof_sketch_fill(sketch, ends[i] - 3, height / 2 - 9, 6, 18, TOF_INK_WHITE);
        tof_sketch_text(sketch, text, i * width, height + 2, i, TOF_INK_NOTE);
    }
}

static void snapshot(GtkWidget *widget, GtkSnapshot *picture)
{
    TofRangeHistogram *self = TOF_RANGE_HISTOGRAM(widget);
    TofSketch sketch = {widget, picture};
    float height = gtk_widget_get_height(widget) - tof_sketch_measure(widget, "0").height - 2;
    float samples[TOF_PICTURE_MAX_SAMPLES];

    if (!self->layer || !tof_view_layer_get_picture(self->layer))
        return;

    TofColourScale scale = tof_view_layer_get_scale(self->layer);
    gsize n = tof_picture_sample(tof_view_layer_get_picture(self->layer), samples);

    if (!self->is_dragged)
        fit_axis(self, &scale, samples, n);
    paint_bars(self, sketch, &scale, samples, n, height);
    paint_ends(self, sketch, &scale, height);
}

static void finalize(GObject *object)
{
    g_clear_object(&TOF_RANGE_HISTOGRAM(object)->layer);
    G_OBJECT_CLASS(tof_range_histogram_parent_class)->finalize(object);
}

static void tof_range_histogram_class_init(TofRangeHistogramClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void tof_range_histogram_init(TofRangeHistogram *self)
{
    GtkGesture *drag = gtk_gesture_drag_new();

    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "col-resize");
}
