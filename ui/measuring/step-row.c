#include "step-row.h"

#include <glib/gi18n.h>
#include <math.h>

static void add_cell(GtkGrid *grid, int row, int column, int width, const char *text,
                     const char *size, const char *style)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "label", valid, "xalign", column == 0 ? 0.0 : 1.0, "hexpand",
                     column == 0, "wrap", column == 0, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

    gtk_widget_set_css_classes(label, (const char *[]){size, style, NULL});
    gtk_grid_attach(grid, label, column, row, width, 1);
}

static void add_limit(GtkGrid *grid, int row, const TofLimit *limit, const TofQuality *quality)
{
    const double figure = quality->figures[limit->figure];
    const TofFigureInfo *info = tof_figure_get_info(limit->figure);
    g_autofree char *value =
        isnan(figure) ? g_strdup("–") : g_strdup_printf("%.4g %s", figure, info->unit);
    g_autofree char *wanted = tof_limit_describe(limit);

    add_cell(grid, row, 0, 1, info->label, "caption", NULL);
    add_cell(grid, row, 1, 1, value, "caption", tof_limit_is_met(limit, quality) ? NULL : "error");
    add_cell(grid, row, 2, 1, wanted, "caption", "dim-label");
}

GtkWidget *tof_step_row_new(const TofStepResult *result)
{
    static const char *const verdicts[] = {[TOF_STEP_SKIPPED] = N_("Skipped"),
                                           [TOF_STEP_PASSED] = N_("Passed"),
                                           [TOF_STEP_FAILED] = N_("Failed"),
                                           [TOF_STEP_ERROR] = N_("Error")};
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 10, "row-spacing", 2, NULL);
    const GArray *limits = result->step->limits;
    int row = 0;

    gtk_widget_add_css_class(GTK_WIDGET(grid), "step");
    add_cell(grid, row, 0, 2, result->step->name, "caption-heading", NULL);
    add_cell(grid, row++, 2, 1, _(verdicts[result->outcome]), "caption-heading",
             result->outcome == TOF_STEP_PASSED ? "success" : "error");
    for (guint i = 0; result->has_quality && i < limits->len; i++)
        add_limit(grid, row++, &g_array_index(limits, TofLimit, i), &result->quality);
    if (result->message && (result->outcome == TOF_STEP_ERROR || result->state))
        add_cell(grid, row++, 0, 3, result->message, "caption", "error");
    if (result->recording) {
        g_autofree char *text = g_strdup_printf(_("Its frames are in %s"), result->recording);

        add_cell(grid, row, 0, 3, text, "caption", "dim-label");
    }
    return g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", grid, "activatable", FALSE, NULL);
}
