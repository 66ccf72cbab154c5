#include "frame-view.h"

#include <math.h>

#include "gl-objects.h"

#define ZOOM_PER_NOTCH 1.2f

typedef struct {
    gboolean has_renderer;
    int width, height; /* of the framebuffer */
} TofFrameViewPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(TofFrameView, tof_frame_view, GTK_TYPE_GL_AREA)

float tof_magnification_of_scroll(GtkEventControllerScroll *wheel, double dy)
{
    /* A touchpad reports pixels, of which about this many feel like one notch. */
    double per_notch =
        gtk_event_controller_scroll_get_unit(wheel) == GDK_SCROLL_UNIT_WHEEL ? 1 : 25;

    return powf(ZOOM_PER_NOTCH, (float)(-dy / per_notch));
}

float tof_magnification_of_key(guint key)
{
    if (key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_KP_Add)
        return ZOOM_PER_NOTCH;
    return key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract ? 1 / ZOOM_PER_NOTCH : 1;
}

gboolean tof_direction_of_key(guint key, int *right, int *down)
{
    *right = (key == GDK_KEY_Right) - (key == GDK_KEY_Left);
    *down = (key == GDK_KEY_Down) - (key == GDK_KEY_Up);
    return *right || *down;
}

/* GTK 4.8's own asks for desktop OpenGL, even on a display that has only OpenGL ES. */
static GdkGLContext *create_context(GtkGLArea *area)
{
    GdkSurface *surface = gtk_native_get_surface(gtk_widget_get_native(GTK_WIDGET(area)));
    g_autoptr(GError) error = NULL;
    g_autoptr(GdkGLContext) context = gdk_surface_create_gl_context(surface, &error);

    if (context && gdk_gl_context_realize(context, &error))
        return g_steal_pointer(&context);
    gtk_gl_area_set_error(area, error);
    return NULL;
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

    if (!TOF_FRAME_VIEW_GET_CLASS(self)->draw(self, priv->width, priv->height))
        tof_gl_begin(priv->width, priv->height);
    return TRUE;
}

static void tof_frame_view_class_init(TofFrameViewClass *class)
{
    GTK_WIDGET_CLASS(class)->realize = realize;
    GTK_WIDGET_CLASS(class)->unrealize = unrealize;
    GTK_GL_AREA_CLASS(class)->create_context = create_context;
    GTK_GL_AREA_CLASS(class)->resize = resize;
    GTK_GL_AREA_CLASS(class)->render = render;
}

static void tof_frame_view_init(TofFrameView *self)
{
}
