/* The light, the lens and the pixel field of the virtual epc660. */
#pragma once

#include "virtual-options.h"

#define TOF_EPC660_TWIN_COLUMNS 320
#define TOF_EPC660_TWIN_ROWS 240

/* A reading is 12 bits of offset binary, with this bit set where the pixel saturated. */
#define TOF_EPC660_TWIN_SATURATED 0x1000

typedef struct TofEpc660Pixels TofEpc660Pixels;

typedef enum {
    TOF_EPC660_TWIN_DARK,
    TOF_EPC660_TWIN_STEADY,
    TOF_EPC660_TWIN_MODULATED,
} TofEpc660TwinLight;

/* What a frame's integration is like. Where there are two, they are for even and odd rows. */
typedef struct {
    guint dcs[2]; /* 0 to 3 */
    double integration_us[2];
    double led_hz;
    double delay_ns; /* of the light behind the demodulation, beyond the usual */
    guint dll_stages;
    TofEpc660TwinLight light;

    gboolean grayscale;
    double gray_gain;
    gboolean single_ended;
    gboolean detects_saturation;

    guint first_column, n_columns; /* those of the field, before any reduction */
    gboolean halves_columns, bins_columns, bins_rows;

    double scene_seconds;
    guint64 frame_number; /* chooses the noise */
} TofEpc660TwinShot;

TofEpc660Pixels *tof_epc660_pixels_new(const TofVirtualOptions *options);
void tof_epc660_pixels_free(TofEpc660Pixels *pixels);

/* Of the die, after it has been exposing for that long in all. */
double tof_epc660_pixels_get_celsius(const TofEpc660Pixels *pixels, double seconds);

void tof_epc660_pixels_expose(TofEpc660Pixels *pixels, const TofEpc660TwinShot *shot);

/* Converts one row of the last exposure, counted from 0, and returns how many readings it gave. */
guint tof_epc660_pixels_read_row(const TofEpc660Pixels *pixels, guint row, guint16 *readings);
