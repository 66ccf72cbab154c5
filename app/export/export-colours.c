#include "export-colours.h"

#include <math.h>

#include "auto-range.h"
#include "export-plane.h"
#include "false-colour.h"
#include "png-file.h"
#include "quantity.h"

/* Far beyond any measurement, and safely within a float. */
#define MAX_END 1e9

static gboolean is_amplitude(const TofExportColours *colours)
{
    return g_str_equal(colours->plane, "amplitude");
}

static void set_scale(TofExportColours *colours, float low, float high)
{
    colours->scale = is_amplitude(colours) ? tof_colour_scale_for_amplitude(low, high)
                                           : tof_colour_scale_for_depth(low, high);
    colours->has_scale = low < high;
}

static gboolean parse_range(TofExportColours *colours, const char *text, GError **error)
{
    g_auto(GStrv) ends = g_strsplit(text, ":", -1);
    double low, high;

    if (g_strv_length(ends) != 2)
        return tof_fail(error, TOF_ERROR_USAGE, "give MIN:MAX, such as %s",
                        is_amplitude(colours) ? "0:500" : "500mm:2.5m");
    if (!tof_quantity_parse(ends[0], colours->unit, &low, error) ||
        !tof_quantity_parse(ends[1], colours->unit, &high, error))
        return FALSE;
    if (fmax(fabs(low), fabs(high)) > MAX_END)
        return tof_fail(error, TOF_ERROR_USAGE, "the ends must be within %.0f %s of zero", MAX_END,
                        colours->unit);
    set_scale(colours, (float)low, (float)high);
    return colours->has_scale ||
           tof_fail(error, TOF_ERROR_USAGE, "MIN must be below MAX; a bare number is in %s",
                    colours->unit);
}

gboolean tof_export_colours_init(TofExportColours *colours, const char *plane, const char *range,
                                 GError **error)
{
    *colours = (TofExportColours){plane};
    if (!g_str_equal(plane, "status"))
        colours->unit = is_amplitude(colours) ? "counts" : "mm";
    if (!range || parse_range(colours, range, error))
        return TRUE;
    g_prefix_error(error, "--range %s: ", range);
    return FALSE;
}

/* A frame with no valid pixel leaves the choice to the next, and uses no colour of the palette. */
static void choose_scale(TofExportColours *colours, const TofDepthFrame *frame, const float *values)
{
    TofAutoRange range = {0};

    if (is_amplitude(colours))
        range.high = frame->amplitude_full_scale;
    else
        tof_auto_range_follow(&range, frame, values);
    set_scale(colours, range.low, range.high);
}

gboolean tof_export_colours_write_png(TofExportColours *colours, TofOutput *output,
                                      const TofDepthFrame *frame, GError **error)
{
    g_autofree guint8 *rgb = g_malloc_n(tof_depth_frame_count_pixels(frame), 3);

    if (colours->unit) {
        const float *values = tof_export_plane_view(frame, colours->plane).pieces[0];

        if (!colours->has_scale)
            choose_scale(colours, frame, values);
        tof_paint_plane(frame, values, &colours->scale, rgb);
    } else {
        tof_paint_statuses(frame, rgb);
    }
    return tof_png_write(output, TOF_PNG_RGB8, frame->width, frame->height, rgb, error);
}
