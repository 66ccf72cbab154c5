/* The base of the views that draw a frame with GL. It keeps the frame and its colour scale, and
 * calls its subclass only while a working context is current.
 *
 * Like every widget here, it belongs to the main thread. If GL fails, gtk_gl_area_get_error() says
 * why once the view is realised. */
#pragma once

#include <gtk/gtk.h>

#include "colour-scale.h"
#include "depth-frame.h"

#define TOF_TYPE_FRAME_VIEW (tof_frame_view_get_type())
G_DECLARE_DERIVABLE_TYPE(TofFrameView, tof_frame_view, TOF, FRAME_VIEW, GtkGLArea)

struct _TofFrameViewClass {
    GtkGLAreaClass parent;

    gboolean (*make_renderer)(TofFrameView *self, GError **error);
    void (*free_renderer)(TofFrameView *self);
    void (*draw)(TofFrameView *self, const TofDepthFrame *frame, const TofColourScale *scale,
                 int width, int height);
};

/* Keeps a reference to the frame. NULL shows nothing. */
void tof_frame_view_show(TofFrameView *self, TofDepthFrame *frame, const TofColourScale *scale);
