/* Distance and amplitude from differential correlation samples (epc660 datasheet, 9.2). */
#pragma once

#include "isa.h"

/* A sample is 12-bit offset binary, and either end of that range is an overflow. Larger values
 * are codes, the same that the ESPROS evaluation kit sends. */
#define TOF_DCS_ZERO 2048
#define TOF_DCS_MAX 4095
#define TOF_DCS_SATURATED 65400
#define TOF_DCS_OVERFLOW 65500

/* The amplitude given to a saturated or overflowed pixel, whose true one is unknown. */
#define TOF_DCS_FULL_AMPLITUDE 2048

typedef struct {
    const guint16 *dcs[4];
    gsize n_pixels;
    double modulation_hz;
    double offset_mm; /* added before the distance is wrapped into the unambiguous range */
    float min_amplitude;

    float *distance; /* mm, from 0 up to the unambiguous range; NaN where invalid */
    float *amplitude;
    guint8 *status; /* TofPixelStatus */
} TofPhaseJob;

/* Formulas [2] and [5]. Every instruction set gives the same bytes. */
void tof_phase_from_4dcs(TofIsa isa, const TofPhaseJob *job);

/* Formula [3], from the first two samples alone. A pixel's own offset then does not cancel. */
void tof_phase_from_2dcs(TofIsa isa, const TofPhaseJob *job);

/* Formula [4], in mm. */
double tof_phase_unambiguous_range(double modulation_hz);
