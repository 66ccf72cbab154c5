/* A rectangle of pixels. A plain value. */
#pragma once

#include <glib.h>

typedef struct {
    guint x, y; /* of its top left pixel */
    guint width, height;
} TofRegion;

static inline gsize tof_region_count_pixels(TofRegion region)
{
    return (gsize)region.width * region.height;
}

/* Whether it has pixels, and all of them lie in an image of that size. */
static inline gboolean tof_region_fits(TofRegion region, guint width, guint height)
{
    return tof_region_count_pixels(region) > 0 && (guint64)region.x + region.width <= width &&
           (guint64)region.y + region.height <= height;
}
