#include "mark-drag.h"

#include <math.h>

#include "mark-painter.h"

/* How near the pointer must come, in pixels of the screen. */
#define REACH 6.0f

enum {
    LEFT = 1,
    RIGHT = 2,
    TOP = 4,
    BOTTOM = 8,
    ALL_EDGES = 15,
};

/* Along one axis. The middle of a small rectangle is left for moving it. */
static guint find_edge(float pointer, float start, float length, guint first, guint second)
{
    float inner = fminf(REACH, length / 4);

    return pointer < start + inner ? first : pointer > start + length - inner ? second : 0;
}

/* Returns ALL_EDGES inside, and 0 out of reach. */
static guint find_edges(graphene_rect_t place, graphene_point_t point)
{
    graphene_rect_t reach;

    graphene_rect_inset_r(&place, -REACH, -REACH, &reach);
    if (!graphene_rect_contains_point(&reach, &point))
        return 0;

    guint edges = find_edge(point.x, place.origin.x, place.size.width, LEFT, RIGHT) |
                  find_edge(point.y, place.origin.y, place.size.height, TOP, BOTTOM);

    return edges ? edges : ALL_EDGES;
}

static gboolean take_line_end(TofMarkDrag *drag, const TofImageMarks *marks, GtkWidget *widget)
{
    for (int end = 0; marks->has_line && end < 2; end++) {
        graphene_point_t place = tof_mark_place_pixel(marks, widget, marks->line.ends[end]);

        if (graphene_point_distance(&place, &drag->pointer, NULL, NULL) <= REACH) {
            drag->target = TOF_DRAG_LINE_END;
            drag->line = marks->line;
            drag->end = end;
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean take_region(TofMarkDrag *drag, const TofImageMarks *marks, GtkWidget *widget,
                            gboolean by_inside)
{
    guint edges = find_edges(tof_mark_place_rectangle(marks, widget, marks->region), drag->pointer);

    if (!marks->has_region || !edges || (edges == ALL_EDGES && !by_inside))
        return FALSE;
    drag->target = TOF_DRAG_REGION;
    drag->edges = edges;
    drag->start = drag->place = marks->region;
    drag->limits = tof_image_marks_get_image(marks);
    return TRUE;
}

static gboolean take_rectangle(TofMarkDrag *drag, const TofImageMarks *marks, GtkWidget *widget,
                               gboolean by_inside)
{
    for (guint i = marks->rectangles->len; i-- > 0;) {
        const TofNamedRectangle *rectangle = marks->rectangles->pdata[i];
        graphene_rect_t tag = tof_mark_place_tag(marks, widget, rectangle);
        guint edges =
            find_edges(tof_mark_place_rectangle(marks, widget, rectangle->place), drag->pointer);

        if (edges == ALL_EDGES ? by_inside || graphene_rect_contains_point(&tag, &drag->pointer)
                               : edges != 0) {
            drag->target = TOF_DRAG_RECTANGLE;
            drag->edges = edges;
            drag->name = g_intern_string(rectangle->name);
            drag->start = drag->place = rectangle->place;
            drag->limits = tof_image_marks_get_limits(marks, rectangle);
            return TRUE;
        }
    }
    return FALSE;
}

TofMarkDrag tof_mark_drag_start_at(TofPixel anchor, TofViewId view, TofTool tool)
{
    return (TofMarkDrag){
        .target = tool == TOF_TOOL_LINE ? TOF_DRAG_LINE_END : TOF_DRAG_NEW_REGION,
        .anchor = anchor,
        .line = {{anchor, anchor}, view},
        .end = 1,
    };
}

/* A named rectangle often covers the whole image, so its inside is left for drawing and panning. */
TofMarkDrag tof_mark_drag_find(const TofImageMarks *marks, GtkWidget *widget, TofViewId view,
                               TofTool tool, graphene_point_t point)
{
    TofMarkDrag drag =
        tof_mark_drag_start_at(tof_mark_find_pixel(marks, widget, point), view, tool);

    drag.pointer = point;
    if (take_line_end(&drag, marks, widget) || tool == TOF_TOOL_LINE ||
        take_region(&drag, marks, widget, FALSE) || take_rectangle(&drag, marks, widget, FALSE) ||
        take_region(&drag, marks, widget, TRUE) || tool == TOF_TOOL_REGION)
        return drag;
    if (marks->zoom.magnification > 1 || !take_rectangle(&drag, marks, widget, TRUE))
        drag.target = TOF_DRAG_PICTURE;
    return drag;
}

const char *tof_mark_drag_get_cursor(const TofMarkDrag *drag)
{
    static const char *const names[] = {
        [0] = "crosshair",           [LEFT] = "w-resize",           [RIGHT] = "e-resize",
        [TOP] = "n-resize",          [BOTTOM] = "s-resize",         [TOP | LEFT] = "nw-resize",
        [TOP | RIGHT] = "ne-resize", [BOTTOM | LEFT] = "sw-resize", [BOTTOM | RIGHT] = "se-resize",
        [ALL_EDGES] = "move",
    };

    return drag->target == TOF_DRAG_PICTURE ? "grab" : names[drag->edges];
}

/* Along one axis. It keeps at least one pixel. */
static void move_edges(int *start, int *length, int shift, gboolean first, gboolean second, int min,
                       int room)
{
    int end = *start + *length;

    if (first && second) {
        *start = MAX(MIN(*start + shift, min + room - *length), min);
    } else if (first) {
        *start = MIN(MAX(*start + shift, min), end - 1);
        *length = end - *start;
    } else if (second) {
        *length = MAX(MIN(end + shift, min + room) - *start, 1);
    }
}

static const GdkRectangle *reshape(TofMarkDrag *drag, TofPixel pixel)
{
    GdkRectangle *place = &drag->place;

    *place = drag->start;
    move_edges(&place->x, &place->width, pixel.x - drag->anchor.x, drag->edges & LEFT,
               drag->edges & RIGHT, drag->limits.x, drag->limits.width);
    move_edges(&place->y, &place->height, pixel.y - drag->anchor.y, drag->edges & TOP,
               drag->edges & BOTTOM, drag->limits.y, drag->limits.height);
    return place;
}

static void pan(TofImageMarks *marks, GtkWidget *widget, graphene_point_t from, graphene_point_t to)
{
    TofImageViewport viewport = tof_image_marks_get_viewport(marks, widget);
    TofImageZoom zoom = marks->zoom;

    tof_image_zoom_pan(&zoom, &viewport, to.x - from.x, to.y - from.y);
    tof_image_marks_set_zoom(marks, zoom);
}

void tof_mark_drag_move(TofMarkDrag *drag, TofImageMarks *marks, GtkWidget *widget,
                        graphene_point_t point)
{
    TofPixel pixel = tof_mark_find_pixel(marks, widget, point), anchor = drag->anchor;

    switch (drag->target) {
    case TOF_DRAG_PICTURE:
        pan(marks, widget, drag->pointer, point);
        break;
    case TOF_DRAG_NEW_REGION:
        tof_image_marks_set_region(
            marks, &(GdkRectangle){MIN(anchor.x, pixel.x), MIN(anchor.y, pixel.y),
                                   ABS(pixel.x - anchor.x) + 1, ABS(pixel.y - anchor.y) + 1});
        break;
    case TOF_DRAG_REGION:
        tof_image_marks_set_region(marks, reshape(drag, pixel));
        break;
    case TOF_DRAG_RECTANGLE:
        tof_image_marks_hold_rectangle(marks, drag->name, reshape(drag, pixel));
        break;
    case TOF_DRAG_LINE_END:
        drag->line.ends[drag->end] = pixel;
        tof_image_marks_set_line(marks, &drag->line);
        break;
    }
    drag->pointer = point;
}

void tof_mark_drag_finish(const TofMarkDrag *drag, TofImageMarks *marks)
{
    if (drag->target == TOF_DRAG_RECTANGLE)
        tof_image_marks_release_rectangle(marks, drag->name,
                                          !gdk_rectangle_equal(&drag->start, &drag->place));
}
