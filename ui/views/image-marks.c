#include "image-marks.h"

#include <math.h>

enum {
    CHANGED,
    REGION_CHANGED,
    RECTANGLE_DRAGGED,
    N_SIGNALS,
};

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE(TofImageMarks, tof_image_marks, G_TYPE_OBJECT)

GdkRectangle tof_image_marks_get_image(const TofImageMarks *self)
{
    return (GdkRectangle){0, 0, self->lens.width, self->lens.height};
}

GdkRectangle tof_image_marks_get_limits(const TofImageMarks *self,
                                        const TofNamedRectangle *rectangle)
{
    return rectangle->limits.width > 0 ? rectangle->limits : tof_image_marks_get_image(self);
}

TofPixel tof_image_marks_clamp(const TofImageMarks *self, TofPixel pixel)
{
    return (TofPixel){CLAMP(pixel.x, 0, (int)self->lens.width - 1),
                      CLAMP(pixel.y, 0, (int)self->lens.height - 1)};
}

TofImageViewport tof_image_marks_get_viewport(const TofImageMarks *self, GtkWidget *widget)
{
    TofImageViewport viewport = {
        {gtk_widget_get_width(widget), gtk_widget_get_height(widget)}, 1, {{0, 0}, {1, 1}}};
    GdkRectangle content = tof_image_marks_get_image(self);
    float width = content.width, height = content.height;

    if (content.width == 0)
        return viewport;
    for (guint i = 0; i < self->rectangles->len; i++) {
        GdkRectangle limits = tof_image_marks_get_limits(self, self->rectangles->pdata[i]);

        gdk_rectangle_union(&content, &limits, &content);
    }
    /* Binning or skipping rows alone leaves pixels that are not square. */
    viewport.aspect = (float)(width * self->lens.fy / (height * self->lens.fx));
    viewport.content = GRAPHENE_RECT_INIT(content.x / width, content.y / height,
                                          content.width / width, content.height / height);
    return viewport;
}

graphene_rect_t tof_image_marks_place_image(const TofImageMarks *self, GtkWidget *widget)
{
    TofImageViewport viewport = tof_image_marks_get_viewport(self, widget);

    return tof_image_zoom_place(&self->zoom, &viewport);
}

void tof_image_marks_set_zoom(TofImageMarks *self, TofImageZoom zoom)
{
    self->zoom = zoom;
    g_signal_emit(self, signals[CHANGED], 0);
}

void tof_image_marks_set_cursor(TofImageMarks *self, const TofPixel *cursor)
{
    GdkRectangle image = tof_image_marks_get_image(self);

    self->has_cursor = cursor && gdk_rectangle_contains_point(&image, cursor->x, cursor->y);
    if (self->has_cursor)
        self->cursor = *cursor;
    g_signal_emit(self, signals[CHANGED], 0);
}

void tof_image_marks_set_region(TofImageMarks *self, const GdkRectangle *region)
{
    GdkRectangle image = tof_image_marks_get_image(self), place = {0};

    /* Before the first frame there is no telling what fits. */
    if (image.width == 0)
        image = (GdkRectangle){0, 0, TOF_MAX_PLANE_SIDE, TOF_MAX_PLANE_SIDE};
    if (!region || !gdk_rectangle_intersect(region, &image, &place))
        place = (GdkRectangle){0};
    if (gdk_rectangle_equal(&place, &self->region))
        return;
    self->region = place;
    self->has_region = place.width > 0;
    g_signal_emit(self, signals[CHANGED], 0);
    g_signal_emit(self, signals[REGION_CHANGED], 0);
}

void tof_image_marks_set_line(TofImageMarks *self, const TofLine *line)
{
    self->has_line = line != NULL;
    if (line)
        self->line = (TofLine){{tof_image_marks_clamp(self, line->ends[0]),
                                tof_image_marks_clamp(self, line->ends[1])},
                               line->view};
    g_signal_emit(self, signals[CHANGED], 0);
}

/* The corner of a pixel that looks the same way through another lens, cropped or binned. */
static TofPixel carry_over(const TofLens *from, const TofLens *to, int x, int y)
{
    double column = (x - 0.5 - from->cx) * to->fx / from->fx + to->cx + 0.5;
    double row = (y - 0.5 - from->cy) * to->fy / from->fy + to->cy + 0.5;

    return (TofPixel){(int)lround(CLAMP(column, 0, TOF_MAX_PLANE_SIDE)),
                      (int)lround(CLAMP(row, 0, TOF_MAX_PLANE_SIDE))};
}

void tof_image_marks_set_lens(TofImageMarks *self, const TofLens *lens)
{
    TofLens old = self->lens;
    GdkRectangle region = self->region;
    TofLine line = self->line;

    self->lens = *lens;
    if (old.width == lens->width && old.height == lens->height)
        return;
    if (old.width > 0) {
        TofPixel first = carry_over(&old, lens, region.x, region.y);
        TofPixel last = carry_over(&old, lens, region.x + region.width, region.y + region.height);

        region = (GdkRectangle){first.x, first.y, last.x - first.x, last.y - first.y};
        for (int i = 0; i < 2; i++)
            line.ends[i] = carry_over(&old, lens, line.ends[i].x, line.ends[i].y);
    }
    self->has_cursor = FALSE;
    tof_image_marks_set_line(self, self->has_line ? &line : NULL);
    tof_image_marks_set_region(self, &region);
}

void tof_image_marks_reset(TofImageMarks *self)
{
    self->lens = (TofLens){0};
    self->zoom = TOF_IMAGE_ZOOM_FIT;
    self->has_cursor = FALSE;
    tof_image_marks_set_line(self, NULL);
    tof_image_marks_set_region(self, NULL);
}

static TofNamedRectangle *find_rectangle(TofImageMarks *self, const char *name)
{
    for (guint i = 0; i < self->rectangles->len; i++) {
        TofNamedRectangle *rectangle = self->rectangles->pdata[i];

        if (g_str_equal(rectangle->name, name))
            return rectangle;
    }
    return NULL;
}

void tof_image_marks_set_rectangle(TofImageMarks *self, const char *name, const char *label,
                                   const GdkRectangle *place, const GdkRectangle *limits)
{
    TofNamedRectangle *rectangle = find_rectangle(self, name);
    char *new_label = g_strdup(label);

    if (!rectangle) {
        rectangle = g_new0(TofNamedRectangle, 1);
        rectangle->name = g_strdup(name);
        g_ptr_array_add(self->rectangles, rectangle);
    }
    g_free(rectangle->label);
    rectangle->label = new_label;
    rectangle->limits = limits ? *limits : (GdkRectangle){0};
    if (!rectangle->is_held)
        rectangle->place = *place;
    g_signal_emit(self, signals[CHANGED], 0);
}

void tof_image_marks_remove_rectangle(TofImageMarks *self, const char *name)
{
    if (g_ptr_array_remove(self->rectangles, find_rectangle(self, name)))
        g_signal_emit(self, signals[CHANGED], 0);
}

void tof_image_marks_hold_rectangle(TofImageMarks *self, const char *name,
                                    const GdkRectangle *place)
{
    TofNamedRectangle *rectangle = find_rectangle(self, name);

    if (!rectangle)
        return;
    rectangle->is_held = TRUE;
    rectangle->place = *place;
    g_signal_emit(self, signals[CHANGED], 0);
}

void tof_image_marks_release_rectangle(TofImageMarks *self, const char *name, gboolean has_moved)
{
    TofNamedRectangle *rectangle = find_rectangle(self, name);

    if (!rectangle)
        return;
    rectangle->is_held = FALSE;
    g_signal_emit(self, signals[CHANGED], 0);
    if (has_moved)
        g_signal_emit(self, signals[RECTANGLE_DRAGGED], 0, name, &rectangle->place);
}

static void free_rectangle(gpointer data)
{
    TofNamedRectangle *rectangle = data;

    g_free(rectangle->name);
    g_free(rectangle->label);
    g_free(rectangle);
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(TOF_IMAGE_MARKS(object)->rectangles);
    G_OBJECT_CLASS(tof_image_marks_parent_class)->finalize(object);
}

static void tof_image_marks_class_init(TofImageMarksClass *class)
{
    GType type = G_TYPE_FROM_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    signals[CHANGED] =
        g_signal_new("changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    signals[REGION_CHANGED] = g_signal_new("region-changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                           NULL, G_TYPE_NONE, 0);
    signals[RECTANGLE_DRAGGED] =
        g_signal_new("rectangle-dragged", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                     2, G_TYPE_STRING, GDK_TYPE_RECTANGLE);
}

static void tof_image_marks_init(TofImageMarks *self)
{
    self->rectangles = g_ptr_array_new_with_free_func(free_rectangle);
    self->zoom = TOF_IMAGE_ZOOM_FIT;
}
