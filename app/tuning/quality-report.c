#include "quality-report.h"

#include <math.h>
#include <string.h>

#define REPORT_VERSION 1

/* Beyond it a double may not hold every whole number. */
#define LARGEST_COUNT 1e15

gboolean tof_report_choose_format(const char *path, TofReportFormat *format, GError **error)
{
    const char *dot = strrchr(path, '.');
    g_autofree char *name = g_filename_display_name(path);

    *format = dot && g_ascii_strcasecmp(dot, ".csv") == 0 ? TOF_REPORT_CSV : TOF_REPORT_JSON;
    return *format == TOF_REPORT_CSV || (dot && g_ascii_strcasecmp(dot, ".json") == 0) ||
           tof_fail(error, TOF_ERROR_USAGE, "%s must end in .csv or .json, which picks the format",
                    name);
}

JsonObject *tof_report_new(const char *source)
{
    JsonObject *report = json_object_new();
    g_autofree char *valid = g_utf8_make_valid(source, -1);

    json_object_set_int_member(report, "version", REPORT_VERSION);
    json_object_set_string_member(report, "source", valid);
    return report;
}

gboolean tof_report_write_json(JsonObject *report, TofOutput *output, GError **error)
{
    g_autoptr(JsonNode) root = json_node_init_object(json_node_alloc(), report);
    g_autofree char *text = json_to_string(root, TRUE);

    return tof_output_write(output, text, strlen(text), error) &&
           tof_output_write(output, "\n", 1, error);
}

static gboolean is_count(double value)
{
    return fabs(value) < LARGEST_COUNT && value == trunc(value);
}

void tof_report_add_number(JsonObject *object, const char *key, double value)
{
    if (is_count(value))
        json_object_set_int_member(object, key, (gint64)value);
    else if (isfinite(value))
        json_object_set_double_member(object, key, value);
    else
        json_object_set_null_member(object, key);
}

void tof_report_append_number(GString *csv, double value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    if (isfinite(value))
        g_string_append(
            csv, g_ascii_formatd(digits, sizeof digits, is_count(value) ? "%.0f" : "%.9g", value));
}

void tof_report_add_quality(JsonObject *object, const TofQuality *quality)
{
    JsonObject *roi = json_object_new(), *pixels = json_object_new();
    JsonObject *temperatures = json_object_new();

    for (TofFigure figure = 0; figure < TOF_N_FIGURES; figure++)
        tof_report_add_number(object, tof_figure_get_info(figure)->name, quality->figures[figure]);

    json_object_set_int_member(roi, "x", quality->region.x);
    json_object_set_int_member(roi, "y", quality->region.y);
    json_object_set_int_member(roi, "width", quality->region.width);
    json_object_set_int_member(roi, "height", quality->region.height);
    for (TofPixelStatus status = 0; status < TOF_N_PIXEL_STATUSES; status++)
        tof_report_add_number(pixels, tof_pixel_status_name(status),
                              (double)quality->pixels[status]);
    for (const TofTemperature *reading = quality->temperatures.readings;
         reading < quality->temperatures.readings + quality->temperatures.count; reading++)
        tof_report_add_number(temperatures, reading->name, reading->celsius);

    json_object_set_object_member(object, "roi", roi);
    json_object_set_object_member(object, "pixels", pixels);
    json_object_set_object_member(object, "temperatures", temperatures);
}

void tof_report_append_quality_header(GString *csv)
{
    for (TofFigure figure = 0; figure < TOF_N_FIGURES; figure++)
        g_string_append_printf(csv, "%s%s", figure ? "," : "", tof_figure_get_info(figure)->name);
    for (TofPixelStatus status = 0; status < TOF_N_PIXEL_STATUSES; status++)
        g_string_append_printf(csv, ",pixels_%s", tof_pixel_status_name(status));
    g_string_append_c(csv, '\n');
}

void tof_report_append_quality(GString *csv, const TofQuality *quality)
{
    for (TofFigure figure = 0; figure < TOF_N_FIGURES; figure++)
        tof_report_append_number(g_string_append(csv, figure ? "," : ""), quality->figures[figure]);
    for (TofPixelStatus status = 0; status < TOF_N_PIXEL_STATUSES; status++)
        g_string_append_printf(csv, ",%" G_GUINT64_FORMAT, quality->pixels[status]);
    g_string_append_c(csv, '\n');
}
