#include "cloud-view.h"

#include <math.h>

#include "cloud-renderer.h"
#include "guide-renderer.h"

#define ZOOM_PER_NOTCH 1.15f

/* What an arrow key does, as a drag over this share of the view. */
#define KEY_STEP 0.03f

struct _TofCloudView {
    TofFrameView parent;

    TofCloudRenderer *renderer;
    TofOrbitCamera camera;
    graphene_box_t bounds;
    gboolean moved;           /* by the user, since the last reset */
    graphene_point_t dragged; /* how much of the present drag the camera has had */
};

G_DEFINE_FINAL_TYPE(TofCloudView, tof_cloud_view, TOF_TYPE_FRAME_VIEW)

void tof_cloud_view_reset(TofCloudView *self)
{
    tof_orbit_camera_fit(&self->camera, &self->bounds);
    self->moved = FALSE;
    gtk_gl_area_queue_render(GTK_GL_AREA(self));
}

void tof_cloud_view_follow(TofCloudView *self, const graphene_box_t *bounds)
{
    self->bounds = *bounds;
    if (!self->moved && !tof_orbit_camera_suits(&self->camera, bounds))
        tof_cloud_view_reset(self);
}

float tof_cloud_view_get_grid_step(TofCloudView *self)
{
    return tof_guide_grid_step(&self->camera.subject);
}

static void move(TofCloudView *self, gboolean pan, float right, float down)
{
    if (pan)
        tof_orbit_camera_pan(&self->camera, right, down);
    else
        tof_orbit_camera_orbit(&self->camera, right, down);
    self->moved = TRUE;
    gtk_gl_area_queue_render(GTK_GL_AREA(self));
}

static void zoom(TofCloudView *self, float notches)
{
    tof_orbit_camera_zoom(&self->camera, powf(ZOOM_PER_NOTCH, notches));
    self->moved = TRUE;
    gtk_gl_area_queue_render(GTK_GL_AREA(self));
}

static void on_drag_begin(TofCloudView *self)
{
    self->dragged = GRAPHENE_POINT_INIT(0, 0);
    gtk_widget_grab_focus(GTK_WIDGET(self));
}

static void on_drag_update(TofCloudView *self, double x, double y, GtkGestureSingle *gesture)
{
    GtkWidget *widget = GTK_WIDGET(self);
    float side = MAX(1, MIN(gtk_widget_get_width(widget), gtk_widget_get_height(widget)));
    GdkModifierType keys =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));
    gboolean pan = gtk_gesture_single_get_current_button(gesture) != GDK_BUTTON_PRIMARY ||
                   (keys & GDK_SHIFT_MASK);
    graphene_point_t offset = {(float)x / side, (float)y / side};

    move(self, pan, offset.x - self->dragged.x, offset.y - self->dragged.y);
    self->dragged = offset;
}

static gboolean on_scroll(TofCloudView *self, double dx, double dy, GtkEventControllerScroll *wheel)
{
    /* A touchpad reports pixels, of which about this many feel like one notch. */
    double per_notch =
        gtk_event_controller_scroll_get_unit(wheel) == GDK_SCROLL_UNIT_WHEEL ? 1 : 25;

    zoom(self, (float)(-dy / per_notch));
    return GDK_EVENT_STOP;
}

static gboolean on_key_pressed(TofCloudView *self, guint key, guint code, GdkModifierType keys)
{
    int right = (key == GDK_KEY_Right) - (key == GDK_KEY_Left);
    int down = (key == GDK_KEY_Down) - (key == GDK_KEY_Up);
    int closer = (key == GDK_KEY_plus || key == GDK_KEY_equal) - (key == GDK_KEY_minus);

    if (right || down)
        move(self, (keys & GDK_SHIFT_MASK) != 0, KEY_STEP * right, KEY_STEP * down);
    else if (closer)
        zoom(self, closer);
    return right || down || closer;
}

static gboolean make_renderer(TofFrameView *view, GError **error)
{
    TofCloudView *self = TOF_CLOUD_VIEW(view);

    self->renderer = tof_cloud_renderer_new(error);
    return self->renderer != NULL;
}

static void free_renderer(TofFrameView *view)
{
    g_clear_pointer(&TOF_CLOUD_VIEW(view)->renderer, tof_cloud_renderer_free);
}

static void draw(TofFrameView *view, const TofDepthFrame *frame, const TofColourScale *scale,
                 int width, int height)
{
    TofCloudView *self = TOF_CLOUD_VIEW(view);

    tof_cloud_renderer_draw(self->renderer, frame, &self->camera, scale, width, height);
}

static void tof_cloud_view_class_init(TofCloudViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    TOF_FRAME_VIEW_CLASS(class)->make_renderer = make_renderer;
    TOF_FRAME_VIEW_CLASS(class)->free_renderer = free_renderer;
    TOF_FRAME_VIEW_CLASS(class)->draw = draw;

    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "views/cloud-view.ui");
    gtk_widget_class_bind_template_callback(widget_class, on_drag_begin);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_update);
    gtk_widget_class_bind_template_callback(widget_class, on_scroll);
    gtk_widget_class_bind_template_callback(widget_class, on_key_pressed);
}

static void tof_cloud_view_init(TofCloudView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));

    /* Somewhere to put the grid until there are points. */
    graphene_box_init(&self->bounds, &GRAPHENE_POINT3D_INIT(-1, -1, 0),
                      &GRAPHENE_POINT3D_INIT(1, 1, 2));
    tof_cloud_view_reset(self);
}
