#include "line-panel.h"

#include <glib/gi18n.h>
#include <math.h>

#include "auto-range.h"
#include "profile-plot.h"
#include "widget-utils.h"

struct _TofLinePanel {
    GtkBox parent;

    GtkLabel *figures;
    TofProfilePlot *plot;
};

G_DEFINE_FINAL_TYPE(TofLinePanel, tof_line_panel, GTK_TYPE_BOX)

/* One value for each column or row that the line crosses, whichever are more. */
static GArray *read_values(TofViewLayer *layer, TofPixel from, int right, int down)
{
    int steps = MAX(ABS(right), ABS(down));
    GArray *values = g_array_sized_new(FALSE, FALSE, sizeof(float), steps + 1);

    for (int i = 0; i <= steps; i++) {
        float along = (float)i / MAX(steps, 1);
        float value = tof_view_layer_get_value(layer, from.x + (int)lroundf(along * right),
                                               from.y + (int)lroundf(along * down));

        g_array_append_val(values, value);
    }
    return values;
}

static void show_figures(TofLinePanel *self, TofViewLayer *layer, const GArray *values)
{
    const char *title = tof_view_layer_get_title(layer);
    float low, high;

    if (!tof_find_trimmed_range((const float *)values->data, values->len, 1, 0, &low, &high)) {
        tof_label_update(self->figures, _("%s has no values on this line"), title);
        return;
    }

    g_autofree char *least = tof_view_layer_format(layer, low);
    g_autofree char *most = tof_view_layer_format(layer, high);

    /* Translators: such as "Depth from 900 mm to 1200 mm". */
    tof_label_update(self->figures, _("%s from %s to %s"), title, least, most);
}

void tof_line_panel_show(TofLinePanel *self, TofViewLayer *layer, const TofLine *line)
{
    if (!line) {
        tof_label_update(self->figures, "%s", "");
        tof_profile_plot_show(self->plot, NULL, 0);
        return;
    }

    int right = line->ends[1].x - line->ends[0].x, down = line->ends[1].y - line->ends[0].y;
    g_autoptr(GArray) values = read_values(layer, line->ends[0], right, down);

    show_figures(self, layer, values);
    tof_profile_plot_show(self->plot, values, hypotf(right, down));
}

static void tof_line_panel_class_init(TofLinePanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    g_type_ensure(TOF_TYPE_PROFILE_PLOT);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "views/line-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, TofLinePanel, figures);
    gtk_widget_class_bind_template_child(widget_class, TofLinePanel, plot);
}

static void tof_line_panel_init(TofLinePanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
