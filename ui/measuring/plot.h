/* A small plot of curves that share two axes, on the views' dark ground. */
#pragma once

#include <gtk/gtk.h>

#define TOF_TYPE_PLOT (tof_plot_get_type())
G_DECLARE_FINAL_TYPE(TofPlot, tof_plot, TOF, PLOT, GtkWidget)

typedef struct {
    double x, y; /* a y of NaN is a gap */
    guint curve; /* neighbours of one curve are joined */
} TofPlotPoint;

/* The plot keeps copies. */
typedef struct {
    const char *title;
    const char *x_unit;
    GArray *points;      /* TofPlotPoint */
    GArray *marks;       /* double: places on the x axis, drawn as upright lines; or NULL */
    double x_from, x_to; /* if they are equal, the points decide */
    double min_y_span;
    double baseline; /* a level, or NaN */
    int best;        /* the index of a point to ring, or -1 */
    gboolean has_dots, has_lines;
} TofPlotContent;

void tof_plot_show(TofPlot *self, const TofPlotContent *content);
