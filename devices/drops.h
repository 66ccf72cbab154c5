/* Frames that were lost, counted under the stage that lost them. */
#pragma once

#include <glib.h>

typedef struct {
    guint64 bridge;   /* never reached the host */
    guint64 decoder;  /* arrived damaged */
    guint64 recorder; /* the disk fell behind */
    guint64 workers;  /* were recorded, but the processor fell behind and they were not shown */
    guint64 unknown;  /* were already missing from a recording that was recovered or copied */
} TofDrops;

/* The frames that a recording lacks. */
static inline guint64 tof_drops_count_unrecorded(const TofDrops *drops)
{
    return drops->bridge + drops->decoder + drops->recorder + drops->unknown;
}
