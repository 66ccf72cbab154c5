#include "live-pane.h"

#include <glib/gi18n.h>
#include <math.h>

#include "figure-history.h"
#include "figure-text.h"
#include "live-meter.h"
#include "quantity.h"
#include "widget-utils.h"

static const TofFigure listed[] = {
    TOF_FIGURE_MEAN_DEPTH, TOF_FIGURE_TEMPORAL_NOISE, TOF_FIGURE_PLANE_RMS, TOF_FIGURE_ACCURACY,
    TOF_FIGURE_FILL_RATE,  TOF_FIGURE_MEAN_AMPLITUDE, TOF_FIGURE_TILT};
static const TofFigure plotted[] = {TOF_FIGURE_MEAN_DEPTH, TOF_FIGURE_TEMPORAL_NOISE,
                                    TOF_FIGURE_TEMPERATURE};

struct _TofLivePane {
    GtkBox parent;

    GtkGrid *table;
    GtkBox *plot_box;
    GtkLabel *place;
    GtkEditable *distance;
    GtkToggleButton *pin;
    GtkLabel *values[G_N_ELEMENTS(listed)], *differences[G_N_ELEMENTS(listed)];
    TofPlot *plots[G_N_ELEMENTS(plotted)];

    TofWorkbench bench;
    TofLiveMeter *meter; /* while the pane is mapped */
    TofFigureHistory *history;
    TofQuality newest, baseline;
};

G_DEFINE_FINAL_TYPE(TofLivePane, tof_live_pane, GTK_TYPE_BOX)

static void show_figures(TofLivePane *self)
{
    const TofQuality *baseline = gtk_toggle_button_get_active(self->pin) ? &self->baseline : NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(listed); i++) {
        const double value = self->newest.figures[listed[i]];
        const double difference = baseline ? value - baseline->figures[listed[i]] : NAN;
        g_autofree char *text = tof_figure_format(listed[i], value, FALSE);
        g_autofree char *change = tof_figure_format(listed[i], difference, TRUE);
        g_autofree char *spoken = g_strjoin(" ", tof_figure_get_info(listed[i])->label, text,
                                            isnan(difference) ? NULL : change, NULL);

        tof_label_update(self->values[i], "%s", text);
        tof_label_update(self->differences[i], "%s", isnan(difference) ? "" : change);
        tof_set_accessible_label(self->values[i], spoken);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(plotted); i++)
        tof_figure_history_plot(self->history, plotted[i], baseline, self->plots[i]);
}

static void on_measured(TofLivePane *self, const TofQuality *quality, gint64 wall_ns)
{
    const TofRegion *region = &quality->region;
    TofRegion dragged;

    self->newest = *quality;
    tof_figure_history_add(self->history, quality, wall_ns);
    if (tof_views_get_region(self->bench.views, &dragged))
        tof_label_update(self->place, _("Region %u × %u"), region->width, region->height);
    else
        tof_label_update(self->place, "%s", _("Whole picture"));
    gtk_widget_set_sensitive(GTK_WIDGET(self->pin), TRUE);
    show_figures(self);
}

static void on_event(TofLivePane *self, const TofEvent *event)
{
    if (event->kind == TOF_EVENT_WRITE)
        tof_figure_history_mark(self->history, event->wall_ns);
}

static void on_pinned(TofLivePane *self)
{
    self->baseline = self->newest;
    show_figures(self);
}

static void aim(TofLivePane *self)
{
    const char *text = gtk_editable_get_text(self->distance);
    double distance_mm = 0;
    const gboolean is_good =
        !*text || (tof_quantity_parse(text, "mm", &distance_mm, NULL) && distance_mm > 0);
    TofRegion region;

    tof_set_css_class(self->distance, "error", !is_good);
    if (self->meter)
        tof_live_meter_aim(self->meter,
                           tof_views_get_region(self->bench.views, &region) ? &region : NULL,
                           is_good ? distance_mm : 0);
}

static void renew_meter(TofLivePane *self)
{
    if (self->meter)
        g_signal_handlers_disconnect_by_data(self->meter, self);
    g_clear_object(&self->meter);
    if (!self->bench.session || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    self->meter = tof_live_meter_new(self->bench.session);
    g_signal_connect_swapped(self->meter, "measured", G_CALLBACK(on_measured), self);
    aim(self);
}

void tof_live_pane_set_workbench(TofLivePane *self, const TofWorkbench *bench)
{
    tof_workbench_set(&self->bench, bench, self);
    renew_meter(self);
    g_clear_pointer(&self->history, tof_figure_history_free);
    if (!bench)
        return;

    g_signal_connect_swapped(bench->session, "event", G_CALLBACK(on_event), self);
    g_signal_connect_swapped(bench->views, "region-changed", G_CALLBACK(aim), self);
    self->history = tof_figure_history_new();
    for (gsize i = 0; i < TOF_N_FIGURES; i++)
        self->newest.figures[i] = NAN;
    gtk_toggle_button_set_active(self->pin, FALSE);
    gtk_widget_set_sensitive(GTK_WIDGET(self->pin), FALSE);
    show_figures(self);
}

static void tof_live_pane_class_init(TofLivePaneClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "measuring/live-pane.ui");
    gtk_widget_class_bind_template_child(widget_class, TofLivePane, table);
    gtk_widget_class_bind_template_child(widget_class, TofLivePane, plot_box);
    gtk_widget_class_bind_template_child(widget_class, TofLivePane, place);
    gtk_widget_class_bind_template_child(widget_class, TofLivePane, distance);
    gtk_widget_class_bind_template_child(widget_class, TofLivePane, pin);
    gtk_widget_class_bind_template_callback(widget_class, aim);
    gtk_widget_class_bind_template_callback(widget_class, on_pinned);
    gtk_widget_class_bind_template_callback(widget_class, renew_meter);
}

static GtkLabel *add_cell(TofLivePane *self, int column, int row, const char *style, int chars)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", column > 0 ? 1.0 : 0.0, "width-chars",
                                    chars, "hexpand", column == 0, NULL);

    gtk_widget_add_css_class(label, style);
    gtk_grid_attach(self->table, label, column, row, 1, 1);
    return GTK_LABEL(label);
}

static void tof_live_pane_init(TofLivePane *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (int i = 0; i < (int)G_N_ELEMENTS(listed); i++) {
        gtk_label_set_text(add_cell(self, 0, i, "note", -1), tof_figure_get_info(listed[i])->label);
        self->values[i] = add_cell(self, 1, i, "picture", 10);
        self->differences[i] = add_cell(self, 2, i, "difference", 10);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(plotted); i++) {
        g_autofree char *name =
            g_strdup_printf(_("%s over time"), tof_figure_get_info(plotted[i])->label);

        self->plots[i] = g_object_new(TOF_TYPE_PLOT, "hexpand", TRUE, NULL);
        tof_set_accessible_label(self->plots[i], name);
        gtk_box_append(self->plot_box, GTK_WIDGET(self->plots[i]));
    }
}
