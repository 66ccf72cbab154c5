#include "point-table.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "measure-options.h"

#define VALUE_WIDTH 11

void tof_call_set_result(TofCall *call, JsonObject *report)
{
    json_object_unref(call->result);
    call->result = report;
}

/* The header if `point` is NULL. */
static void print_row(const TofSweep *sweep, const TofSweepPoint *point)
{
    static const struct {
        TofFigure figure;
        int decimals;
    } columns[] = {
        {TOF_FIGURE_FILL_RATE, 3}, {TOF_FIGURE_SATURATION_RATE, 3}, {TOF_FIGURE_MEAN_DEPTH, 1},
        {TOF_FIGURE_ACCURACY, 1},  {TOF_FIGURE_TEMPORAL_NOISE, 2},  {TOF_FIGURE_FRAME_RATE, 1},
    };

    for (guint i = 0; i < sweep->axes->len; i++) {
        const TofField *field = tof_axes_nth(sweep->axes, i)->field;
        g_autofree char *value = point ? tof_field_format(field, point->values[i]) : NULL;

        printf("%s%*s", i ? "  " : "", MAX((int)strlen(field->name), VALUE_WIDTH),
               point ? value : field->name);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(columns); i++) {
        const TofFigureInfo *info = tof_figure_get_info(columns[i].figure);
        const double value = point ? point->quality.figures[columns[i].figure] : NAN;
        const int width = (int)strlen(info->name);

        if (info->needs_distance && sweep->measure.distance_mm == 0)
            continue;
        if (isnan(value))
            printf("  %*s", width, point ? "-" : info->name);
        else
            printf("  %*.*f", width, columns[i].decimals, value);
    }
    putchar('\n');
}

static void print_point(const TofSweep *sweep, const TofSweepPoint *point, gpointer call)
{
    tof_call_begin_line(call);
    if (sweep->points->len == 1)
        print_row(sweep, NULL);
    print_row(sweep, point);
    fflush(stdout);
}

gboolean tof_call_prepare_sweep(TofCall *call, TofSweep *sweep, guint n_spread, GError **error)
{
    if (!tof_measure_options_parse(&sweep->measure, error) || !tof_call_open_source(call, error))
        return FALSE;
    for (const char *const *axis = call->arguments + 1; *axis; axis++) {
        if (!tof_axes_parse(sweep->axes, tof_driver_get_map(call->source->driver), *axis, n_spread,
                            error))
            return FALSE;
    }
    sweep->on_point = call->json ? NULL : print_point;
    sweep->user_data = call;
    return TRUE;
}
