#include "frame-view.h"

#include "gl-objects.h"

typedef struct {
    TofDepthFrame *frame;
    TofColourScale scale;
    gboolean has_renderer;
    int width, height; /* of the framebuffer */
} TofFrameViewPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(TofFrameView, tof_frame_view, GTK_TYPE_GL_AREA)

void tof_frame_view_show(TofFrameView *self, TofDepthFrame *frame, const TofColourScale *scale)
{
    TofFrameViewPrivate *priv = tof_frame_view_get_instance_private(self);
    g_autoptr(TofDepthFrame) previous = priv->frame;

    priv->frame = frame ? tof_depth_frame_ref(frame) : NULL;
    priv->scale = *scale;
    gtk_gl_area_queue_render(GTK_GL_AREA(self));
}

static void realize(GtkWidget *widget)
{
    TofFrameView *self = TOF_FRAME_VIEW(widget);
    TofFrameViewPrivate *priv = tof_frame_view_get_instance_private(self);
    g_autoptr(GError) error = NULL;

    GTK_WIDGET_CLASS(tof_frame_view_parent_class)->realize(widget);
    if (gtk_gl_area_get_error(GTK_GL_AREA(self)))
        return;

    gtk_gl_area_make_current(GTK_GL_AREA(self));
    priv->has_renderer = TOF_FRAME_VIEW_GET_CLASS(self)->make_renderer(self, &error);
    gtk_gl_area_set_error(GTK_GL_AREA(self), error);
}

static void unrealize(GtkWidget *widget)
{
    TofFrameView *self = TOF_FRAME_VIEW(widget);
    TofFrameViewPrivate *priv = tof_frame_view_get_instance_private(self);

    if (priv->has_renderer) {
        gtk_gl_area_make_current(GTK_GL_AREA(self));
        TOF_FRAME_VIEW_GET_CLASS(self)->free_renderer(self);
        priv->has_renderer = FALSE;
    }
    GTK_WIDGET_CLASS(tof_frame_view_parent_class)->unrealize(widget);
}

static void resize(GtkGLArea *area, int width, int height)
{
    TofFrameViewPrivate *priv = tof_frame_view_get_instance_private(TOF_FRAME_VIEW(area));

    priv->width = width;
    priv->height = height;
}

static gboolean render(GtkGLArea *area, GdkGLContext *context)
{
    TofFrameView *self = TOF_FRAME_VIEW(area);
    TofFrameViewPrivate *priv = tof_frame_view_get_instance_private(self);

    if (priv->frame)
        TOF_FRAME_VIEW_GET_CLASS(self)->draw(self, priv->frame, &priv->scale, priv->width,
                                             priv->height);
    else
        tof_gl_begin(priv->width, priv->height);
    return TRUE;
}

static void finalize(GObject *object)
{
    TofFrameViewPrivate *priv = tof_frame_view_get_instance_private(TOF_FRAME_VIEW(object));

    g_clear_pointer(&priv->frame, tof_depth_frame_unref);
    G_OBJECT_CLASS(tof_frame_view_parent_class)->finalize(object);
}

static void tof_frame_view_class_init(TofFrameViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->realize = realize;
    GTK_WIDGET_CLASS(class)->unrealize = unrealize;
    GTK_GL_AREA_CLASS(class)->resize = resize;
    GTK_GL_AREA_CLASS(class)->render = render;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void tof_frame_view_init(TofFrameView *self)
{
    /* The window is also redrawn for every change to a control, which need not redraw a view. */
    gtk_gl_area_set_auto_render(GTK_GL_AREA(self), FALSE);
}
