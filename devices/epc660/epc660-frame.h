/* What an epc660 raw frame holds, and how it becomes distance. Pure functions.
 *
 * Its planes are "dcs0" to "dcs3", or the first two of them, or "gray". Those of further
 * integration times follow, ending in "_t2" and "_t3". The last may be "ambient". */
#pragma once

#include "epc660-modes.h"
#include "exposures.h"

typedef struct {
    guint n_times;
    guint n_planes; /* for each time: 4 or 2 DCS, or 1 of grayscale */
    gboolean has_ambient;
} TofEpc660Contents;

/* For a mode with those values of integration_time_3 and ambient_time. */
TofEpc660Contents tof_epc660_list_contents(const TofEpc660Mode *mode, double third_us,
                                           double ambient_us);

/* The planes are yet to be filled in. */
TofRawFrame *tof_epc660_frame_new(TofPool *pool, const TofEpc660Contents *contents,
                                  const TofLens *lens);

gboolean tof_epc660_check_frame(const TofRawFrame *frame, GError **error);
TofMeasured tof_epc660_measure(TofDepthFrame *frame);
