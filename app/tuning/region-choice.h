/* A region as people give it, before the picture's size is known. A plain value, whose zeros stand
 * for the whole picture. */
#pragma once

#include "quality/region.h"

typedef enum {
    TOF_REGION_WHOLE,
    TOF_REGION_PLACED,  /* "X,Y,W,H" */
    TOF_REGION_CENTRED, /* "WxH" */
    TOF_REGION_SHARE,   /* "40%" of each side, centred */
} TofRegionKind;

typedef struct {
    TofRegionKind kind;
    TofRegion region;
    double percent;
} TofRegionChoice;

/* Both fail with TOF_ERROR_USAGE. */
gboolean tof_region_choice_parse(TofRegionChoice *choice, const char *text, GError **error);
gboolean tof_region_choice_place(const TofRegionChoice *choice, guint width, guint height,
                                 TofRegion *region, GError **error);
