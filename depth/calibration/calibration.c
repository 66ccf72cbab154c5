#include "calibration.h"

#include <math.h>

#include "phase.h"

/* Far less than the step between two clock dividers. */
#define SAME_FREQUENCY 0.002

static GPtrArray *new_bands(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)tof_band_unref);
}

TofCalibration *tof_calibration_new(void)
{
    TofCalibration *calibration = g_atomic_rc_box_new0(TofCalibration);

    calibration->bands = new_bands();
    return calibration;
}

TofCalibration *tof_calibration_copy(const TofCalibration *calibration)
{
    TofCalibration *copy = g_atomic_rc_box_new(TofCalibration);

    *copy = *calibration;
    g_ptr_array_ref(copy->bands);
    return copy;
}

TofCalibration *tof_calibration_ref(TofCalibration *calibration)
{
    return g_atomic_rc_box_acquire(calibration);
}

static void clear_calibration(gpointer calibration)
{
    g_ptr_array_unref(((TofCalibration *)calibration)->bands);
}

void tof_calibration_unref(TofCalibration *calibration)
{
    g_atomic_rc_box_release_full(calibration, clear_calibration);
}

/* Makes a new array, because the old one may be shared. */
void tof_calibration_put_band(TofCalibration *calibration, TofBand *band)
{
    const TofBand *replaced = tof_calibration_find_band(calibration, band->modulation_mhz);
    g_autoptr(GPtrArray) old = calibration->bands;

    calibration->bands = new_bands();
    for (guint i = 0; i < old->len; i++) {
        if (old->pdata[i] != replaced)
            g_ptr_array_add(calibration->bands, g_atomic_rc_box_acquire(old->pdata[i]));
    }
    g_ptr_array_add(calibration->bands, g_atomic_rc_box_acquire(band));
}

TofBand *tof_calibration_find_band(const TofCalibration *calibration, double modulation_mhz)
{
    for (guint i = 0; i < calibration->bands->len; i++) {
        TofBand *band = calibration->bands->pdata[i];

        if (fabs(band->modulation_mhz - modulation_mhz) <= SAME_FREQUENCY * modulation_mhz)
            return band;
    }
    return NULL;
}

double tof_calibration_get_offset(const TofCalibration *calibration, const TofBand *band,
                                  double celsius)
{
    double drift = calibration->drift_mm_per_kelvin * (celsius - band->celsius);

    return band->offset_mm + (isfinite(drift) ? drift : 0);
}

TofBand *tof_band_new(double modulation_mhz)
{
    TofBand *band = g_atomic_rc_box_new0(TofBand);

    band->modulation_mhz = modulation_mhz;
    band->celsius = NAN;
    return band;
}

static void clear_band(gpointer band)
{
    g_free(((TofBand *)band)->pixel_offsets_mm);
}

void tof_band_unref(TofBand *band)
{
    g_atomic_rc_box_release_full(band, clear_band);
}

/* Each entry holds the value in the middle of its share of the range. */
void tof_band_set_wiggle(TofBand *band, const TofWiggle *wiggle)
{
    band->wiggle = *wiggle;
    for (guint i = 0; i < TOF_WIGGLE_TABLE_SIZE; i++) {
        double phase = 2 * G_PI * (i + 0.5) / TOF_WIGGLE_TABLE_SIZE, sum = 0;

        for (guint n = 0; n < TOF_WIGGLE_ORDERS; n++)
            sum +=
                wiggle->cosine[n] * cos((n + 1) * phase) + wiggle->sine[n] * sin((n + 1) * phase);
        band->wiggle_table[i] = (float)sum;
    }
}

double tof_band_get_range(const TofBand *band)
{
    return band->modulation_mhz > 0 ? tof_phase_unambiguous_range(band->modulation_mhz * 1e6)
                                    : INFINITY;
}

double tof_band_get_wiggle(const TofBand *band, double measured_mm)
{
    double turns = measured_mm / tof_band_get_range(band);

    if (!isfinite(turns))
        return NAN;
    return band->wiggle_table[(guint)((turns - floor(turns)) * TOF_WIGGLE_TABLE_SIZE) %
                              TOF_WIGGLE_TABLE_SIZE];
}

double tof_band_get_peak_wiggle(const TofBand *band)
{
    float peak = 0;

    for (guint i = 0; i < TOF_WIGGLE_TABLE_SIZE; i++)
        peak = MAX(peak, fabsf(band->wiggle_table[i]));
    return peak;
}

double tof_band_get_pixel_spread(const TofBand *band)
{
    const gsize count = (gsize)band->width * band->height;
    double squares = 0;

    for (gsize i = 0; i < count; i++)
        squares += band->pixel_offsets_mm[i] * band->pixel_offsets_mm[i];
    return count > 0 ? sqrt(squares / count) : 0;
}
