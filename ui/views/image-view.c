#include "image-view.h"

#include "image-renderer.h"

struct _TofImageView {
    TofFrameView parent;

    TofViewLayer *layer;
    TofImageMarks *marks;
    TofImageRenderer *renderer;
    graphene_rect_t drawn_at;
};

G_DEFINE_FINAL_TYPE(TofImageView, tof_image_view, TOF_TYPE_FRAME_VIEW)

/* Most changes to the marks leave the picture where it is. */
static void on_marks_changed(TofImageView *self)
{
    graphene_rect_t place = tof_image_marks_place_image(self->marks, GTK_WIDGET(self));

    if (!graphene_rect_equal(&place, &self->drawn_at))
        gtk_gl_area_queue_render(GTK_GL_AREA(self));
}

GtkWidget *tof_image_view_new(TofViewLayer *layer, TofImageMarks *marks)
{
    TofImageView *self = g_object_new(TOF_TYPE_IMAGE_VIEW, NULL);

    self->layer = g_object_ref(layer);
    self->marks = g_object_ref(marks);
    g_signal_connect_object(layer, "changed", G_CALLBACK(gtk_gl_area_queue_render), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(marks, "changed", G_CALLBACK(on_marks_changed), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static gboolean make_renderer(TofFrameView *view, GError **error)
{
    TofImageView *self = TOF_IMAGE_VIEW(view);

    self->renderer = tof_image_renderer_new(tof_view_layer_get_kind(self->layer), error);
    return self->renderer != NULL;
}

static void free_renderer(TofFrameView *view)
{
    g_clear_pointer(&TOF_IMAGE_VIEW(view)->renderer, tof_image_renderer_free);
}

static gboolean draw(TofFrameView *view, int width, int height)
{
    TofImageView *self = TOF_IMAGE_VIEW(view);
    const TofPicture *picture = tof_view_layer_get_picture(self->layer);
    TofColourScale scale = tof_view_layer_get_scale(self->layer);
    float density = gtk_widget_get_scale_factor(GTK_WIDGET(self));
    graphene_rect_t place;

    if (!picture)
        return FALSE;
    self->drawn_at = tof_image_marks_place_image(self->marks, GTK_WIDGET(self));
    graphene_rect_scale(&self->drawn_at, density, density, &place);
    tof_image_renderer_draw(self->renderer, picture, &scale, &place, width, height);
    return TRUE;
}

static void finalize(GObject *object)
{
    g_object_unref(TOF_IMAGE_VIEW(object)->layer);
    g_object_unref(TOF_IMAGE_VIEW(object)->marks);
    G_OBJECT_CLASS(tof_image_view_parent_class)->finalize(object);
}

static void tof_image_view_class_init(TofImageViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TOF_FRAME_VIEW_CLASS(class)->make_renderer = make_renderer;
    TOF_FRAME_VIEW_CLASS(class)->free_renderer = free_renderer;
    TOF_FRAME_VIEW_CLASS(class)->draw = draw;
    /* The overlay above it speaks for the picture. */
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void tof_image_view_init(TofImageView *self)
{
}
