#include "views.h"

#include "auto-range.h"
#include "cloud-bounds.h"
#include "cloud-view.h"
#include "image-panel.h"
#include "widget-utils.h"

struct _TofViews {
    AdwBin parent;

    GtkStack *stack;
    AdwStatusPage *no_gl;
    TofImagePanel *depth, *amplitude, *colour;
    GtkToggleButton *true_colour;
    TofCloudView *cloud;
    GtkLabel *grid_size;

    TofDepthFrame *frame;
    TofAutoRange range;
};

G_DEFINE_FINAL_TYPE(TofViews, tof_views, ADW_TYPE_BIN)

static void show_grid_size(TofViews *self)
{
    tof_label_update(self->grid_size, "%g m grid", tof_cloud_view_get_grid_step(self->cloud));
}

/* With no frame the panels stay as they are, so that a new source does not make them jump. */
static void show(TofViews *self)
{
    TofDepthFrame *frame = self->frame;
    TofColourScale depth = tof_colour_scale_for_depth(self->range.low, self->range.high);
    /* Fixed, so that more light looks brighter. */
    TofColourScale amplitude =
        tof_colour_scale_for_amplitude(0, frame ? frame->amplitude_full_scale : 0);
    TofColourScale cloud = depth;

    if (frame) {
        gtk_widget_set_visible(GTK_WIDGET(self->amplitude), frame->amplitude_full_scale > 0);
        gtk_widget_set_visible(GTK_WIDGET(self->colour), frame->color != NULL);
    }
    cloud.true_colour = gtk_toggle_button_get_active(self->true_colour);

    tof_image_panel_show(self->depth, frame, &depth);
    tof_image_panel_show(self->amplitude, frame, &amplitude);
    tof_image_panel_show(self->colour, frame, &(TofColourScale){.true_colour = TRUE});
    tof_frame_view_show(TOF_FRAME_VIEW(self->cloud), frame, &cloud);
    show_grid_size(self);
}

void tof_views_show_frame(TofViews *self, TofDepthFrame *frame)
{
    g_autoptr(TofDepthFrame) previous = self->frame;
    graphene_box_t bounds;

    self->frame = tof_depth_frame_ref(frame);
    if (tof_auto_range_follow(&self->range, frame, frame->depth) &&
        tof_find_cloud_bounds(frame, &bounds))
        tof_cloud_view_follow(self->cloud, &bounds);
    show(self);
}

void tof_views_clear(TofViews *self)
{
    g_clear_pointer(&self->frame, tof_depth_frame_unref);
    self->range = (TofAutoRange){0};
    tof_cloud_view_reset(self->cloud);
    show(self);
}

void tof_views_reset_cloud(TofViews *self)
{
    tof_cloud_view_reset(self->cloud);
    show_grid_size(self);
}

/* The views share one driver, so one of them can speak for all. */
static void on_cloud_realized(TofViews *self)
{
    const GError *error = gtk_gl_area_get_error(GTK_GL_AREA(self->cloud));

    if (!error)
        return;

    g_autofree char *text = g_markup_printf_escaped(
        "%s\n\nThe pictures need OpenGL 3.3 or OpenGL ES 3.0: install a graphics driver, or "
        "Mesa’s software renderer. Settings and recording work without them.",
        error->message);

    adw_status_page_set_description(self->no_gl, text);
    gtk_stack_set_visible_child(self->stack, GTK_WIDGET(self->no_gl));
}

static void finalize(GObject *object)
{
    g_clear_pointer(&TOF_VIEWS(object)->frame, tof_depth_frame_unref);
    G_OBJECT_CLASS(tof_views_parent_class)->finalize(object);
}

static void load_style_sheet(void)
{
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();

    gtk_css_provider_load_from_resource(provider, TOF_UI_PATH "views/views.css");
    gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                               GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void tof_views_class_init(TofViewsClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    load_style_sheet();
    g_type_ensure(TOF_TYPE_CLOUD_VIEW);
    g_type_ensure(TOF_TYPE_IMAGE_PANEL);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "views/views.ui");
    gtk_widget_class_bind_template_child(widget_class, TofViews, stack);
    gtk_widget_class_bind_template_child(widget_class, TofViews, no_gl);
    gtk_widget_class_bind_template_child(widget_class, TofViews, depth);
    gtk_widget_class_bind_template_child(widget_class, TofViews, amplitude);
    gtk_widget_class_bind_template_child(widget_class, TofViews, colour);
    gtk_widget_class_bind_template_child(widget_class, TofViews, true_colour);
    gtk_widget_class_bind_template_child(widget_class, TofViews, cloud);
    gtk_widget_class_bind_template_child(widget_class, TofViews, grid_size);
    gtk_widget_class_bind_template_callback(widget_class, on_cloud_realized);
    gtk_widget_class_bind_template_callback(widget_class, show);
}

static void tof_views_init(TofViews *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    tof_image_panel_set_plane(self->depth, TOF_IMAGE_DEPTH);
    tof_image_panel_set_plane(self->amplitude, TOF_IMAGE_AMPLITUDE);
    tof_image_panel_set_plane(self->colour, TOF_IMAGE_COLOUR);
}
