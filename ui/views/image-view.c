#include "image-view.h"

#include "image-renderer.h"

struct _TofImageView {
    TofFrameView parent;

    TofImageRenderer *renderer;
    TofImagePlane plane;
};

G_DEFINE_FINAL_TYPE(TofImageView, tof_image_view, TOF_TYPE_FRAME_VIEW)

void tof_image_view_set_plane(TofImageView *self, TofImagePlane plane)
{
    self->plane = plane;
    gtk_gl_area_queue_render(GTK_GL_AREA(self));
}

static gboolean make_renderer(TofFrameView *view, GError **error)
{
    TofImageView *self = TOF_IMAGE_VIEW(view);

    self->renderer = tof_image_renderer_new(error);
    return self->renderer != NULL;
}

static void free_renderer(TofFrameView *view)
{
    g_clear_pointer(&TOF_IMAGE_VIEW(view)->renderer, tof_image_renderer_free);
}

static void draw(TofFrameView *view, const TofDepthFrame *frame, const TofColourScale *scale,
                 int width, int height)
{
    TofImageView *self = TOF_IMAGE_VIEW(view);
    const float *plane = self->plane == TOF_IMAGE_DEPTH ? frame->depth : frame->amplitude;

    tof_image_renderer_draw(self->renderer, frame, plane, scale, width, height);
}

static void tof_image_view_class_init(TofImageViewClass *class)
{
    TOF_FRAME_VIEW_CLASS(class)->make_renderer = make_renderer;
    TOF_FRAME_VIEW_CLASS(class)->free_renderer = free_renderer;
    TOF_FRAME_VIEW_CLASS(class)->draw = draw;
}

static void tof_image_view_init(TofImageView *self)
{
}
