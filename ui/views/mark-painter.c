#include "mark-painter.h"

#include <glib/gi18n.h>
#include <math.h>

/* Pixels of the screen. */
#define CURSOR_SIZE 7

static const GdkRGBA rectangle_inks[] = {
    {1.00f, 0.70f, 0.28f, 1},
    {0.96f, 0.66f, 1.00f, 1},
    {0.62f, 0.85f, 1.00f, 1},
    {0.75f, 1.00f, 0.55f, 1},
};

graphene_rect_t tof_mark_place_rectangle(const TofImageMarks *marks, GtkWidget *widget,
                                         GdkRectangle rectangle)
{
    graphene_rect_t image = tof_image_marks_place_image(marks, widget);
    float across = image.size.width / marks->lens.width;
    float down = image.size.height / marks->lens.height;

    return GRAPHENE_RECT_INIT(image.origin.x + rectangle.x * across,
                              image.origin.y + rectangle.y * down, rectangle.width * across,
                              rectangle.height * down);
}

graphene_point_t tof_mark_place_pixel(const TofImageMarks *marks, GtkWidget *widget, TofPixel pixel)
{
    graphene_rect_t place =
        tof_mark_place_rectangle(marks, widget, (GdkRectangle){pixel.x, pixel.y, 1, 1});
    graphene_point_t centre;

    graphene_rect_get_center(&place, &centre);
    return centre;
}

graphene_rect_t tof_mark_place_tag(const TofImageMarks *marks, GtkWidget *widget,
                                   const TofNamedRectangle *rectangle)
{
    graphene_rect_t place = tof_mark_place_rectangle(marks, widget, rectangle->place);

    return tof_sketch_place_tag(widget, rectangle->label, place.origin.x, place.origin.y);
}

TofPixel tof_mark_find_pixel(const TofImageMarks *marks, GtkWidget *widget, graphene_point_t point)
{
    graphene_rect_t image = tof_image_marks_place_image(marks, widget);

    return (TofPixel){
        (int)floorf((point.x - image.origin.x) * marks->lens.width / image.size.width),
        (int)floorf((point.y - image.origin.y) * marks->lens.height / image.size.height)};
}

/* Returns FALSE if it is out of sight. */
static gboolean paint_frame(TofSketch sketch, graphene_rect_t place, GdkRGBA ink)
{
    graphene_rect_t sight = {
        {0, 0}, {gtk_widget_get_width(sketch.widget), gtk_widget_get_height(sketch.widget)}};

    graphene_rect_round_extents(&place, &place);
    tof_sketch_outline(sketch, place, ink);
    for (int corner = 0; corner < 4; corner++)
        tof_sketch_handle(sketch,
                          GRAPHENE_POINT_INIT(place.origin.x + (corner & 1) * place.size.width,
                                              place.origin.y + (corner >> 1) * place.size.height),
                          ink);
    return graphene_rect_intersection(&place, &sight, NULL);
}

static void paint_rectangle(const TofImageMarks *marks, TofSketch sketch, guint index)
{
    const TofNamedRectangle *rectangle = marks->rectangles->pdata[index];
    GdkRGBA ink = rectangle_inks[index % G_N_ELEMENTS(rectangle_inks)];

    if (paint_frame(sketch, tof_mark_place_rectangle(marks, sketch.widget, rectangle->place), ink))
        tof_sketch_tag(sketch, rectangle->label,
                       tof_mark_place_tag(marks, sketch.widget, rectangle), ink);
}

static void paint_region(const TofImageMarks *marks, TofSketch sketch, gboolean with_size)
{
    graphene_rect_t place = tof_mark_place_rectangle(marks, sketch.widget, marks->region);
    g_autofree char *size = g_strdup_printf("%d × %d", marks->region.width, marks->region.height);

    if (paint_frame(sketch, place, TOF_INK_WHITE) && with_size)
        tof_sketch_tag(sketch, size,
                       tof_sketch_place_tag(sketch.widget, size, place.origin.x,
                                            place.origin.y + place.size.height + 4),
                       TOF_INK_WHITE);
}

/* Only its start has a ring, which tells which way the profile runs. */
static void paint_line(const TofImageMarks *marks, TofSketch sketch)
{
    graphene_point_t from = tof_mark_place_pixel(marks, sketch.widget, marks->line.ends[0]);
    graphene_point_t to = tof_mark_place_pixel(marks, sketch.widget, marks->line.ends[1]);

    tof_sketch_line(sketch, from, to, TOF_INK_WHITE);
    tof_sketch_outline(sketch, GRAPHENE_RECT_INIT(from.x - 5.5f, from.y - 5.5f, 11, 11),
                       TOF_INK_WHITE);
    tof_sketch_handle(sketch, from, TOF_INK_WHITE);
    tof_sketch_handle(sketch, to, TOF_INK_WHITE);
}

static void paint_cursor(const TofImageMarks *marks, TofSketch sketch)
{
    graphene_rect_t place = tof_mark_place_rectangle(
        marks, sketch.widget, (GdkRectangle){marks->cursor.x, marks->cursor.y, 1, 1});

    graphene_rect_inset(&place, fminf(place.size.width - CURSOR_SIZE, 0) / 2,
                        fminf(place.size.height - CURSOR_SIZE, 0) / 2);
    tof_sketch_outline(sketch, place, TOF_INK_WHITE);
}

void tof_marks_paint(const TofImageMarks *marks, TofSketch sketch, gboolean has_pointer)
{
    if (marks->lens.width == 0)
        return;
    for (guint i = 0; i < marks->rectangles->len; i++) {
        const TofNamedRectangle *rectangle = marks->rectangles->pdata[i];

        if (rectangle->limits.width > 0)
            tof_sketch_outline(sketch,
                               tof_mark_place_rectangle(marks, sketch.widget, rectangle->limits),
                               (GdkRGBA){1, 1, 1, 0.3f});
    }
    for (guint i = 0; i < marks->rectangles->len; i++)
        paint_rectangle(marks, sketch, i);
    if (marks->has_region)
        paint_region(marks, sketch, has_pointer);
    if (marks->has_line)
        paint_line(marks, sketch);
    if (marks->has_cursor && !has_pointer)
        paint_cursor(marks, sketch);
}

static void describe_rectangle(GString *text, const char *label, GdkRectangle place)
{
    /* Translators: a rectangle's name, its width and height, and its top left pixel. */
    g_string_append_printf(text, _("%s: %d × %d at %d, %d."), label, place.width, place.height,
                           place.x, place.y);
    g_string_append_c(text, ' ');
}

char *tof_marks_describe(const TofImageMarks *marks)
{
    GString *text = g_string_new(NULL);
    const TofPixel *ends = marks->line.ends;

    if (marks->has_region)
        describe_rectangle(text, _("Region"), marks->region);
    for (guint i = 0; i < marks->rectangles->len; i++) {
        const TofNamedRectangle *rectangle = marks->rectangles->pdata[i];

        describe_rectangle(text, rectangle->label, rectangle->place);
    }
    if (marks->has_line)
        g_string_append_printf(text, _("Line from %d, %d to %d, %d."), ends[0].x, ends[0].y,
                               ends[1].x, ends[1].y);
    return g_strchomp(g_string_free(text, FALSE));
}
