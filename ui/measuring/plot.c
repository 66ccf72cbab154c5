#include "plot.h"

#include <math.h>

#include "auto-range.h"
#include "sketch.h"

/* Pixels. */
#define LEFT_MARGIN 44
#define RIGHT_MARGIN 12
#define COLUMN_SPACING 55
#define ROW_SPACING 18
#define DOT_RADIUS 2.5

#define HEADROOM 0.08

/* An axis whose ends are further apart than this goes by ratios. */
#define WIDE_RATIO 50

#define INK_MARK ((GdkRGBA){1, 0.64f, 0.28f, 0.55f})
#define INK_BASELINE ((GdkRGBA){0.56f, 0.94f, 0.64f, 0.9f})

struct _TofPlot {
    GtkWidget parent;

    TofPlotContent content;
    char *title, *x_unit;
};

G_DEFINE_FINAL_TYPE(TofPlot, tof_plot, GTK_TYPE_WIDGET)

typedef struct {
    graphene_rect_t area;
    double left, right, low, high;
    gboolean by_ratio;
} Axes;

static void forget(TofPlot *self)
{
    g_clear_pointer(&self->content.points, g_array_unref);
    g_clear_pointer(&self->content.marks, g_array_unref);
    g_clear_pointer(&self->title, g_free);
    g_clear_pointer(&self->x_unit, g_free);
}

void tof_plot_show(TofPlot *self, const TofPlotContent *content)
{
    forget(self);
    self->content = *content;
    self->content.points = g_array_copy(content->points);
    self->content.marks = content->marks ? g_array_copy(content->marks) : NULL;
    self->content.title = self->title = g_strdup(content->title);
    self->content.x_unit = self->x_unit = g_strdup(content->x_unit);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static const TofPlotPoint *nth_point(const TofPlotContent *content, guint index)
{
    return &g_array_index(content->points, TofPlotPoint, index);
}

static void widen(double *low, double *high, double min_span)
{
    const double middle = (*low + *high) / 2;
    const double span = MAX(*high - *low, MAX(min_span, 1e-4 * fabs(middle))) * (1 + 2 * HEADROOM);
    const double floor = *low >= 0 ? 0 : -INFINITY;

    *low = MAX(middle - span / 2, floor);
    *high = *low + span;
}

/* Returns FALSE if there is nothing to draw. */
static gboolean fit_axes(const TofPlotContent *content, Axes *axes)
{
    axes->left = axes->low = INFINITY;
    axes->right = axes->high = -INFINITY;
    for (guint i = 0; i < content->points->len; i++) {
        const TofPlotPoint *point = nth_point(content, i);

        axes->left = fmin(axes->left, point->x);
        axes->right = fmax(axes->right, point->x);
        axes->low = fmin(axes->low, point->y);
        axes->high = fmax(axes->high, point->y);
    }
    if (!isfinite(axes->high - axes->low))
        return FALSE;
    axes->low = fmin(axes->low, content->baseline);
    axes->high = fmax(axes->high, content->baseline);
    widen(&axes->low, &axes->high, content->min_y_span);

    axes->by_ratio = axes->left > 0 && axes->right / axes->left > WIDE_RATIO;
    if (content->x_from < content->x_to) {
        axes->left = content->x_from;
        axes->right = content->x_to;
    } else if (axes->by_ratio) {
        axes->left /= 1.3;
        axes->right *= 1.3;
    } else {
        widen(&axes->left, &axes->right, axes->left < axes->right ? 0 : 1);
    }
    return TRUE;
}

static float place_x(const Axes *axes, double x)
{
    const double share = axes->by_ratio ? log(x / axes->left) / log(axes->right / axes->left)
                                        : (x - axes->left) / (axes->right - axes->left);

    return (float)(axes->area.origin.x + axes->area.size.width * share);
}

static float place_y(const Axes *axes, double y)
{
    return (float)(axes->area.origin.y +
                   axes->area.size.height * (axes->high - y) / (axes->high - axes->low));
}

static void paint_upright(TofSketch sketch, const Axes *axes, double x, GdkRGBA ink)
{
    tof_sketch_fill(sketch, place_x(axes, x), axes->area.origin.y, 1, axes->area.size.height, ink);
}

static void paint_level(TofSketch sketch, const Axes *axes, double y, GdkRGBA ink)
{
    tof_sketch_fill(sketch, axes->area.origin.x, place_y(axes, y), axes->area.size.width, 1, ink);
}

static void paint_grid(TofSketch sketch, const Axes *axes, float text_height)
{
    const graphene_rect_t *area = &axes->area;
    const double row =
        tof_round_step((float)(axes->high - axes->low) * ROW_SPACING / area->size.height);
    const double column =
        tof_round_step((float)(axes->right - axes->left) * COLUMN_SPACING / area->size.width);
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    for (long i = lround(ceil(axes->low / row)); (double)i * row <= axes->high; i++) {
        const double y = (double)i * row;

        g_snprintf(text, sizeof text, "%g", y);
        paint_level(sketch, axes, y, TOF_INK_RULE);
        tof_sketch_text(sketch, text, area->origin.x - 5, place_y(axes, y) - text_height / 2, 1,
                        TOF_INK_NOTE);
    }
    for (long i = lround(ceil(axes->by_ratio ? log10(axes->left) : axes->left / column));; i++) {
        const double x = axes->by_ratio ? pow(10, (double)i) : (double)i * column;

        if (x > axes->right)
            break;
        g_snprintf(text, sizeof text, "%g", x);
        paint_upright(sketch, axes, x, TOF_INK_RULE);
        tof_sketch_text(sketch, text, place_x(axes, x), area->origin.y + area->size.height + 1,
                        0.5f, TOF_INK_NOTE);
    }
}

static void choose_ink(cairo_t *cairo, guint curve)
{
    static const GdkRGBA inks[] = {{0.47f, 0.72f, 1, 1},
                                   {0.97f, 0.89f, 0.36f, 1},
                                   {0.86f, 0.54f, 0.87f, 1},
                                   {0.96f, 0.45f, 0.38f, 1},
                                   {0.40f, 0.87f, 0.85f, 1}};

    gdk_cairo_set_source_rgba(cairo, &inks[curve % G_N_ELEMENTS(inks)]);
}

static void paint_points(const TofPlotContent *content, TofSketch sketch, const Axes *axes)
{
    cairo_t *cairo = gtk_snapshot_append_cairo(sketch.snapshot, &axes->area);

    cairo_set_line_width(cairo, 1.5);
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    for (guint i = 0; i < content->points->len; i++) {
        const TofPlotPoint *point = nth_point(content, i);
        const TofPlotPoint *last = i > 0 ? nth_point(content, i - 1) : point;
        const double x = place_x(axes, point->x), y = place_y(axes, point->y);

        if (isnan(y))
            continue;
        if (!content->has_lines || last->curve != point->curve || isnan(last->y))
            last = point;
        choose_ink(cairo, point->curve);
        cairo_move_to(cairo, place_x(axes, last->x), place_y(axes, last->y));
        cairo_line_to(cairo, x, y);
        cairo_stroke(cairo);
        if (content->has_dots) {
            cairo_arc(cairo, x, y, DOT_RADIUS, 0, 2 * G_PI);
            cairo_fill(cairo);
        }
        if ((int)i == content->best) {
            gdk_cairo_set_source_rgba(cairo, &INK_BASELINE);
            cairo_arc(cairo, x, y, 2.5 * DOT_RADIUS, 0, 2 * G_PI);
            cairo_stroke(cairo);
        }
    }
    cairo_destroy(cairo);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *picture)
{
    const TofPlotContent *content = &TOF_PLOT(widget)->content;
    const TofSketch sketch = {widget, picture};
    const float width = (float)gtk_widget_get_width(widget);
    const float height = (float)gtk_widget_get_height(widget);
    const float text_height = tof_sketch_measure(widget, "0").height;
    Axes axes = {{{LEFT_MARGIN, 1.5f * text_height},
                  {fmaxf(width - LEFT_MARGIN - RIGHT_MARGIN, 1),
                   fmaxf(height - 2.5f * text_height - 1, 1)}}};

    if (!content->points)
        return;
    tof_sketch_text(sketch, content->title, 0, 0, 0, TOF_INK_WHITE);
    if (!fit_axes(content, &axes)) {
        tof_sketch_text(sketch, "–", width / 2, height / 2, 0.5f, TOF_INK_NOTE);
        return;
    }
    tof_sketch_text(sketch, content->x_unit, width, 0, 1, TOF_INK_NOTE);
    paint_grid(sketch, &axes, text_height);
    for (guint i = 0; content->marks && i < content->marks->len; i++)
        paint_upright(sketch, &axes, g_array_index(content->marks, double, i), INK_MARK);
    if (!isnan(content->baseline))
        paint_level(sketch, &axes, content->baseline, INK_BASELINE);
    paint_points(content, sketch, &axes);
}

static void finalize(GObject *object)
{
    forget(TOF_PLOT(object));
    G_OBJECT_CLASS(tof_plot_parent_class)->finalize(object);
}

static void tof_plot_class_init(TofPlotClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void tof_plot_init(TofPlot *self)
{
    gtk_widget_add_css_class(GTK_WIDGET(self), "picture");
}
