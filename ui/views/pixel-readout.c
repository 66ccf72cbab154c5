#include "pixel-readout.h"

#include <glib/gi18n.h>

#include "status-legend.h"
#include "widget-utils.h"

#define SEPARATOR "  ·  "

static char *describe_pixel(const TofDepthFrame *frame, TofPixel at)
{
    gsize pixel = (gsize)at.y * frame->width + at.x;
    const float *point = &frame->cloud[3 * pixel];
    GString *text = g_string_new(NULL);

    g_string_append_printf(text, _("Pixel %d, %d"), at.x, at.y);
    g_string_append(text, SEPARATOR);
    if (frame->status[pixel] == TOF_PIXEL_VALID) {
        g_string_append_printf(text, _("distance %.0f mm"), frame->distance[pixel]);
        g_string_append(text, SEPARATOR);
        g_string_append_printf(text, _("x %.0f  y %.0f  z %.0f mm"), 1000 * point[0],
                               1000 * point[1], frame->depth[pixel]);
    } else {
        g_string_append(text, tof_pixel_status_title(frame->status[pixel]));
    }
    if (frame->amplitude_full_scale > 0) {
        g_string_append(text, SEPARATOR);
        g_string_append_printf(text, _("amplitude %.0f"), frame->amplitude[pixel]);
    }
    return g_string_free(text, FALSE);
}

void tof_pixel_readout_show(GtkLabel *label, const TofDepthFrame *frame, const TofImageMarks *marks,
                            TofTool tool)
{
    static const char *const hints[] = {
        [TOF_TOOL_MOVE] = N_("Point at an image for its values · scroll to zoom · drag to pan"),
        [TOF_TOOL_REGION] = N_("Point at an image for its values · drag a region to measure · "
                               "scroll to zoom · right-drag to pan"),
        [TOF_TOOL_LINE] = N_("Point at an image for its values · drag a line to plot · "
                             "scroll to zoom · right-drag to pan"),
    };
    gboolean has_pixel = frame && marks->has_cursor;
    g_autofree char *values = has_pixel ? describe_pixel(frame, marks->cursor) : NULL;

    tof_label_update(label, "%s", has_pixel ? values : _(hints[tool]));
    tof_set_css_class(label, "dim-label", !has_pixel);
}
