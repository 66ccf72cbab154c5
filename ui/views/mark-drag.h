/* One drag on an image: what it takes hold of, and what it does to that. Points are the widget's.
 */
#pragma once

#include "image-marks.h"
#include "view-choices.h"

typedef enum {
    TOF_DRAG_PICTURE,
    TOF_DRAG_NEW_REGION,
    TOF_DRAG_REGION,
    TOF_DRAG_RECTANGLE,
    TOF_DRAG_LINE_END,
} TofDragTarget;

typedef struct {
    TofDragTarget target;
    graphene_point_t pointer; /* where it last was */
    TofPixel anchor;          /* where it began */

    guint edges;      /* those of the region or rectangle that follow the pointer */
    const char *name; /* of the rectangle; interned */
    GdkRectangle start, place, limits;

    TofLine line;
    int end;
} TofMarkDrag;

/* What a drag from that point would be. It changes nothing. */
TofMarkDrag tof_mark_drag_find(const TofImageMarks *marks, GtkWidget *widget, TofViewId view,
                               TofTool tool, graphene_point_t point);

/* One that draws a new line with the line tool, and a new region with any other. */
TofMarkDrag tof_mark_drag_start_at(TofPixel anchor, TofViewId view, TofTool tool);

/* The name of the pointer's shape. */
const char *tof_mark_drag_get_cursor(const TofMarkDrag *drag);

void tof_mark_drag_move(TofMarkDrag *drag, TofImageMarks *marks, GtkWidget *widget,
                        graphene_point_t point);
void tof_mark_drag_finish(const TofMarkDrag *drag, TofImageMarks *marks);
