/* Fits to a series of looks at one still scene, between which one thing changes: the step of a
 * delay line, or the temperature. Each pixel is compared only with itself, so neither the scene nor
 * the offsets need be known. One thread at a time may use a series. */
#pragma once

#include "calibration.h"

typedef struct TofSeries TofSeries;

/* For pictures of that many pixels, of which it keeps an even sample. */
TofSeries *tof_series_new(gsize n_pixels);
void tof_series_free(TofSeries *series);

/* `cause` is the thing that changes. Distances are as measured, and NaN where invalid. */
void tof_series_add(TofSeries *series, double cause, const float *distance);

/* From the least cause to the greatest. */
double tof_series_get_span(const TofSeries *series);

/* For the steps of a delay line, each of about `step_mm`. Sets the band's wiggle and the step's
 * true length. Returns FALSE if too few pixels were valid throughout. */
gboolean tof_series_fit_wiggle(const TofSeries *series, double step_mm, TofBand *band);

/* Millimetres for each unit of the cause, with the band's wiggle taken out; NaN as above. */
double tof_series_fit_slope(const TofSeries *series, const TofBand *band);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofSeries, tof_series_free)
