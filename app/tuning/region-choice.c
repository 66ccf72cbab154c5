#include "region-choice.h"

#include <math.h>

#include "errors.h"
#include "quantity.h"

static gboolean parse_numbers(const char *text, const char *separators, guint count, guint *numbers)
{
    g_auto(GStrv) parts = g_strsplit_set(text, separators, -1);
    guint64 number;

    if (g_strv_length(parts) != count)
        return FALSE;
    for (guint i = 0; i < count; i++) {
        if (!g_ascii_string_to_unsigned(g_strstrip(parts[i]), 10, 0, G_MAXINT, &number, NULL))
            return FALSE;
        numbers[i] = (guint)number;
    }
    return TRUE;
}

gboolean tof_region_choice_parse(TofRegionChoice *choice, const char *text, GError **error)
{
    g_autofree char *trimmed = g_strstrip(g_utf8_make_valid(text, -1));
    guint n[4];

    *choice = (TofRegionChoice){0};
    if (parse_numbers(trimmed, ",", 4, n))
        *choice = (TofRegionChoice){TOF_REGION_PLACED, {n[0], n[1], n[2], n[3]}};
    else if (parse_numbers(trimmed, "xX", 2, n))
        *choice = (TofRegionChoice){TOF_REGION_CENTRED, {0, 0, n[0], n[1]}};
    else if (g_str_has_suffix(trimmed, "%") &&
             tof_quantity_parse(trimmed, "%", &choice->percent, NULL))
        choice->kind = TOF_REGION_SHARE;

    if (tof_region_count_pixels(choice->region) > 0 ||
        (choice->percent > 0 && choice->percent <= 100))
        return TRUE;
    return tof_fail(error, TOF_ERROR_USAGE,
                    "\"%s\" is not a region; write X,Y,W,H in pixels, or for the middle of the "
                    "picture WxH or a share of each side such as 40%%",
                    trimmed);
}

static guint take_share(guint side, double percent)
{
    return (guint)fmax(round(side * percent / 100), 1);
}

gboolean tof_region_choice_place(const TofRegionChoice *choice, guint width, guint height,
                                 TofRegion *region, GError **error)
{
    *region = choice->region;
    if (choice->kind == TOF_REGION_WHOLE || choice->kind == TOF_REGION_SHARE) {
        double percent = choice->kind == TOF_REGION_SHARE ? choice->percent : 100;

        region->width = take_share(width, percent);
        region->height = take_share(height, percent);
    }
    if (choice->kind != TOF_REGION_PLACED) {
        region->x = (width - MIN(region->width, width)) / 2;
        region->y = (height - MIN(region->height, height)) / 2;
    }
    return tof_region_fits(*region, width, height) ||
           tof_fail(error, TOF_ERROR_USAGE,
                    "the region %u,%u,%u,%u does not lie within the picture, which is %ux%u",
                    region->x, region->y, region->width, region->height, width, height);
}
