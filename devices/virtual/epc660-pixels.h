/* The light, the lens and the pixel field of the virtual epc660. */
#pragma once

#include "virtual-options.h"

#define TOF_EPC660_TWIN_COLUMNS 320
#define TOF_EPC660_TWIN_ROWS 240

/* A reading is 12 bits of offset binary, with this bit set where the pixel saturated. */
#define TOF_EPC660_TWIN_SATURATED 0x1000

typedef struct TofEpc660Pixels TofEpc660Pixels;

typedef struct {
    guint dcs; /* 0 to 3 */
    double led_hz;
    double integration_us;
    gboolean lit;
    double scene_seconds;
    guint64 frame_number; /* chooses the noise */
} TofEpc660Shot;

TofEpc660Pixels *tof_epc660_pixels_new(const TofVirtualOptions *options);
void tof_epc660_pixels_free(TofEpc660Pixels *pixels);

/* The readings of the whole field in picture order, until the next call. */
const guint16 *tof_epc660_pixels_expose(TofEpc660Pixels *pixels, const TofEpc660Shot *shot);
