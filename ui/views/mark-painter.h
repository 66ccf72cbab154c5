/* Where the marks lie in a widget that shows the image, and how they look there. */
#pragma once

#include "image-marks.h"
#include "sketch.h"

graphene_rect_t tof_mark_place_rectangle(const TofImageMarks *marks, GtkWidget *widget,
                                         GdkRectangle rectangle);

/* The pixel's centre. */
graphene_point_t tof_mark_place_pixel(const TofImageMarks *marks, GtkWidget *widget,
                                      TofPixel pixel);

/* The label of a named rectangle, by which it is moved. */
graphene_rect_t tof_mark_place_tag(const TofImageMarks *marks, GtkWidget *widget,
                                   const TofNamedRectangle *rectangle);

/* The pixel under a point of the widget. It may lie outside the image. */
TofPixel tof_mark_find_pixel(const TofImageMarks *marks, GtkWidget *widget, graphene_point_t point);

/* The widget under the pointer needs no cursor, and is the one to give the region's size. */
void tof_marks_paint(const TofImageMarks *marks, TofSketch sketch, gboolean has_pointer);

/* The same in words, for a screen reader. */
char *tof_marks_describe(const TofImageMarks *marks);
