#include "sweep-report.h"

#include "escape.h"

/* The S110D's frame_rate is a setting as well as a figure. */
static char *name_column(const TofField *field)
{
    for (TofFigure figure = 0; figure < TOF_N_FIGURES; figure++) {
        if (g_str_equal(field->name, tof_figure_get_info(figure)->name))
            return g_strconcat("set_", field->name, NULL);
    }
    return g_strdup(field->name);
}

JsonObject *tof_sweep_point_to_json(const TofSweep *sweep, const TofSweepPoint *point)
{
    JsonObject *row = json_object_new(), *settings = json_object_new();

    for (guint i = 0; i < sweep->axes->len; i++) {
        const TofField *field = tof_axes_nth(sweep->axes, i)->field;
        g_autofree char *text = tof_field_format(field, point->values[i]);

        if (field->type == TOF_FIELD_CHOICE)
            json_object_set_string_member(settings, field->name, text);
        else if (field->type == TOF_FIELD_SWITCH)
            json_object_set_boolean_member(settings, field->name, point->values[i] != 0);
        else
            tof_report_add_number(settings, field->name, point->values[i]);
    }
    json_object_set_object_member(row, "settings", settings);
    tof_report_add_quality(row, &point->quality);
    return row;
}

JsonObject *tof_sweep_to_json(const TofSweep *sweep, const char *source)
{
    JsonObject *report = tof_report_new(source), *units = json_object_new();
    JsonArray *rows = json_array_new();

    for (guint i = 0; i < sweep->axes->len; i++) {
        const TofField *field = tof_axes_nth(sweep->axes, i)->field;

        json_object_set_string_member(units, field->name, field->unit);
    }
    for (guint i = 0; i < sweep->points->len; i++)
        json_array_add_object_element(
            rows, tof_sweep_point_to_json(sweep, &g_array_index(sweep->points, TofSweepPoint, i)));
    json_object_set_boolean_member(report, "complete",
                                   sweep->points->len == tof_sweep_count_points(sweep));
    json_object_set_object_member(report, "units", units);
    json_object_set_array_member(report, "rows", rows);
    return report;
}

static void append_row(GString *csv, const TofSweep *sweep, const TofSweepPoint *point)
{
    for (guint i = 0; i < sweep->axes->len; i++) {
        const TofField *field = tof_axes_nth(sweep->axes, i)->field;
        g_autofree char *text = tof_field_format(field, point->values[i]);

        if (field->type == TOF_FIELD_NUMBER)
            tof_report_append_number(csv, point->values[i]);
        else
            tof_append_csv_text(csv, text);
        g_string_append_c(csv, ',');
    }
    tof_report_append_quality(csv, &point->quality);
}

gboolean tof_sweep_write_csv(const TofSweep *sweep, TofOutput *output, GError **error)
{
    g_autoptr(GString) csv = g_string_new(NULL);

    for (guint i = 0; i < sweep->axes->len; i++) {
        g_autofree char *name = name_column(tof_axes_nth(sweep->axes, i)->field);

        g_string_append_printf(csv, "%s,", name);
    }
    tof_report_append_quality_header(csv);
    for (guint i = 0; i < sweep->points->len; i++)
        append_row(csv, sweep, &g_array_index(sweep->points, TofSweepPoint, i));
    return tof_output_write(output, csv->str, csv->len, error);
}
