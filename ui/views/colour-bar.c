#include "colour-bar.h"

#include <math.h>

#include "widget-utils.h"

#define N_TICKS 5
#define N_STOPS 17

/* Pixels. */
#define STRIP_HEIGHT 8
#define TICK_HEIGHT 3
#define MIN_WIDTH 200

struct _TofColourBar {
    GtkWidget parent;

    TofColourScale scale;
    GtkWidget *labels[N_TICKS];
};

G_DEFINE_FINAL_TYPE(TofColourBar, tof_colour_bar, GTK_TYPE_WIDGET)

static float tick_position(int tick)
{
    return tick / (N_TICKS - 1.0f);
}

void tof_colour_bar_set_scale(TofColourBar *self, const TofColourScale *scale)
{
    for (int i = 0; i < N_TICKS; i++) {
        g_autofree char *text =
            g_strdup_printf("%ld", lroundf(tof_colour_scale_value_at(scale, tick_position(i))));

        tof_label_update(GTK_LABEL(self->labels[i]), "%s", scale->low < scale->high ? text : "");
    }
    if (scale->palette != self->scale.palette)
        gtk_widget_queue_draw(GTK_WIDGET(self));
    self->scale = *scale;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    int text;

    gtk_widget_measure(TOF_COLOUR_BAR(widget)->labels[0], orientation, -1, &text, NULL, NULL, NULL);
    *minimum = *natural =
        orientation == GTK_ORIENTATION_HORIZONTAL ? MIN_WIDTH : STRIP_HEIGHT + TICK_HEIGHT + text;
}

/* Each label is centred on its tick, but for those at the ends, which stay inside. */
static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    TofColourBar *self = TOF_COLOUR_BAR(widget);

    for (int i = 0; i < N_TICKS; i++) {
        GtkRequisition size;

        gtk_widget_get_preferred_size(self->labels[i], &size, NULL);

        int left = (int)(tick_position(i) * width) - size.width / 2;
        GtkAllocation place = {CLAMP(left, 0, width - size.width), STRIP_HEIGHT + TICK_HEIGHT,
                               size.width, size.height};

        gtk_widget_size_allocate(self->labels[i], &place, -1);
    }
}

static void snapshot(GtkWidget *widget, GtkSnapshot *picture)
{
    const GdkRGBA tick_colour = {0.6f, 0.6f, 0.6f, 1};
    TofColourBar *self = TOF_COLOUR_BAR(widget);
    float width = gtk_widget_get_width(widget);
    GskColorStop stops[N_STOPS];

    for (int i = 0; i < N_STOPS; i++) {
        float position = i / (N_STOPS - 1.0f);
        TofColour colour = tof_palette_sample(self->scale.palette, position);

        stops[i] = (GskColorStop){position, {colour.red, colour.green, colour.blue, 1}};
    }
    gtk_snapshot_append_linear_gradient(picture, &GRAPHENE_RECT_INIT(0, 0, width, STRIP_HEIGHT),
                                        &GRAPHENE_POINT_INIT(0, 0), &GRAPHENE_POINT_INIT(width, 0),
                                        stops, N_STOPS);

    for (int i = 0; i < N_TICKS; i++) {
        float x = roundf(tick_position(i) * (width - 1));

        gtk_snapshot_append_color(picture, &tick_colour,
                                  &GRAPHENE_RECT_INIT(x, STRIP_HEIGHT, 1, TICK_HEIGHT));
        gtk_widget_snapshot_child(widget, self->labels[i], picture);
    }
}

static void dispose(GObject *object)
{
    for (int i = 0; i < N_TICKS; i++)
        g_clear_pointer(&TOF_COLOUR_BAR(object)->labels[i], gtk_widget_unparent);
    G_OBJECT_CLASS(tof_colour_bar_parent_class)->dispose(object);
}

static void tof_colour_bar_class_init(TofColourBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    widget_class->measure = measure;
    widget_class->size_allocate = size_allocate;
    widget_class->snapshot = snapshot;
    gtk_widget_class_set_css_name(widget_class, "colourbar");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void tof_colour_bar_init(TofColourBar *self)
{
    for (int i = 0; i < N_TICKS; i++) {
        self->labels[i] = gtk_label_new(NULL);
        gtk_widget_set_parent(self->labels[i], GTK_WIDGET(self));
    }
}
