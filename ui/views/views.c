#include "views.h"

#include <glib/gi18n.h>

#include "cloud-panel.h"
#include "gl-support.h"
#include "image-panel.h"
#include "line-panel.h"
#include "pixel-readout.h"
#include "view-tiles.h"
#include "view-toolbar.h"

#define ZOOM_STEP 1.5f

struct _TofViews {
    AdwBin parent;

    GtkStack *stack;
    AdwStatusPage *no_gl;
    TofViewToolbar *toolbar;
    TofViewTiles *tiles;
    TofLinePanel *profile;
    GtkLabel *readout;
    TofCloudPanel *cloud;

    GActionGroup *choices;
    TofImageMarks *marks;
    TofViewLayer *layers[TOF_N_IMAGE_VIEWS];
    TofDepthFrame *frame;
};

enum {
    REGION_CHANGED,
    RECTANGLE_DRAGGED,
    N_SIGNALS,
};

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE(TofViews, tof_views, ADW_TYPE_BIN)

/* NULL while nobody can see it, so that nothing is computed. */
static TofDepthFrame *get_frame_in_sight(TofViews *self)
{
    return gtk_widget_get_mapped(GTK_WIDGET(self->tiles)) ? self->frame : NULL;
}

/* A line on a picture that has no numbers plots the depth. */
static TofViewId get_profiled_view(TofViews *self)
{
    TofViewId view = self->marks->line.view;
    gboolean has_numbers = tof_picture_kind_has_scale(tof_view_layer_get_kind(self->layers[view]));

    return has_numbers && tof_view_choices_is_shown(self->choices, view) ? view : TOF_VIEW_DEPTH;
}

static gboolean is_needed(TofViews *self, TofViewId view)
{
    return tof_view_choices_is_shown(self->choices, view) ||
           (self->marks->has_line && view == get_profiled_view(self)) ||
           (tof_view_choices_is_shown(self->choices, TOF_VIEW_CLOUD) &&
            view == tof_cloud_panel_get_colouring(self->cloud, self->frame));
}

static void feed_layers(TofViews *self)
{
    TofDepthFrame *frame = get_frame_in_sight(self);

    for (TofViewId view = 0; view < TOF_N_IMAGE_VIEWS; view++)
        tof_view_layer_show(self->layers[view], frame && is_needed(self, view) ? frame : NULL);
}

/* The profile's room is made before the drag, or the image would shrink under the pointer. */
static void show_figures(TofViews *self)
{
    const TofImageMarks *marks = self->marks;
    TofTool tool = tof_view_choices_get(self->choices, "tool");
    TofViewLayer *layer = marks->has_line ? self->layers[get_profiled_view(self)] : NULL;

    if (layer && get_frame_in_sight(self))
        tof_view_layer_show(layer, self->frame);
    gtk_widget_set_visible(GTK_WIDGET(self->profile), layer || tool == TOF_TOOL_LINE);
    tof_line_panel_show(self->profile, layer, layer ? &marks->line : NULL);
    tof_pixel_readout_show(self->readout, self->frame, marks, tool);
}

/* A panel is made when it is first shown. Depth stands in where there would be none, but is not
 * chosen until a frame has told which views there are. */
static void show_panels(TofViews *self)
{
    gboolean is_empty = tof_view_choices_count_shown(self->choices) == 0;

    for (TofViewId view = 0; view < TOF_N_VIEWS; view++) {
        gboolean is_shown =
            is_empty ? view == TOF_VIEW_DEPTH : tof_view_choices_is_shown(self->choices, view);

        if (is_shown && !tof_view_tiles_get(self->tiles, view))
            tof_view_tiles_add(self->tiles, view,
                               tof_image_panel_new(self->layers[view], self->marks, self->choices));
        if (tof_view_tiles_get(self->tiles, view))
            gtk_widget_set_visible(tof_view_tiles_get(self->tiles, view), is_shown);
    }
    if (is_empty && self->frame)
        tof_view_choices_set_shown(self->choices, TOF_VIEW_DEPTH, TRUE);
}

static void update(TofViews *self)
{
    gboolean has_cloud = tof_view_choices_is_shown(self->choices, TOF_VIEW_CLOUD);

    show_panels(self);
    feed_layers(self);
    tof_cloud_panel_show(self->cloud, has_cloud ? get_frame_in_sight(self) : NULL);
    show_figures(self);
}

void tof_views_show_frame(TofViews *self, TofDepthFrame *frame)
{
    g_autoptr(TofDepthFrame) previous = self->frame;

    self->frame = tof_depth_frame_ref(frame);
    for (TofViewId view = 0; view < TOF_N_VIEWS; view++)
        tof_view_choices_set_available(self->choices, view, tof_frame_has_view(frame, view));
    tof_image_marks_set_lens(self->marks, &frame->raw->lens);
    tof_view_toolbar_offer_planes(self->toolbar, frame->raw);
    update(self);
}

/* The panels stay as they are, so that a new source does not make them jump. */
void tof_views_clear(TofViews *self)
{
    g_clear_pointer(&self->frame, tof_depth_frame_unref);
    tof_image_marks_reset(self->marks);
    for (TofViewId view = 0; view < TOF_N_IMAGE_VIEWS; view++)
        tof_view_layer_reset(self->layers[view]);
    update(self);
    tof_cloud_view_clear_picks(tof_cloud_panel_get_view(self->cloud));
    tof_cloud_view_reset(tof_cloud_panel_get_view(self->cloud));
}

gboolean tof_views_get_region(TofViews *self, TofRegion *region)
{
    const GdkRectangle *place = &self->marks->region;

    if (self->marks->has_region)
        *region = (TofRegion){place->x, place->y, place->width, place->height};
    return self->marks->has_region;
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
    TofViewId view = g_str_equal(plane, "depth") ? TOF_VIEW_DEPTH : TOF_VIEW_AMPLITUDE;

    if (!g_str_equal(plane, tof_view_name(view)) || !self->frame ||
        !tof_frame_has_view(self->frame, view))
        return FALSE;
    /* A hidden layer has not followed the frames. */
    tof_view_layer_show(self->layers[view], self->frame);
    *scale = tof_view_layer_get_scale(self->layers[view]);
    return scale->low < scale->high;
}

static void clear_line(GSimpleAction *action, GVariant *parameter, gpointer views)
{
    TofViews *self = views;

    tof_image_marks_set_line(self->marks, NULL);
    if (tof_view_choices_get(self->choices, "tool") == TOF_TOOL_LINE)
        tof_view_choices_set(self->choices, "tool", TOF_TOOL_REGION);
}

static void clear_marks(GSimpleAction *action, GVariant *parameter, gpointer views)
{
    TofViews *self = views;

    tof_image_marks_set_line(self->marks, NULL);
    tof_image_marks_set_region(self->marks, NULL);
    tof_cloud_view_clear_picks(tof_cloud_panel_get_view(self->cloud));
}

static void zoom(GSimpleAction *action, GVariant *parameter, gpointer views)
{
    TofImageMarks *marks = TOF_VIEWS(views)->marks;
    gboolean is_in = g_str_equal(g_action_get_name(G_ACTION(action)), "zoom-in");

    tof_image_marks_set_zoom(marks,
                             tof_image_zoom_scale(marks->zoom, is_in ? ZOOM_STEP : 1 / ZOOM_STEP));
}

static void fit(GSimpleAction *action, GVariant *parameter, gpointer views)
{
    tof_image_marks_set_zoom(TOF_VIEWS(views)->marks, TOF_IMAGE_ZOOM_FIT);
    tof_cloud_view_reset(tof_cloud_panel_get_view(TOF_VIEWS(views)->cloud));
}

static void look_from(GSimpleAction *action, GVariant *name, gpointer views)
{
    static const char *const sides[] = {[TOF_LOOK_FROM_FRONT] = "front",
                                        [TOF_LOOK_FROM_TOP] = "top",
                                        [TOF_LOOK_FROM_SIDE] = "side"};

    for (TofLookFrom side = 0; side < G_N_ELEMENTS(sides); side++)
        if (g_str_equal(g_variant_get_string(name, NULL), sides[side]))
            tof_cloud_view_look_from(tof_cloud_panel_get_view(TOF_VIEWS(views)->cloud), side);
}

static void add_actions(TofViews *self)
{
    static const GActionEntry actions[] = {
        {"clear-line", clear_line}, {"clear-marks", clear_marks},  {"zoom-in", zoom},
        {"zoom-out", zoom},         {"look-from", look_from, "s"}, {"fit", fit},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(self->choices), actions, G_N_ELEMENTS(actions),
                                    self);
    gtk_widget_insert_action_group(GTK_WIDGET(self), "views", self->choices);
    /* After the buttons have heard, since an update may change a state again. */
    g_signal_connect_object(self->choices, "action-state-changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static void check_gl(TofViews *self)
{
    const char *problem = tof_gl_support_prepare(gtk_widget_get_display(GTK_WIDGET(self)));

    if (!problem)
        return;

    g_autofree char *text = g_markup_printf_escaped(
        _("%s\n\nThe pictures need OpenGL 3.3 or OpenGL ES 3.0: install a graphics driver, or "
          "Mesa’s software renderer. Settings and recording work without them."),
        problem);

    adw_status_page_set_description(self->no_gl, text);
    gtk_stack_set_visible_child(self->stack, GTK_WIDGET(self->no_gl));
}

static void finalize(GObject *object)
{
    TofViews *self = TOF_VIEWS(object);

    g_clear_pointer(&self->frame, tof_depth_frame_unref);
    for (TofViewId view = 0; view < TOF_N_IMAGE_VIEWS; view++)
        g_object_unref(self->layers[view]);
    g_object_unref(self->marks);
    g_object_unref(self->choices);
    G_OBJECT_CLASS(tof_views_parent_class)->finalize(object);
}

static void load_looks(GdkDisplay *display)
{
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();

    gtk_css_provider_load_from_resource(provider, TOF_UI_PATH "views/views.css");
    gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    gtk_icon_theme_add_resource_path(gtk_icon_theme_get_for_display(display),
                                     TOF_UI_PATH "views/icons");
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
    load_looks(gdk_display_get_default());
    g_type_ensure(TOF_TYPE_LINE_PANEL);
    g_type_ensure(TOF_TYPE_VIEW_TILES);
    g_type_ensure(TOF_TYPE_VIEW_TOOLBAR);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "views/views.ui");
    gtk_widget_class_bind_template_child(widget_class, TofViews, stack);
    gtk_widget_class_bind_template_child(widget_class, TofViews, no_gl);
    gtk_widget_class_bind_template_child(widget_class, TofViews, toolbar);
    gtk_widget_class_bind_template_child(widget_class, TofViews, tiles);
    gtk_widget_class_bind_template_child(widget_class, TofViews, profile);
    gtk_widget_class_bind_template_child(widget_class, TofViews, readout);
    gtk_widget_class_bind_template_callback(widget_class, update);
}

static void connect_marks(TofViews *self, const char *signal, GCallback handler)
{
    g_signal_connect_object(self->marks, signal, handler, self, G_CONNECT_SWAPPED);
}

static void tof_views_init(TofViews *self)
{
    self->choices = tof_view_choices_new();
    self->marks = g_object_new(TOF_TYPE_IMAGE_MARKS, NULL);
    for (TofViewId view = 0; view < TOF_N_IMAGE_VIEWS; view++) {
        self->layers[view] = tof_view_layer_new(view, self->choices);
        tof_view_choices_set_available(self->choices, view,
                                       view != TOF_VIEW_COLOUR && view < TOF_VIEW_RAW);
    }
    gtk_widget_init_template(GTK_WIDGET(self));
    check_gl(self);

    self->cloud = TOF_CLOUD_PANEL(tof_cloud_panel_new(
        self->layers[TOF_VIEW_DEPTH], self->layers[TOF_VIEW_AMPLITUDE], self->choices));
    tof_view_tiles_add(self->tiles, TOF_VIEW_CLOUD, GTK_WIDGET(self->cloud));
    add_actions(self);
    connect_marks(self, "changed", G_CALLBACK(show_figures));
    connect_marks(self, "region-changed", G_CALLBACK(on_region_changed));
    connect_marks(self, "rectangle-dragged", G_CALLBACK(on_rectangle_dragged));
    update(self);
}
