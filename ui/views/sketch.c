#include "sketch.h"

#include <math.h>

/* Pixels. */
#define TAG_PADDING 4
#define HANDLE_SIZE 5

graphene_size_t tof_sketch_measure(GtkWidget *widget, const char *text)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, text);
    int width, height;

    pango_layout_get_pixel_size(layout, &width, &height);
    return GRAPHENE_SIZE_INIT(width, height);
}

void tof_sketch_text(TofSketch sketch, const char *text, float x, float top, float align,
                     GdkRGBA ink)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(sketch.widget, text);
    int width;

    pango_layout_get_pixel_size(layout, &width, NULL);
    gtk_snapshot_save(sketch.snapshot);
    gtk_snapshot_translate(sketch.snapshot,
                           &GRAPHENE_POINT_INIT(roundf(x - align * width), roundf(top)));
    gtk_snapshot_append_layout(sketch.snapshot, layout, &ink);
    gtk_snapshot_restore(sketch.snapshot);
}

graphene_rect_t tof_sketch_place_tag(GtkWidget *widget, const char *text, float left, float top)
{
    graphene_size_t size = tof_sketch_measure(widget, text);

    size.width += 2 * TAG_PADDING;
    size.height += 2;
    return GRAPHENE_RECT_INIT(fmaxf(fminf(left, gtk_widget_get_width(widget) - size.width), 0),
                              fmaxf(fminf(top, gtk_widget_get_height(widget) - size.height), 0),
                              size.width, size.height);
}

void tof_sketch_tag(TofSketch sketch, const char *text, graphene_rect_t place, GdkRGBA ink)
{
    tof_sketch_fill(sketch, place.origin.x, place.origin.y, place.size.width, place.size.height,
                    ink);
    tof_sketch_text(sketch, text, place.origin.x + TAG_PADDING, place.origin.y + 1, 0,
                    (GdkRGBA){0, 0, 0, 1});
}

void tof_sketch_fill(TofSketch sketch, float left, float top, float width, float height,
                     GdkRGBA ink)
{
    gtk_snapshot_append_color(
        sketch.snapshot, &ink,
        &GRAPHENE_RECT_INIT(roundf(left), roundf(top), roundf(width), roundf(height)));
}

static void fill_border(TofSketch sketch, graphene_rect_t place, float thickness, GdkRGBA ink)
{
    float x = place.origin.x, y = place.origin.y;
    float width = place.size.width, height = place.size.height;

    tof_sketch_fill(sketch, x, y, width, thickness, ink);
    tof_sketch_fill(sketch, x, y + height - thickness, width, thickness, ink);
    tof_sketch_fill(sketch, x, y, thickness, height, ink);
    tof_sketch_fill(sketch, x + width - thickness, y, thickness, height, ink);
}

void tof_sketch_outline(TofSketch sketch, graphene_rect_t place, GdkRGBA ink)
{
    graphene_rect_t edge;

    graphene_rect_inset_r(&place, -1, -1, &edge);
    fill_border(sketch, edge, 3, TOF_INK_SHADOW);
    fill_border(sketch, place, 1, ink);
}

void tof_sketch_handle(TofSketch sketch, graphene_point_t centre, GdkRGBA ink)
{
    float left = roundf(centre.x - HANDLE_SIZE / 2.0f), top = roundf(centre.y - HANDLE_SIZE / 2.0f);

    tof_sketch_fill(sketch, left - 1, top - 1, HANDLE_SIZE + 2, HANDLE_SIZE + 2, TOF_INK_SHADOW);
    tof_sketch_fill(sketch, left, top, HANDLE_SIZE, HANDLE_SIZE, ink);
}

void tof_sketch_line(TofSketch sketch, graphene_point_t from, graphene_point_t to, GdkRGBA ink)
{
    cairo_t *cairo = gtk_snapshot_append_cairo(
        sketch.snapshot, &GRAPHENE_RECT_INIT(0, 0, gtk_widget_get_width(sketch.widget),
                                             gtk_widget_get_height(sketch.widget)));

    cairo_move_to(cairo, from.x, from.y);
    cairo_line_to(cairo, to.x, to.y);
    gdk_cairo_set_source_rgba(cairo, &TOF_INK_SHADOW);
    cairo_set_line_width(cairo, 3.5);
    cairo_stroke_preserve(cairo);
    gdk_cairo_set_source_rgba(cairo, &ink);
    cairo_set_line_width(cairo, 1.5);
    cairo_stroke(cairo);
    cairo_destroy(cairo);
}
