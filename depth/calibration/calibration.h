/* What is known of one unit's errors and lens.
 *
 * Whoever makes a calibration fills it in before sharing it. After that it never changes and any
 * thread may read it. */
#pragma once

#include "lens.h"

#define TOF_MAX_BANDS 32
#define TOF_UNIT_NAME_SIZE 64

#define TOF_WIGGLE_ORDERS 20
#define TOF_WIGGLE_TABLE_SIZE 4096

/* Pixel offsets are whole multiples of this, and at most 32767 of them. */
#define TOF_PIXEL_OFFSET_STEP_MM 0.125f

/* The error that repeats with the measured phase, as a Fourier series in mm. Index n is the term
 * with n + 1 cycles to the unambiguous range. */
typedef struct {
    double cosine[TOF_WIGGLE_ORDERS], sine[TOF_WIGGLE_ORDERS];
} TofWiggle;

/* The errors at one modulation frequency. Each is what the camera reads too far, along the ray. */
typedef struct {
    double modulation_mhz; /* 0 for a camera that works out distance by itself */
    double celsius;        /* at which the offset holds; NaN if unknown */
    double offset_mm;
    double delay_step_mm; /* of the delay line, as the sweep found it; 0 if there was no sweep */

    TofWiggle wiggle;
    float wiggle_table[TOF_WIGGLE_TABLE_SIZE];

    /* For the whole sensor, on top of `offset_mm`. NULL, with a size of 0, if there are none. */
    float *pixel_offsets_mm;
    guint width, height;
} TofBand;

typedef struct {
    char model[TOF_UNIT_NAME_SIZE], serial[TOF_UNIT_NAME_SIZE]; /* "" if unknown */

    GPtrArray *bands; /* TofBand; copies share the array */
    double drift_mm_per_kelvin;
    gboolean drift_is_measured; /* else it is the datasheet's */

    /* Both are of the whole sensor, and have a width of 0 if there is none. The second is the one
     * that the first took the place of, so that a replay can go back to it. */
    TofLens lens, camera_lens;

    gboolean is_lens_only; /* it leaves a recording's own corrections in force */
    gboolean is_lost;      /* it stands for one that a recording has lost, and allows no distance */
} TofCalibration;

/* One that changes nothing. */
TofCalibration *tof_calibration_new(void);

/* The copy's own members may be changed, but not its bands. */
TofCalibration *tof_calibration_copy(const TofCalibration *calibration);

TofCalibration *tof_calibration_ref(TofCalibration *calibration);
void tof_calibration_unref(TofCalibration *calibration);

/* Shares the band, which takes the place of any at its frequency. */
void tof_calibration_put_band(TofCalibration *calibration, TofBand *band);

/* Returns NULL if there is none at that frequency. */
TofBand *tof_calibration_find_band(const TofCalibration *calibration, double modulation_mhz);

/* What the band's offset has become at that temperature, which may be NaN. */
double tof_calibration_get_offset(const TofCalibration *calibration, const TofBand *band,
                                  double celsius);

TofBand *tof_band_new(double modulation_mhz);
void tof_band_unref(TofBand *band);
void tof_band_set_wiggle(TofBand *band, const TofWiggle *wiggle);

/* The unambiguous range, which is infinite for a frequency of 0. */
double tof_band_get_range(const TofBand *band);

/* At a distance as it was measured. */
double tof_band_get_wiggle(const TofBand *band, double measured_mm);

/* The greatest wiggle, and the root mean square of the pixel offsets. */
double tof_band_get_peak_wiggle(const TofBand *band);
double tof_band_get_pixel_spread(const TofBand *band);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofCalibration, tof_calibration_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofBand, tof_band_unref)
