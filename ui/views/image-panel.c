#include "image-panel.h"

#include <glib/gi18n.h>

#include "colour-bar.h"
#include "image-overlay.h"
#include "image-view.h"
#include "panel-header.h"
#include "status-legend.h"
#include "widget-utils.h"

struct _TofImagePanel {
    GtkBox parent;

    TofPanelHeader *header;
    GtkOverlay *stage;
    GtkWidget *overlay;
    TofColourBar *bar;       /* only with a scale */
    TofStatusLegend *legend; /* only for statuses */

    TofViewLayer *layer;
    TofImageMarks *marks;
    GActionGroup *choices;
    char *title;
};

G_DEFINE_FINAL_TYPE(TofImagePanel, tof_image_panel, GTK_TYPE_BOX)

static char *describe_cursor(TofImagePanel *self, const TofDepthFrame *frame, TofPixel at)
{
    if (self->bar)
        return tof_view_layer_format(self->layer,
                                     tof_view_layer_get_value(self->layer, at.x, at.y));
    if (self->legend)
        return g_strdup(tof_pixel_status_title(frame->status[at.y * frame->width + at.x]));

    const guint8 *rgb = tof_depth_frame_get_color(frame, at.x, at.y);

    return g_strdup_printf(_("R %u  G %u  B %u"), rgb[0], rgb[1], rgb[2]);
}

static void show_note(TofImagePanel *self)
{
    const TofDepthFrame *frame = tof_view_layer_get_frame(self->layer);
    TofPixel at = self->marks->cursor;
    gboolean has_value = frame && self->marks->has_cursor && (guint)at.x < frame->width &&
                         (guint)at.y < frame->height;
    g_autofree char *note =
        has_value ? describe_cursor(self, frame, at) : tof_view_layer_describe(self->layer);

    tof_panel_header_set_note(self->header, note);
}

static void name_picture(TofImagePanel *self, const char *title)
{
    /* Translators: such as "Depth image". */
    g_autofree char *label = g_strdup_printf(_("%s image"), title);

    g_free(self->title);
    self->title = g_strdup(title);
    tof_set_accessible_label(self->overlay, label);
}

static void update(TofImagePanel *self)
{
    const char *title = tof_view_layer_get_title(self->layer);
    TofViewId view = tof_view_layer_get_view(self->layer);

    if (g_strcmp0(title, self->title) != 0)
        name_picture(self, title);
    tof_panel_header_show(self->header, view, title, self->bar ? self->layer : NULL);
    tof_panel_header_set_alone(self->header, tof_view_choices_is_alone(self->choices, view));
    if (self->bar)
        tof_colour_bar_show(self->bar, self->layer,
                            tof_view_layer_get_kind(self->layer) == TOF_PICTURE_VALUES);
    if (self->legend)
        tof_status_legend_show(self->legend, tof_view_layer_get_frame(self->layer));
    show_note(self);
}

static gpointer append_new(TofImagePanel *self, GType type)
{
    GtkWidget *widget = g_object_new(type, NULL);

    gtk_box_append(GTK_BOX(self), widget);
    return widget;
}

GtkWidget *tof_image_panel_new(TofViewLayer *layer, TofImageMarks *marks, GActionGroup *choices)
{
    TofImagePanel *self = g_object_new(TOF_TYPE_IMAGE_PANEL, NULL);
    TofPictureKind kind = tof_view_layer_get_kind(layer);

    self->layer = g_object_ref(layer);
    self->marks = g_object_ref(marks);
    self->choices = g_object_ref(choices);
    self->overlay = tof_image_overlay_new(tof_view_layer_get_view(layer), marks, choices);
    gtk_overlay_set_child(self->stage, tof_image_view_new(layer, marks));
    gtk_overlay_add_overlay(self->stage, self->overlay);
    if (tof_picture_kind_has_scale(kind))
        self->bar = append_new(self, TOF_TYPE_COLOUR_BAR);
    else if (kind == TOF_PICTURE_STATUSES)
        self->legend = append_new(self, TOF_TYPE_STATUS_LEGEND);

    g_signal_connect_object(layer, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(marks, "changed", G_CALLBACK(show_note), self, G_CONNECT_SWAPPED);
    update(self);
    return GTK_WIDGET(self);
}

static void finalize(GObject *object)
{
    TofImagePanel *self = TOF_IMAGE_PANEL(object);

    g_object_unref(self->layer);
    g_object_unref(self->marks);
    g_object_unref(self->choices);
    g_free(self->title);
    G_OBJECT_CLASS(tof_image_panel_parent_class)->finalize(object);
}

static void tof_image_panel_class_init(TofImagePanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    g_type_ensure(TOF_TYPE_PANEL_HEADER);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "views/image-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, TofImagePanel, header);
    gtk_widget_class_bind_template_child(widget_class, TofImagePanel, stage);
}

static void tof_image_panel_init(TofImagePanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
