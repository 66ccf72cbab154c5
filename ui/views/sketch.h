/* Lines and words for the widgets that draw themselves on the views' dark ground. */
#pragma once

#include <gtk/gtk.h>

#define TOF_INK_WHITE ((GdkRGBA){1, 1, 1, 1})
#define TOF_INK_NOTE ((GdkRGBA){0.66f, 0.67f, 0.70f, 1})
#define TOF_INK_RULE ((GdkRGBA){1, 1, 1, 0.12f})
#define TOF_INK_SHADOW ((GdkRGBA){0, 0, 0, 0.6f})

typedef struct {
    GtkWidget *widget;
    GtkSnapshot *snapshot;
} TofSketch;

graphene_size_t tof_sketch_measure(GtkWidget *widget, const char *text);

/* `align` is the share of the text's width that lies left of `x`. */
void tof_sketch_text(TofSketch sketch, const char *text, float x, float top, float align,
                     GdkRGBA ink);

/* Words on a patch, for use over a picture. It is moved as far as it takes to be in sight. */
graphene_rect_t tof_sketch_place_tag(GtkWidget *widget, const char *text, float left, float top);
void tof_sketch_tag(TofSketch sketch, const char *text, graphene_rect_t place, GdkRGBA ink);

void tof_sketch_fill(TofSketch sketch, float left, float top, float width, float height,
                     GdkRGBA ink);

/* These have a dark edge, so that they show on any picture. */
void tof_sketch_outline(TofSketch sketch, graphene_rect_t place, GdkRGBA ink);
void tof_sketch_handle(TofSketch sketch, graphene_point_t centre, GdkRGBA ink);
void tof_sketch_line(TofSketch sketch, graphene_point_t from, graphene_point_t to, GdkRGBA ink);
