#include "views.h"

#include "auto-range.h"
#include "cloud-bounds.h"
#include "cloud-view.h"
#include "image-marks.h"
#include "image-panel.h"
#include "view-choices.h"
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
    GActionGroup *choices;
    TofImageMarks *marks;
};

enum {
    REGION_CHANGED,
    RECTANGLE_DRAGGED,
    N_SIGNALS,
};

static guint signals[N_SIGNALS];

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
    tof_image_marks_set_lens(self->marks, &frame->raw->lens);
    if (tof_auto_range_follow(&self->range, frame, frame->depth) &&
        tof_find_cloud_bounds(frame, &bounds))
        tof_cloud_view_follow(self->cloud, &bounds);
    show(self);
}

void tof_views_clear(TofViews *self)
{
    g_clear_pointer(&self->frame, tof_depth_frame_unref);
    tof_image_marks_reset(self->marks);
    self->range = (TofAutoRange){0};
    tof_cloud_view_reset(self->cloud);
    show(self);
}

void tof_views_reset_cloud(TofViews *self)
{
    tof_cloud_view_reset(self->cloud);
    show_grid_size(self);
}

gboolean tof_views_get_region(TofViews *self, TofRegion *region)
{
    const GdkRectangle *place = &self->marks->region;

    if (self->marks->has_region)
        *region = (TofRegion){place->x, place->y, place->width, place->height};
    return self->marks->has_region;
}

void tof_views_set_region(TofViews *self, const TofRegion *region)
{
    tof_image_marks_set_region(
        self->marks,
        region ? &(GdkRectangle){region->x, region->y, region->width, region->height} : NULL);
}

void tof_views_set_rectangle(TofViews *self, const char *name, const char *label,
                             const GdkRectangle *place, const GdkRectangle *limits)
{
    tof_image_marks_set_rectangle(self->marks, name, label, place, limits);
}

void tof_views_remove_rectangle(TofViews *self, const char *name)
{
    tof_image_marks_remove_rectangle(self->marks, name);
}

void tof_views_save_layout(TofViews *self, GKeyFile *file, const char *group)
{
    tof_view_choices_save(self->choices, file, group);
}

void tof_views_restore_layout(TofViews *self, GKeyFile *file, const char *group)
{
    tof_view_choices_restore(self->choices, file, group);
}

GActionGroup *tof_views_get_actions(TofViews *self)
{
    return self->choices;
}

static void on_region_changed(TofViews *self)
{
    g_signal_emit(self, signals[REGION_CHANGED], 0);
}

static void on_rectangle_dragged(TofViews *self, const char *name, const GdkRectangle *place)
{
    g_signal_emit(self, signals[RECTANGLE_DRAGGED], 0, name, place);
}

gboolean tof_views_get_colour_scale(TofViews *self, const char *plane, TofColourScale *scale)
{
    if (self->frame && g_str_equal(plane, "depth"))
        *scale = tof_colour_scale_for_depth(self->range.low, self->range.high);
    else if (self->frame && g_str_equal(plane, "amplitude"))
        *scale = tof_colour_scale_for_amplitude(0, self->frame->amplitude_full_scale);
    else
        return FALSE;
    return scale->low < scale->high;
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
    g_object_unref(TOF_VIEWS(object)->marks);
    g_object_unref(TOF_VIEWS(object)->choices);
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
    signals[REGION_CHANGED] = g_signal_new("region-changed", TOF_TYPE_VIEWS, G_SIGNAL_RUN_LAST, 0,
                                           NULL, NULL, NULL, G_TYPE_NONE, 0);
    signals[RECTANGLE_DRAGGED] =
        g_signal_new("rectangle-dragged", TOF_TYPE_VIEWS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 2, G_TYPE_STRING, GDK_TYPE_RECTANGLE);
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
    self->choices = tof_view_choices_new();
    self->marks = g_object_new(TOF_TYPE_IMAGE_MARKS, NULL);
    g_signal_connect_swapped(self->marks, "region-changed", G_CALLBACK(on_region_changed), self);
    g_signal_connect_swapped(self->marks, "rectangle-dragged", G_CALLBACK(on_rectangle_dragged),
                             self);
    gtk_widget_init_template(GTK_WIDGET(self));
    tof_image_panel_set_plane(self->depth, TOF_IMAGE_DEPTH);
    tof_image_panel_set_plane(self->amplitude, TOF_IMAGE_AMPLITUDE);
    tof_image_panel_set_plane(self->colour, TOF_IMAGE_COLOUR);
}
