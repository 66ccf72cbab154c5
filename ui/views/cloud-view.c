#include "cloud-view.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "auto-range.h"
#include "cloud-bounds.h"
#include "cloud-picking.h"
#include "gl-objects.h"
#include "sketch.h"

/* What an arrow key does, as a drag over this share of the view. */
#define KEY_STEP 0.03f

/* A press that moves less, in pixels, picks a point. */
#define DRAG_THRESHOLD 3

/* What software GL is given while the user moves the view, and while frames stream in. It gets
 * every point once both have rested. */
#define POINTS_WHILE_MOVING 20000
#define POINTS_WHILE_STREAMING 80000
#define REST_MS 300

struct _TofCloudView {
    TofFrameView parent;

    TofCloudRenderer *renderer;
    gboolean is_software;
    guint moving_timer, streaming_timer;

    TofDepthFrame *frame;
    TofCloudStyle style;
    TofOrbitCamera camera;
    TofAutoRange depths; /* a cheap sign that the bounds have changed */
    gboolean moved;      /* by the user, since the last reset */

    gboolean is_dragging;
    graphene_point_t dragged; /* how much of the present drag the camera has had */
    guint n_picks;
    graphene_point3d_t picks[2];
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE(TofCloudView, tof_cloud_view, TOF_TYPE_FRAME_VIEW)

static void emit_changed(TofCloudView *self)
{
    gtk_gl_area_queue_render(GTK_GL_AREA(self));
    g_signal_emit(self, changed_signal, 0);
}

static guint choose_stride(TofCloudView *self)
{
    if (!self->frame || !self->is_software || !(self->moving_timer || self->streaming_timer))
        return 1;
    return tof_cloud_find_stride(self->frame,
                                 self->moving_timer ? POINTS_WHILE_MOVING : POINTS_WHILE_STREAMING);
}

static void end_timer(TofCloudView *self, guint *timer)
{
    *timer = 0;
    if (choose_stride(self) != self->style.stride)
        gtk_gl_area_queue_render(GTK_GL_AREA(self));
}

static void on_moving_ended(gpointer view)
{
    end_timer(view, &TOF_CLOUD_VIEW(view)->moving_timer);
}

static void on_streaming_ended(gpointer view)
{
    end_timer(view, &TOF_CLOUD_VIEW(view)->streaming_timer);
}

static void restart_timer(TofCloudView *self, guint *timer, GSourceOnceFunc on_ended)
{
    g_clear_handle_id(timer, g_source_remove);
    *timer = g_timeout_add_once(REST_MS, on_ended, self);
}

/* With no points, somewhere to put the grid. */
static graphene_box_t find_bounds(TofCloudView *self)
{
    graphene_box_t bounds;

    if (!self->frame || !tof_find_cloud_bounds(self->frame, &bounds))
        graphene_box_init(&bounds, &GRAPHENE_POINT3D_INIT(-1, -1, 0),
                          &GRAPHENE_POINT3D_INIT(1, 1, 2));
    return bounds;
}

void tof_cloud_view_reset(TofCloudView *self)
{
    graphene_box_t bounds = find_bounds(self);

    tof_orbit_camera_fit(&self->camera, &bounds);
    self->depths = (TofAutoRange){0};
    self->moved = FALSE;
    emit_changed(self);
}

static void follow(TofCloudView *self)
{
    gboolean is_first = self->depths.low == self->depths.high;

    if (self->moved || !tof_auto_range_follow(&self->depths, self->frame, self->frame->depth))
        return;

    graphene_box_t bounds = find_bounds(self);

    if (is_first || !tof_orbit_camera_suits(&self->camera, &bounds)) {
        tof_orbit_camera_fit(&self->camera, &bounds);
        emit_changed(self);
    }
}

void tof_cloud_view_show(TofCloudView *self, TofDepthFrame *frame, const TofCloudStyle *style)
{
    g_autoptr(TofDepthFrame) previous = self->frame;

    self->frame = frame ? tof_depth_frame_ref(frame) : NULL;
    self->style = *style;
    if (frame && frame != previous) {
        follow(self);
        restart_timer(self, &self->streaming_timer, on_streaming_ended);
    }
    gtk_gl_area_queue_render(GTK_GL_AREA(self));
}

void tof_cloud_view_look_from(TofCloudView *self, TofLookFrom side)
{
    self->camera.subject = find_bounds(self);
    tof_orbit_camera_look_from(&self->camera, side);
    self->moved = TRUE;
    emit_changed(self);
}

float tof_cloud_view_get_grid_step(TofCloudView *self)
{
    return tof_guide_grid_step(&self->camera.subject);
}

guint tof_cloud_view_get_picks(TofCloudView *self, graphene_point3d_t picks[2])
{
    memcpy(picks, self->picks, sizeof self->picks);
    return self->n_picks;
}

void tof_cloud_view_clear_picks(TofCloudView *self)
{
    self->n_picks = 0;
    emit_changed(self);
}

/* A third point starts a new pair, and a miss removes the pair. */
static void pick(TofCloudView *self, graphene_point_t aim)
{
    GtkWidget *widget = GTK_WIDGET(self);
    guint index = self->n_picks % 2;

    if (self->frame && tof_pick_point(self->frame, &self->camera, gtk_widget_get_width(widget),
                                      gtk_widget_get_height(widget), aim, &self->picks[index]))
        self->n_picks = index + 1;
    else
        self->n_picks = 0;
    emit_changed(self);
}

static void note_movement(TofCloudView *self)
{
    self->moved = TRUE;
    restart_timer(self, &self->moving_timer, on_moving_ended);
    gtk_gl_area_queue_render(GTK_GL_AREA(self));
}

static void move(TofCloudView *self, gboolean pan, float right, float down)
{
    if (pan)
        tof_orbit_camera_pan(&self->camera, right, down);
    else
        tof_orbit_camera_orbit(&self->camera, right, down);
    note_movement(self);
}

static void zoom(TofCloudView *self, float magnification)
{
    tof_orbit_camera_zoom(&self->camera, magnification);
    note_movement(self);
}

static void on_drag_begin(TofCloudView *self)
{
    self->is_dragging = FALSE;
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

    self->is_dragging |= hypot(x, y) >= DRAG_THRESHOLD;
    if (!self->is_dragging)
        return;
    move(self, pan, offset.x - self->dragged.x, offset.y - self->dragged.y);
    self->dragged = offset;
}

static void on_released(TofCloudView *self, int n_presses, double x, double y)
{
    if (!self->is_dragging)
        pick(self, GRAPHENE_POINT_INIT((float)x, (float)y));
}

static gboolean on_scroll(TofCloudView *self, double dx, double dy, GtkEventControllerScroll *wheel)
{
    zoom(self, tof_magnification_of_scroll(wheel, dy));
    return GDK_EVENT_STOP;
}

static gboolean on_key_pressed(TofCloudView *self, guint key, guint code, GdkModifierType keys)
{
    GtkWidget *widget = GTK_WIDGET(self);
    int right, down;

    if (tof_direction_of_key(key, &right, &down))
        move(self, (keys & GDK_SHIFT_MASK) != 0, KEY_STEP * right, KEY_STEP * down);
    else if (tof_magnification_of_key(key) != 1)
        zoom(self, tof_magnification_of_key(key));
    else if (key == GDK_KEY_Return)
        pick(self, GRAPHENE_POINT_INIT(gtk_widget_get_width(widget) / 2.0f,
                                       gtk_widget_get_height(widget) / 2.0f));
    else if (key == GDK_KEY_Escape || key == GDK_KEY_Delete)
        tof_cloud_view_clear_picks(self);
    else
        return GDK_EVENT_PROPAGATE;
    return GDK_EVENT_STOP;
}

static gboolean make_renderer(TofFrameView *view, GError **error)
{
    TofCloudView *self = TOF_CLOUD_VIEW(view);

    self->is_software = tof_gl_is_software();
    self->renderer = tof_cloud_renderer_new(error);
    return self->renderer != NULL;
}

static void free_renderer(TofFrameView *view)
{
    g_clear_pointer(&TOF_CLOUD_VIEW(view)->renderer, tof_cloud_renderer_free);
}

static gboolean draw(TofFrameView *view, int width, int height)
{
    TofCloudView *self = TOF_CLOUD_VIEW(view);

    self->style.stride = choose_stride(self);
    if (self->frame)
        tof_cloud_renderer_draw(self->renderer, self->frame, &self->camera, &self->style, width,
                                height);
    return self->frame != NULL;
}

static void paint_ruler(TofCloudView *self, TofSketch sketch)
{
    int width = gtk_widget_get_width(sketch.widget), height = gtk_widget_get_height(sketch.widget);
    graphene_matrix_t transform;
    graphene_point_t ends[2];
    guint n_seen = 0;

    tof_orbit_camera_get_transform(&self->camera, width, height, &transform);
    for (guint i = 0; i < MIN(self->n_picks, G_N_ELEMENTS(ends)); i++) {
        graphene_point3d_t seen;

        if (tof_project(&transform, width, height, self->picks[i], &seen))
            ends[n_seen++] = GRAPHENE_POINT_INIT(seen.x, seen.y);
    }
    if (n_seen == 2) {
        g_autofree char *text = g_strdup_printf(
            _("%.0f mm"), 1000 * graphene_point3d_distance(&self->picks[0], &self->picks[1], NULL));

        tof_sketch_line(sketch, ends[0], ends[1], TOF_INK_WHITE);
        tof_sketch_tag(sketch, text,
                       tof_sketch_place_tag(sketch.widget, text, (ends[0].x + ends[1].x) / 2 + 6,
                                            (ends[0].y + ends[1].y) / 2 + 6),
                       TOF_INK_WHITE);
    }
    for (guint i = 0; i < n_seen; i++)
        tof_sketch_handle(sketch, ends[i], TOF_INK_WHITE);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *picture)
{
    GTK_WIDGET_CLASS(tof_cloud_view_parent_class)->snapshot(widget, picture);
    paint_ruler(TOF_CLOUD_VIEW(widget), (TofSketch){widget, picture});
}

static void finalize(GObject *object)
{
    TofCloudView *self = TOF_CLOUD_VIEW(object);

    g_clear_handle_id(&self->moving_timer, g_source_remove);
    g_clear_handle_id(&self->streaming_timer, g_source_remove);
    g_clear_pointer(&self->frame, tof_depth_frame_unref);
    G_OBJECT_CLASS(tof_cloud_view_parent_class)->finalize(object);
}

static void tof_cloud_view_class_init(TofCloudViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    widget_class->snapshot = snapshot;
    TOF_FRAME_VIEW_CLASS(class)->make_renderer = make_renderer;
    TOF_FRAME_VIEW_CLASS(class)->free_renderer = free_renderer;
    TOF_FRAME_VIEW_CLASS(class)->draw = draw;
    changed_signal = g_signal_new("changed", TOF_TYPE_CLOUD_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);

    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "views/cloud-view.ui");
    gtk_widget_class_bind_template_callback(widget_class, on_drag_begin);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_update);
    gtk_widget_class_bind_template_callback(widget_class, on_released);
    gtk_widget_class_bind_template_callback(widget_class, on_scroll);
    gtk_widget_class_bind_template_callback(widget_class, on_key_pressed);
}

static void tof_cloud_view_init(TofCloudView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    tof_cloud_view_reset(self);
}
