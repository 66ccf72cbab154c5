#include "image-panel.h"

#include "colour-bar.h"
#include "widget-utils.h"

struct _TofImagePanel {
    GtkBox parent;

    GtkLabel *title, *unit;
    GtkWidget *legend;
    TofImageView *view;
    TofColourBar *bar;
};

G_DEFINE_FINAL_TYPE(TofImagePanel, tof_image_panel, GTK_TYPE_BOX)

void tof_image_panel_set_plane(TofImagePanel *self, TofImagePlane plane)
{
    static const struct {
        const char *title, *unit, *image, *scale;
    } words[] = {
        [TOF_IMAGE_DEPTH] = {"Depth", "mm", "Depth image", "Depth scale"},
        [TOF_IMAGE_AMPLITUDE] = {"Amplitude", "counts", "Amplitude image", "Amplitude scale"},
        [TOF_IMAGE_COLOUR] = {"Colour", "", "Colour image", ""},
    };

    tof_image_view_set_plane(self->view, plane);
    gtk_label_set_text(self->title, words[plane].title);
    gtk_label_set_text(self->unit, words[plane].unit);
    tof_set_accessible_label(self->view, words[plane].image);
    tof_set_accessible_label(self->bar, words[plane].scale);
    gtk_widget_set_visible(self->legend, plane != TOF_IMAGE_COLOUR);
    gtk_widget_set_visible(GTK_WIDGET(self->bar), plane != TOF_IMAGE_COLOUR);
}

void tof_image_panel_show(TofImagePanel *self, TofDepthFrame *frame, const TofColourScale *scale)
{
    tof_frame_view_show(TOF_FRAME_VIEW(self->view), frame, scale);
    tof_colour_bar_set_scale(self->bar, scale);
}

static void tof_image_panel_class_init(TofImagePanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    g_type_ensure(TOF_TYPE_COLOUR_BAR);
    g_type_ensure(TOF_TYPE_IMAGE_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "views/image-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, TofImagePanel, title);
    gtk_widget_class_bind_template_child(widget_class, TofImagePanel, unit);
    gtk_widget_class_bind_template_child(widget_class, TofImagePanel, legend);
    gtk_widget_class_bind_template_child(widget_class, TofImagePanel, view);
    gtk_widget_class_bind_template_child(widget_class, TofImagePanel, bar);
}

static void tof_image_panel_init(TofImagePanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
