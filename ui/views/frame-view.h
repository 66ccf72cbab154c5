/* The base of the views that draw with GL. It calls its subclass only while a working context is
 * current. If GL fails, the view shows why.
 *
 * Like every widget here, it belongs to the main thread. */
#pragma once

#include <gtk/gtk.h>

#define TOF_TYPE_FRAME_VIEW (tof_frame_view_get_type())
G_DECLARE_DERIVABLE_TYPE(TofFrameView, tof_frame_view, TOF, FRAME_VIEW, GtkGLArea)

struct _TofFrameViewClass {
    GtkGLAreaClass parent;

    gboolean (*make_renderer)(TofFrameView *self, GError **error);
    void (*free_renderer)(TofFrameView *self);

    /* The size is the framebuffer's. Returns FALSE if there is nothing to draw. */
    gboolean (*draw)(TofFrameView *self, int width, int height);
};

/* How much a scroll or a key magnifies a view; 1 for a key that does not. */
float tof_magnification_of_scroll(GtkEventControllerScroll *wheel, double dy);
float tof_magnification_of_key(guint key);

/* 1 or -1 along the direction of an arrow key. Returns FALSE for any other key. */
gboolean tof_direction_of_key(guint key, int *right, int *down);
