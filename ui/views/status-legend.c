#include "status-legend.h"

#include <glib/gi18n.h>

#include "false-colour.h"
#include "widget-utils.h"

#define SWATCH_SIZE 11

typedef struct {
    GtkWidget *item;
    GtkLabel *count, *share;
} Entry;

struct _TofStatusLegend {
    AdwBin parent;

    Entry entries[TOF_N_PIXEL_STATUSES];
};

G_DEFINE_FINAL_TYPE(TofStatusLegend, tof_status_legend, ADW_TYPE_BIN)

const char *tof_pixel_status_title(TofPixelStatus status)
{
    static const char *const titles[TOF_N_PIXEL_STATUSES] = {
        [TOF_PIXEL_VALID] = N_("Valid"),
        [TOF_PIXEL_SATURATED] = N_("Saturated"),
        [TOF_PIXEL_OVERFLOW] = N_("Overflow"),
        [TOF_PIXEL_LOW_AMPLITUDE] = N_("Low amplitude"),
        [TOF_PIXEL_OUT_OF_RANGE] = N_("Out of range"),
        [TOF_PIXEL_NO_RETURN] = N_("No return"),
        [TOF_PIXEL_OVEREXPOSED] = N_("Overexposed"),
        [TOF_PIXEL_AMBIENT_LIGHT] = N_("Ambient light"),
        [TOF_PIXEL_TOO_NEAR] = N_("Too near"),
        [TOF_PIXEL_TOO_FAR] = N_("Too far"),
        [TOF_PIXEL_FLYING] = N_("Flying pixel"),
    };

    return titles[status] ? _(titles[status]) : tof_pixel_status_name(status);
}

void tof_status_legend_show(TofStatusLegend *self, const TofDepthFrame *frame)
{
    guint64 counts[TOF_N_PIXEL_STATUSES] = {0};

    if (frame)
        tof_depth_frame_count_statuses(frame, counts);
    for (TofPixelStatus status = 0; status < TOF_N_PIXEL_STATUSES; status++) {
        Entry *entry = &self->entries[status];

        gtk_widget_set_visible(entry->item, counts[status] > 0 ||
                                                (frame && gtk_widget_get_visible(entry->item)));
        if (!frame)
            continue;
        tof_label_update(entry->count, "%" G_GUINT64_FORMAT, counts[status]);
        tof_label_update(entry->share, _("%.1f%%"),
                         100.0 * counts[status] / tof_depth_frame_count_pixels(frame));
    }
}

/* With a border, since one status is black. */
static void draw_swatch(GtkDrawingArea *area, cairo_t *cairo, int width, int height,
                        gpointer status)
{
    guint32 rgb = tof_pixel_status_colour(GPOINTER_TO_UINT(status));

    cairo_rectangle(cairo, 0, 0, width, height);
    cairo_set_source_rgb(cairo, (rgb >> 16) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0);
    cairo_fill_preserve(cairo);
    cairo_set_source_rgba(cairo, 1, 1, 1, 0.3);
    cairo_stroke(cairo);
}

static GtkLabel *append_label(GtkWidget *row, const char *text, int width_chars)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "width-chars", width_chars,
                                    "xalign", text ? 0.0 : 1.0, "hexpand", text != NULL, NULL);

    gtk_box_append(GTK_BOX(row), label);
    return GTK_LABEL(label);
}

static void add_entry(Entry *entry, GtkFlowBox *box, TofPixelStatus status)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 5);
    GtkWidget *swatch = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", SWATCH_SIZE,
                                     "content-height", SWATCH_SIZE, "valign", GTK_ALIGN_CENTER,
                                     "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);

    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(swatch), draw_swatch, GUINT_TO_POINTER(status),
                                   NULL);
    gtk_box_append(GTK_BOX(row), swatch);
    append_label(row, tof_pixel_status_title(status), -1);
    entry->count = append_label(row, NULL, 6);
    entry->share = append_label(row, NULL, 7);
    entry->item = g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "child", row, "visible", FALSE, NULL);
    tof_set_accessible_label(entry->item, tof_pixel_status_title(status));
    gtk_flow_box_append(box, entry->item);
}

static void tof_status_legend_class_init(TofStatusLegendClass *class)
{
}

static void tof_status_legend_init(TofStatusLegend *self)
{
    GtkFlowBox *box = g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE,
                                   "homogeneous", TRUE, "column-spacing", 20, "can-focus", FALSE,
                                   "can-target", FALSE, "halign", GTK_ALIGN_CENTER, NULL);

    for (TofPixelStatus status = 0; status < TOF_N_PIXEL_STATUSES; status++)
        add_entry(&self->entries[status], box, status);
    tof_set_accessible_label(box, _("Pixels of each status"));
    gtk_widget_add_css_class(GTK_WIDGET(self), "note");
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(box));
}
