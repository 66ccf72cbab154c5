/* The lasers, the lens, the sensor and the image processing of the virtual CDM-GCGC1ZA. */
#pragma once

#include "flaws.h"

#define TOF_GC1ZA_TWIN_COLUMNS 320
#define TOF_GC1ZA_TWIN_ROWS 240

typedef struct TofGc1zaPixels TofGc1zaPixels;

typedef struct {
    guint left, top, width, height; /* in blocks, of which there are 20 by 15 */
} TofGc1zaWindow;

typedef struct {
    double scene_seconds;
    guint64 frame_number; /* chooses the noise */

    float emission;
    float near_mm, far_mm;
    float far_limit_mm; /* this depth and beyond is sent as 0xFFFF */
    float error_mm;     /* the unit's own, along the ray */
    float slope, offset_mm;
    guint16 missing_code;
    guint edge_removal, coring;
    gboolean smoothing, sends_z, with_background;

    float color_exposure; /* 1 fills the range with the scene's white, under the factory's gains */
    float gains[3];
} TofGc1zaShot;

TofGc1zaPixels *tof_gc1za_pixels_new(const TofVirtualOptions *options, const TofFlaws *flaws);
void tof_gc1za_pixels_free(TofGc1zaPixels *pixels);

/* The 12-bit mean of the window's brightest block: for each unit of emission, and for an exposure
 * of 1. The meters see only the still part of the scene. */
double tof_gc1za_pixels_meter_ir(const TofGc1zaPixels *pixels, TofGc1zaWindow window);
double tof_gc1za_pixels_meter_color(const TofGc1zaPixels *pixels, TofGc1zaWindow window,
                                    const float gains[3]);

/* Each gives lines of 640 words, until the next call: 240 with the depth and then the IR of each
 * pixel, or 480 of the Bayer mosaic. */
const guint16 *tof_gc1za_pixels_expose_depth(TofGc1zaPixels *pixels, const TofGc1zaShot *shot);
const guint16 *tof_gc1za_pixels_expose_bayer(TofGc1zaPixels *pixels, const TofGc1zaShot *shot);
