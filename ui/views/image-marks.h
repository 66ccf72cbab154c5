/* What lies on all the images alike: the cursor, the region, the line and the named rectangles,
 * and the zoom at which they are seen.
 * Places are in pixels of the depth image. Anyone may read the fields; only these calls change
 * them.
 *
 * "changed" follows every change. "region-changed" and "rectangle-dragged" are as in views.h. */
#pragma once

#include <gtk/gtk.h>

#include "image-zoom.h"
#include "lens.h"
#include "view-id.h"

typedef struct {
    int x, y;
} TofPixel;

typedef struct {
    TofPixel ends[2];
    TofViewId view; /* the one that it was drawn on */
} TofLine;

typedef struct {
    char *name, *label;
    GdkRectangle place;
    GdkRectangle limits; /* empty for those of the image */
    gboolean is_held;
} TofNamedRectangle;

#define TOF_TYPE_IMAGE_MARKS (tof_image_marks_get_type())
G_DECLARE_FINAL_TYPE(TofImageMarks, tof_image_marks, TOF, IMAGE_MARKS, GObject)

struct _TofImageMarks {
    GObject parent;

    TofLens lens; /* of no size before the first frame */
    gboolean has_cursor, has_region, has_line;
    TofPixel cursor;
    GdkRectangle region;
    TofLine line;
    GPtrArray *rectangles; /* of TofNamedRectangle, the topmost last */
    TofImageZoom zoom;
};

/* Where the image changes size, the region and the line keep their places in the scene. */
void tof_image_marks_set_lens(TofImageMarks *self, const TofLens *lens);

/* Removes all but the rectangles, and forgets the lens. */
void tof_image_marks_reset(TofImageMarks *self);

/* NULL removes the mark. What lies outside the image is cut off. */
void tof_image_marks_set_cursor(TofImageMarks *self, const TofPixel *cursor);
void tof_image_marks_set_region(TofImageMarks *self, const GdkRectangle *region);
void tof_image_marks_set_line(TofImageMarks *self, const TofLine *line);

void tof_image_marks_set_zoom(TofImageMarks *self, TofImageZoom zoom);

/* As in views.h. */
void tof_image_marks_set_rectangle(TofImageMarks *self, const char *name, const char *label,
                                   const GdkRectangle *place, const GdkRectangle *limits);
void tof_image_marks_remove_rectangle(TofImageMarks *self, const char *name);

/* The user's side. Both do nothing if the rectangle has been removed meanwhile. */
void tof_image_marks_hold_rectangle(TofImageMarks *self, const char *name,
                                    const GdkRectangle *place);
void tof_image_marks_release_rectangle(TofImageMarks *self, const char *name, gboolean has_moved);

GdkRectangle tof_image_marks_get_image(const TofImageMarks *self);
GdkRectangle tof_image_marks_get_limits(const TofImageMarks *self,
                                        const TofNamedRectangle *rectangle);

/* The nearest pixel that is in the image. */
TofPixel tof_image_marks_clamp(const TofImageMarks *self, TofPixel pixel);

/* For a widget that shows the image, with room for the rectangles' limits. */
TofImageViewport tof_image_marks_get_viewport(const TofImageMarks *self, GtkWidget *widget);

/* Where the image lies in that widget. */
graphene_rect_t tof_image_marks_place_image(const TofImageMarks *self, GtkWidget *widget);
