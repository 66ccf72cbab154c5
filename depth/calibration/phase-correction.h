/* Takes a band's errors out of distances that came from a phase. */
#pragma once

#include "calibration.h"
#include "isa.h"

typedef struct {
    const TofBand *band;
    double offset_mm;              /* to take from every pixel */
    double added_mm;               /* what the distances hold beyond the measured phase; it stays */
    const float *pixel_offsets_mm; /* one for each distance */
    gsize n_pixels;
    float *distance; /* within the unambiguous range, before and after; NaN stays NaN */
} TofPhaseCorrectionJob;

/* Every instruction set gives the same bytes. */
void tof_correct_phase(TofIsa isa, const TofPhaseCorrectionJob *job);
