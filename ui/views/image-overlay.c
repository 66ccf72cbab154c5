#include "image-overlay.h"

#include <math.h>

#include "frame-view.h"
#include "mark-drag.h"
#include "mark-painter.h"

/* A press that moves less, in pixels of the screen, is a click and leaves the marks alone. */
#define DRAG_THRESHOLD 3

/* In pixels of the image, for an arrow key with Ctrl. */
#define LONG_STEP 10

struct _TofImageOverlay {
    GtkWidget parent;

    TofViewId view;
    TofImageMarks *marks;
    GActionGroup *choices;
    char *description;

    graphene_point_t pointer;
    gboolean pointer_is_cursor, keys_are_cursor;
    TofMarkDrag drag;
    gboolean is_pressed, is_dragging, is_dragging_by_keys;
};

G_DEFINE_FINAL_TYPE(TofImageOverlay, tof_image_overlay, GTK_TYPE_WIDGET)

static void on_marks_changed(TofImageOverlay *self)
{
    g_autofree char *previous = self->description;

    self->description = tof_marks_describe(self->marks);
    if (g_strcmp0(previous, self->description) != 0)
        gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                       self->description, -1);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

GtkWidget *tof_image_overlay_new(TofViewId view, TofImageMarks *marks, GActionGroup *choices)
{
    TofImageOverlay *self = g_object_new(TOF_TYPE_IMAGE_OVERLAY, NULL);

    self->view = view;
    self->marks = g_object_ref(marks);
    self->choices = g_object_ref(choices);
    g_signal_connect_object(marks, "changed", G_CALLBACK(on_marks_changed), self,
                            G_CONNECT_SWAPPED);
    on_marks_changed(self);
    return GTK_WIDGET(self);
}

static gboolean has_image(TofImageOverlay *self)
{
    return self->marks->lens.width > 0;
}

static TofMarkDrag find_drag(TofImageOverlay *self, graphene_point_t point)
{
    return tof_mark_drag_find(self->marks, GTK_WIDGET(self), self->view,
                              tof_view_choices_get(self->choices, "tool"), point);
}

static void follow_pointer(TofImageOverlay *self)
{
    TofPixel pixel = tof_mark_find_pixel(self->marks, GTK_WIDGET(self), self->pointer);

    self->pointer_is_cursor = TRUE;
    self->keys_are_cursor = self->is_dragging_by_keys = FALSE;
    tof_image_marks_set_cursor(self->marks, &pixel);
}

static void on_motion(TofImageOverlay *self, double x, double y)
{
    graphene_point_t point = {(float)x, (float)y};

    /* GTK repeats the last motion after a layout, which must not take the cursor from the keys. */
    if (!has_image(self) || graphene_point_near(&point, &self->pointer, 0.01f))
        return;
    self->pointer = point;
    follow_pointer(self);

    TofMarkDrag drag = self->is_pressed ? self->drag : find_drag(self, point);

    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), tof_mark_drag_get_cursor(&drag));
}

static void on_leave(TofImageOverlay *self)
{
    self->pointer = GRAPHENE_POINT_INIT(-1, -1);
    self->pointer_is_cursor = FALSE;
    tof_image_marks_set_cursor(self->marks, NULL);
}

/* Only a cursor that the keys placed goes with the focus. */
static void on_focus_left(TofImageOverlay *self)
{
    if (self->keys_are_cursor)
        tof_image_marks_set_cursor(self->marks, NULL);
    self->keys_are_cursor = self->is_dragging_by_keys = FALSE;
}

static void on_drag_begin(TofImageOverlay *self, double x, double y, GtkGestureSingle *gesture)
{
    gtk_widget_grab_focus(GTK_WIDGET(self));
    if (!has_image(self))
        return;
    self->is_pressed = TRUE;
    self->is_dragging_by_keys = FALSE;
    self->drag = find_drag(self, GRAPHENE_POINT_INIT((float)x, (float)y));
    if (gtk_gesture_single_get_current_button(gesture) != GDK_BUTTON_PRIMARY)
        self->drag.target = TOF_DRAG_PICTURE;
}

static void on_drag_update(TofImageOverlay *self, double right, double down,
                           GtkGestureDrag *gesture)
{
    double x, y;

    self->is_dragging |= hypot(right, down) >= DRAG_THRESHOLD;
    if (self->is_pressed && self->is_dragging && has_image(self) &&
        gtk_gesture_drag_get_start_point(gesture, &x, &y))
        tof_mark_drag_move(&self->drag, self->marks, GTK_WIDGET(self),
                           GRAPHENE_POINT_INIT((float)(x + right), (float)(y + down)));
}

static void on_drag_end(TofImageOverlay *self)
{
    if (self->is_pressed)
        tof_mark_drag_finish(&self->drag, self->marks);
    self->is_pressed = self->is_dragging = FALSE;
}

static void magnify(TofImageOverlay *self, float factor, graphene_point_t anchor)
{
    TofImageViewport viewport = tof_image_marks_get_viewport(self->marks, GTK_WIDGET(self));
    TofImageZoom zoom = self->marks->zoom;

    tof_image_zoom_magnify(&zoom, &viewport, factor, anchor);
    tof_image_marks_set_zoom(self->marks, zoom);
}

static gboolean on_scroll(TofImageOverlay *self, double dx, double dy,
                          GtkEventControllerScroll *wheel)
{
    if (has_image(self)) {
        magnify(self, tof_magnification_of_scroll(wheel, dy), self->pointer);
        follow_pointer(self);
    }
    return GDK_EVENT_STOP;
}

/* The keys start from the middle of what is in sight. */
static TofPixel get_cursor(TofImageOverlay *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    graphene_point_t middle = {gtk_widget_get_width(widget) / 2.0f,
                               gtk_widget_get_height(widget) / 2.0f};

    return self->marks->has_cursor ? self->marks->cursor
                                   : tof_mark_find_pixel(self->marks, widget, middle);
}

static void keep_in_sight(TofImageOverlay *self, TofPixel pixel)
{
    TofImageMarks *marks = self->marks;
    graphene_point_t place = tof_mark_place_pixel(marks, GTK_WIDGET(self), pixel);

    if (!gtk_widget_contains(GTK_WIDGET(self), place.x, place.y))
        tof_image_marks_set_zoom(marks, (TofImageZoom){marks->zoom.magnification,
                                                       {(pixel.x + 0.5f) / marks->lens.width,
                                                        (pixel.y + 0.5f) / marks->lens.height}});
}

static void step_cursor(TofImageOverlay *self, int right, int down, gboolean drags)
{
    TofPixel from = get_cursor(self);
    TofPixel to = tof_image_marks_clamp(self->marks, (TofPixel){from.x + right, from.y + down});

    if (drags && !self->is_dragging_by_keys)
        self->drag =
            tof_mark_drag_start_at(from, self->view, tof_view_choices_get(self->choices, "tool"));
    self->is_dragging_by_keys = drags;
    self->pointer_is_cursor = FALSE;
    self->keys_are_cursor = TRUE;
    keep_in_sight(self, to);
    tof_image_marks_set_cursor(self->marks, &to);
    if (drags)
        tof_mark_drag_move(&self->drag, self->marks, GTK_WIDGET(self),
                           tof_mark_place_pixel(self->marks, GTK_WIDGET(self), to));
}

static gboolean on_key_pressed(TofImageOverlay *self, guint key, guint code, GdkModifierType keys)
{
    int step = keys & GDK_CONTROL_MASK ? LONG_STEP : 1, right, down;

    if (!has_image(self) || self->is_pressed)
        return GDK_EVENT_PROPAGATE;
    if (tof_direction_of_key(key, &right, &down))
        step_cursor(self, step * right, step * down, (keys & GDK_SHIFT_MASK) != 0);
    else if (tof_magnification_of_key(key) != 1)
        magnify(self, tof_magnification_of_key(key),
                tof_mark_place_pixel(self->marks, GTK_WIDGET(self), get_cursor(self)));
    else if (key == GDK_KEY_Escape || key == GDK_KEY_Delete)
        g_action_group_activate_action(self->choices, "clear-marks", NULL);
    else
        return GDK_EVENT_PROPAGATE;
    return GDK_EVENT_STOP;
}

static void snapshot(GtkWidget *widget, GtkSnapshot *picture)
{
    TofImageOverlay *self = TOF_IMAGE_OVERLAY(widget);

    tof_marks_paint(self->marks, (TofSketch){widget, picture}, self->pointer_is_cursor);
}

static void finalize(GObject *object)
{
    TofImageOverlay *self = TOF_IMAGE_OVERLAY(object);

    g_object_unref(self->marks);
    g_object_unref(self->choices);
    g_free(self->description);
    G_OBJECT_CLASS(tof_image_overlay_parent_class)->finalize(object);
}

static void tof_image_overlay_class_init(TofImageOverlayClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    widget_class->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "views/image-overlay.ui");
    gtk_widget_class_bind_template_callback(widget_class, on_motion);
    gtk_widget_class_bind_template_callback(widget_class, on_leave);
    gtk_widget_class_bind_template_callback(widget_class, on_focus_left);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_begin);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_update);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_end);
    gtk_widget_class_bind_template_callback(widget_class, on_scroll);
    gtk_widget_class_bind_template_callback(widget_class, on_key_pressed);
}

static void tof_image_overlay_init(TofImageOverlay *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
