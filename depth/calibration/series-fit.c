#include "series-fit.h"

#include <math.h>

#include "least-squares.h"

#define N_PROBES 1021 /* a prime, so that they do not line up in columns */
#define MIN_PROBES 100

/* Four samples of a square wave leave errors of multiples of 4 cycles to the range. Samples that
 * differ in their zero or their gain add 1 and 2. */
static const guint orders[] = {4, 8, 12, 16, 20, 2, 1};

typedef struct {
    double cause;
    float distance[N_PROBES];
} Look;

struct TofSeries {
    gsize n_pixels;
    GArray *looks;
};

/* The terms are the cause, and then a cosine and a sine for each of the first orders. */
typedef struct {
    const TofBand *band;
    double expected_slope;
    guint n_orders;
} Model;

TofSeries *tof_series_new(gsize n_pixels)
{
    TofSeries *series = g_new(TofSeries, 1);

    *series = (TofSeries){n_pixels, g_array_new(FALSE, FALSE, sizeof(Look))};
    return series;
}

void tof_series_free(TofSeries *series)
{
    g_array_unref(series->looks);
    g_free(series);
}

void tof_series_add(TofSeries *series, double cause, const float *distance)
{
    Look look = {cause};

    for (gsize i = 0; i < N_PROBES; i++)
        look.distance[i] = distance[i * series->n_pixels / N_PROBES];
    g_array_append_val(series->looks, look);
}

static const Look *get_look(const TofSeries *series, guint index)
{
    return &g_array_index(series->looks, Look, index);
}

double tof_series_get_span(const TofSeries *series)
{
    double least = INFINITY, greatest = -INFINITY;

    for (guint i = 0; i < series->looks->len; i++) {
        least = MIN(least, get_look(series, i)->cause);
        greatest = MAX(greatest, get_look(series, i)->cause);
    }
    return MAX(greatest - least, 0);
}

/* Fills in the terms, and returns how much farther the probe reads than expected from the first
 * look, which is too little to wrap round. */
static double observe(const TofSeries *series, const Model *model, guint index, guint probe,
                      double *terms)
{
    const Look *look = get_look(series, index), *first = get_look(series, 0);
    const double range = tof_band_get_range(model->band), mm = look->distance[probe];

    terms[0] = look->cause - first->cause;
    for (guint i = 0; i < model->n_orders; i++) {
        terms[1 + 2 * i] = cos(2 * G_PI * orders[i] * mm / range);
        terms[2 + 2 * i] = sin(2 * G_PI * orders[i] * mm / range);
    }
    return remainder(mm - tof_band_get_wiggle(model->band, mm) - first->distance[probe] -
                         model->expected_slope * terms[0],
                     range);
}

/* Taking each term's mean away leaves out whatever is constant for this pixel. */
static gboolean add_probe(const TofSeries *series, const Model *model, guint probe,
                          TofLeastSquares *problem)
{
    const guint n_looks = series->looks->len;
    double terms[TOF_MAX_TERMS] = {0}, means[TOF_MAX_TERMS] = {0};

    for (guint i = 0; i < n_looks; i++) {
        if (isnan(observe(series, model, i, probe, terms)))
            return FALSE;
        for (guint j = 0; j < problem->n_terms; j++)
            means[j] += terms[j] / n_looks;
    }
    for (guint i = 0; i < n_looks; i++) {
        double value = observe(series, model, i, probe, terms);

        for (guint j = 0; j < problem->n_terms; j++)
            terms[j] -= means[j];
        tof_least_squares_add(problem, terms, value);
    }
    return TRUE;
}

static gboolean fit(const TofSeries *series, const Model *model, double *unknowns)
{
    TofLeastSquares problem = {.n_terms = 1 + 2 * model->n_orders};
    guint n_probes = 0;

    for (guint probe = 0; probe < N_PROBES; probe++)
        n_probes += add_probe(series, model, probe, &problem);
    return n_probes >= MIN_PROBES && tof_least_squares_solve(&problem, unknowns);
}

gboolean tof_series_fit_wiggle(const TofSeries *series, double step_mm, TofBand *band)
{
    g_autoptr(TofBand) plain = tof_band_new(band->modulation_mhz);
    const double turns = tof_series_get_span(series) * step_mm / tof_band_get_range(band);
    Model model = {plain, step_mm};
    double unknowns[TOF_MAX_TERMS] = {0};
    TofWiggle wiggle = {0};

    /* Less than one cycle cannot be told from a wrong step. */
    while (model.n_orders < G_N_ELEMENTS(orders) && orders[model.n_orders] * turns >= 1)
        model.n_orders++;
    if (!fit(series, &model, unknowns))
        return FALSE;
    for (guint i = 0; i < model.n_orders; i++) {
        wiggle.cosine[orders[i] - 1] = unknowns[1 + 2 * i];
        wiggle.sine[orders[i] - 1] = unknowns[2 + 2 * i];
    }
    tof_band_set_wiggle(band, &wiggle);
    band->delay_step_mm = step_mm + unknowns[0];
    return TRUE;
}

double tof_series_fit_slope(const TofSeries *series, const TofBand *band)
{
    double unknowns[TOF_MAX_TERMS] = {0};

    return fit(series, &(Model){band}, unknowns) ? unknowns[0] : NAN;
}
