/* What sets one unit apart from the ideal, drawn from its seed, and how it warms up. Without
 * errors=on a unit still warms up, but its distances stay true. */
#pragma once

#include "virtual-options.h"

/* What is usual for a model. */
typedef struct {
    double min_offset_mm, max_offset_mm; /* of the whole picture; the sign is drawn too */
    double pixel_deviation_mm;           /* of each pixel's own offset */
    double drift_mm_per_kelvin;          /* a unit has this within a fifth */
    double rise_kelvin;                  /* from power-on to fully warm, likewise */
} TofFlawRanges;

typedef struct {
    double offset_mm;
    float *pixel_offsets_mm;
    double drift_mm_per_kelvin;
    double rise_kelvin;
} TofFlaws;

TofFlaws *tof_flaws_new(const TofVirtualOptions *options, const TofFlawRanges *ranges,
                        gsize n_pixels);
void tof_flaws_free(TofFlaws *flaws);

/* Both after the camera has been exposing for that long in all. */
double tof_flaws_get_celsius(const TofFlaws *flaws, double seconds);

/* The error that all pixels share: the offset and the drift. */
double tof_flaws_get_error_mm(const TofFlaws *flaws, double seconds);
