#include "cloud-panel.h"

#include <glib/gi18n.h>
#include <math.h>

#include "colour-bar.h"
#include "panel-header.h"
#include "widget-utils.h"

G_STATIC_ASSERT((int)TOF_CLOUD_BY_DEPTH == TOF_VIEW_DEPTH &&
                (int)TOF_CLOUD_BY_AMPLITUDE == TOF_VIEW_AMPLITUDE &&
                (int)TOF_CLOUD_BY_COLOUR == TOF_VIEW_COLOUR);

struct _TofCloudPanel {
    GtkBox parent;

    TofPanelHeader *header;
    TofCloudView *view;
    GtkLabel *ruler;
    TofColourBar *bar;
    GtkWidget *colourings; /* a toggle button for each, in their order */

    TofViewLayer *depth, *amplitude;
    GActionGroup *choices;
    TofDepthFrame *frame;
};

G_DEFINE_FINAL_TYPE(TofCloudPanel, tof_cloud_panel, GTK_TYPE_BOX)

TofViewId tof_cloud_panel_get_colouring(TofCloudPanel *self, const TofDepthFrame *frame)
{
    TofViewId chosen = tof_view_choices_get(self->choices, "cloud-colouring");

    return frame && tof_frame_has_view(frame, chosen) ? chosen : TOF_VIEW_DEPTH;
}

static void show_ruler(TofCloudPanel *self)
{
    graphene_point3d_t picks[2], *a = &picks[0], *b = &picks[1];
    guint n_picks = tof_cloud_view_get_picks(self->view, picks);

    if (n_picks == 0)
        tof_label_update(self->ruler, "%s", _("Drag to orbit · click two points to measure"));
    else if (n_picks == 1)
        tof_label_update(self->ruler, _("x %.0f  y %.0f  z %.0f mm · click a second point"),
                         1000 * a->x, 1000 * a->y, 1000 * a->z);
    else
        tof_label_update(self->ruler, _("%.0f mm apart · Δx %.0f  Δy %.0f  Δz %.0f"),
                         1000 * graphene_point3d_distance(a, b, NULL), 1000 * fabsf(b->x - a->x),
                         1000 * fabsf(b->y - a->y), 1000 * fabsf(b->z - a->z));
    tof_set_css_class(self->ruler, "reading", n_picks > 0);
}

static void show_figures(TofCloudPanel *self)
{
    g_autofree char *grid =
        g_strdup_printf(_("%g m grid"), tof_cloud_view_get_grid_step(self->view));

    tof_panel_header_set_note(self->header,
                              tof_view_choices_get_flag(self->choices, "cloud-grid") ? grid : "");
    show_ruler(self);
}

static void show_colourings(TofCloudPanel *self, TofViewId present)
{
    GtkWidget *button = gtk_widget_get_first_child(self->colourings);

    for (TofViewId view = 0; button; button = gtk_widget_get_next_sibling(button), view++) {
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), view == present);
        if (self->frame)
            gtk_widget_set_visible(button, tof_frame_has_view(self->frame, view));
    }
}

static void update(TofCloudPanel *self)
{
    TofViewId colouring = tof_cloud_panel_get_colouring(self, self->frame);
    TofViewLayer *layer = colouring == TOF_VIEW_AMPLITUDE ? self->amplitude : self->depth;
    gboolean has_scale = colouring != TOF_VIEW_COLOUR;
    const TofCloudStyle style = {
        (TofCloudColouring)colouring,
        tof_view_layer_get_scale(layer),
        {tof_view_choices_get_flag(self->choices, "cloud-grid"),
         tof_view_choices_get_flag(self->choices, "cloud-axes"),
         tof_view_choices_get_flag(self->choices, "cloud-frustum")},
    };

    tof_cloud_view_show(self->view, self->frame, &style);
    tof_panel_header_show(self->header, TOF_VIEW_CLOUD, _("Point Cloud"), has_scale ? layer : NULL);
    tof_panel_header_set_alone(self->header,
                               tof_view_choices_is_alone(self->choices, TOF_VIEW_CLOUD));
    /* The image's own panel has the same legend. */
    gtk_widget_set_visible(GTK_WIDGET(self->bar),
                           has_scale && !tof_view_choices_is_shown(self->choices, colouring));
    tof_colour_bar_show(self->bar, layer, FALSE);
    show_colourings(self, colouring);
    show_figures(self);
}

void tof_cloud_panel_show(TofCloudPanel *self, TofDepthFrame *frame)
{
    g_autoptr(TofDepthFrame) previous = self->frame;

    self->frame = frame ? tof_depth_frame_ref(frame) : NULL;
    if (frame || previous)
        update(self);
}

/* A new frame is on its way here anyway, and a hidden cloud has nothing to do. */
static void on_layer_changed(TofCloudPanel *self, TofViewLayer *layer)
{
    if (self->frame && tof_view_layer_get_frame(layer) == self->frame)
        update(self);
}

/* Releasing a button leads back to depth. */
static void on_colouring_clicked(TofCloudPanel *self, GtkWidget *button)
{
    TofViewId view = 0;

    while ((button = gtk_widget_get_prev_sibling(button)))
        view++;
    if (view == tof_cloud_panel_get_colouring(self, self->frame))
        view = TOF_VIEW_DEPTH;
    tof_view_choices_set(self->choices, "cloud-colouring", view);
    update(self);
}

GtkWidget *tof_cloud_panel_new(TofViewLayer *depth, TofViewLayer *amplitude, GActionGroup *choices)
{
    TofCloudPanel *self = g_object_new(TOF_TYPE_CLOUD_PANEL, NULL);

    self->depth = g_object_ref(depth);
    self->amplitude = g_object_ref(amplitude);
    self->choices = g_object_ref(choices);
    g_signal_connect_object(depth, "changed", G_CALLBACK(on_layer_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(amplitude, "changed", G_CALLBACK(on_layer_changed), self,
                            G_CONNECT_SWAPPED);
    update(self);
    return GTK_WIDGET(self);
}

TofCloudView *tof_cloud_panel_get_view(TofCloudPanel *self)
{
    return self->view;
}

static void finalize(GObject *object)
{
    TofCloudPanel *self = TOF_CLOUD_PANEL(object);

    g_object_unref(self->depth);
    g_object_unref(self->amplitude);
    g_object_unref(self->choices);
    g_clear_pointer(&self->frame, tof_depth_frame_unref);
    G_OBJECT_CLASS(tof_cloud_panel_parent_class)->finalize(object);
}

static void tof_cloud_panel_class_init(TofCloudPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    g_type_ensure(TOF_TYPE_CLOUD_VIEW);
    g_type_ensure(TOF_TYPE_COLOUR_BAR);
    g_type_ensure(TOF_TYPE_PANEL_HEADER);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "views/cloud-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, TofCloudPanel, header);
    gtk_widget_class_bind_template_child(widget_class, TofCloudPanel, view);
    gtk_widget_class_bind_template_child(widget_class, TofCloudPanel, ruler);
    gtk_widget_class_bind_template_child(widget_class, TofCloudPanel, bar);
    gtk_widget_class_bind_template_child(widget_class, TofCloudPanel, colourings);
    gtk_widget_class_bind_template_callback(widget_class, show_figures);
    gtk_widget_class_bind_template_callback(widget_class, on_colouring_clicked);
}

static void tof_cloud_panel_init(TofCloudPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
