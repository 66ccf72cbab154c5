#include "epc660-quality.h"

#include <math.h>
#include <stdlib.h>

#include "epc660-clocks.h"
#include "epc660-registers.h"
#include "phase.h"

/* Table 5, in nW/mm^2 for each LSB at the reference time. */
#define TOF_SENSITIVITY 0.60
#define GRAY_SENSITIVITY 0.25
#define REFERENCE_US 100

#define GRID_COLUMNS 32
#define GRID_ROWS 24
#define N_SAMPLES (GRID_COLUMNS * GRID_ROWS)

/* The band that the note under table 21 recommends. A change aims well inside it, and is made only
 * if it is large, so that noise does not keep the time moving. */
#define BAND_BOTTOM 200
#define BAND_TOP 1500
#define AIM_BOTTOM 300
#define AIM_TOP 1300
#define LEAST_CHANGE 1.1
#define GREATEST_RISE 8
#define FALL_WHEN_CLIPPED 0.35

double tof_epc660_modulated_irradiance(double amplitude, double integration_us)
{
    return TOF_SENSITIVITY * REFERENCE_US / integration_us * amplitude;
}

double tof_epc660_ambient_irradiance(double gray_level, double integration_us)
{
    return GRAY_SENSITIVITY * REFERENCE_US / integration_us * gray_level;
}

double tof_epc660_amr(double ambient_irradiance, double modulated_irradiance)
{
    return 20 * log10(ambient_irradiance / modulated_irradiance);
}

TofEpc660SignalClass tof_epc660_classify_amplitude(double amplitude)
{
    return amplitude < 25      ? TOF_EPC660_SIGNAL_WEAK
           : amplitude < 100   ? TOF_EPC660_SIGNAL_USEFUL
           : amplitude <= 2000 ? TOF_EPC660_SIGNAL_GOOD
                               : TOF_EPC660_SIGNAL_OVEREXPOSED;
}

TofEpc660AmrClass tof_epc660_classify_amr(double amr)
{
    return amr < 60   ? TOF_EPC660_AMR_EXCELLENT
           : amr < 70 ? TOF_EPC660_AMR_SUFFICIENT
                      : TOF_EPC660_AMR_WEAK;
}

/* No sample is further from zero than the amplitude, so step 3 covers step 2. An AMR of NaN passes
 * step 4. */
TofEpc660Verdict tof_epc660_judge(TofPixelStatus status, double amplitude, double amr)
{
    double percent = 100 * amplitude / TOF_DCS_FULL_AMPLITUDE;

    if (status == TOF_PIXEL_SATURATED)
        return TOF_EPC660_SATURATED;
    if (status == TOF_PIXEL_OVERFLOW || percent > 99)
        return TOF_EPC660_TOO_BRIGHT;
    if (percent < 1)
        return TOF_EPC660_NO_OBJECT;
    if (amr > 70)
        return TOF_EPC660_TOO_MUCH_AMBIENT;
    return percent < 5 || amr >= 60 ? TOF_EPC660_MARGINAL : TOF_EPC660_OBJECT_DETECTED;
}

static void sample_plane(const TofPlane *plane, guint unread_rows, guint16 samples[N_SAMPLES])
{
    const gsize read_rows = plane->height - unread_rows;

    for (gsize y = 0; y < GRID_ROWS; y++) {
        gsize row = (2 * y + 1) * read_rows / GRID_ROWS / 2;

        row += row >= read_rows / 2 ? unread_rows : 0;
        for (gsize x = 0; x < GRID_COLUMNS; x++)
            *samples++ =
                plane->samples[row * plane->width + (2 * x + 1) * plane->width / GRID_COLUMNS / 2];
    }
}

typedef struct {
    float amplitude[N_SAMPLES];
    guint8 status[N_SAMPLES];
} Grid;

static void measure_grid(const TofPlane *planes, guint n_planes, guint unread_rows, Grid *grid)
{
    guint16 samples[TOF_EPC660_N_DCS][N_SAMPLES];
    float unused[N_SAMPLES];
    const TofGrayJob gray = {
        samples[0], samples[0], 1, N_SAMPLES, {unused, grid->amplitude, grid->status}};
    const TofPhaseJob phase = {
        .dcs = {samples[0], samples[1], samples[2], samples[3]},
        .n_pixels = N_SAMPLES,
        .modulation_hz = 1,
        .distance = unused,
        .amplitude = grid->amplitude,
        .status = grid->status,
    };

    for (guint i = 0; i < n_planes; i++)
        sample_plane(&planes[i], unread_rows, samples[i]);
    if (n_planes == 1)
        tof_exposure_from_gray(tof_isa_best(), &gray);
    else
        (n_planes == 2 ? tof_phase_from_2dcs : tof_phase_from_4dcs)(tof_isa_best(), &phase);
}

static int compare_floats(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

/* Less than one LSB of either light counts as one, which keeps the ratio finite. */
static void find_amrs(const Grid *lit, const Grid *ambient, const TofConfiguration *configuration,
                      float amrs[N_SAMPLES])
{
    const double ambient_us = GET("ambient_time"), lit_us = GET("integration_time");

    for (guint i = 0; i < N_SAMPLES; i++)
        amrs[i] = (float)tof_epc660_amr(
            tof_epc660_ambient_irradiance(MAX(ambient->amplitude[i], 1), ambient_us),
            tof_epc660_modulated_irradiance(MAX(lit->amplitude[i], 1), lit_us));
}

static TofEpc660Verdict find_commonest_verdict(const Grid *grid, const float *amrs)
{
    guint counts[TOF_EPC660_N_VERDICTS] = {0};
    TofEpc660Verdict commonest = TOF_EPC660_SATURATED;

    for (guint i = 0; i < N_SAMPLES; i++) {
        TofEpc660Verdict verdict =
            tof_epc660_judge(grid->status[i], grid->amplitude[i], amrs ? amrs[i] : NAN);

        if (++counts[verdict] > counts[commonest])
            commonest = verdict;
    }
    return commonest;
}

TofEpc660Survey tof_epc660_survey(const TofRawFrame *frame, const TofEpc660Contents *contents,
                                  const TofConfiguration *configuration)
{
    const guint unread_rows = (guint)GET("unread_rows");
    TofEpc660Survey survey = {.amr = NAN};
    float amrs[N_SAMPLES];
    Grid lit, ambient;

    measure_grid(frame->planes, contents->n_planes, unread_rows, &lit);
    if (contents->has_ambient) {
        measure_grid(&frame->planes[frame->n_planes - 1], 1, unread_rows, &ambient);
        find_amrs(&lit, &ambient, configuration, amrs);
    }
    survey.verdict = find_commonest_verdict(&lit, contents->has_ambient ? amrs : NULL);
    if (contents->has_ambient) {
        qsort(amrs, N_SAMPLES, sizeof *amrs, compare_floats);
        survey.amr = amrs[N_SAMPLES / 2];
    }

    qsort(lit.amplitude, N_SAMPLES, sizeof *lit.amplitude, compare_floats);
    survey.dim = lit.amplitude[N_SAMPLES * 5 / 100];
    survey.typical = lit.amplitude[N_SAMPLES / 2];
    survey.bright = lit.amplitude[N_SAMPLES * 95 / 100];
    return survey;
}

void tof_epc660_clear_rating(TofConfiguration *configuration)
{
    static const char *const names[] = {"typical_amplitude", "signal_quality", "amr", "amr_quality",
                                        "quality_verdict"};

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        PUT(names[i], tof_configuration_field(configuration, names[i])->default_value);
}

void tof_epc660_put_rating(TofConfiguration *configuration, const TofEpc660Survey *survey)
{
    tof_epc660_clear_rating(configuration);
    PUT("typical_amplitude", round(survey->typical));
    PUT("signal_quality", tof_epc660_classify_amplitude(survey->typical));
    PUT("quality_verdict", survey->verdict);
    if (!isnan(survey->amr)) {
        PUT("amr", round(10 * survey->amr) / 10);
        PUT("amr_quality", tof_epc660_classify_amr(survey->amr));
    }
}

/* Where a scene spans more than the band, the bright end wins: a clipped pixel has no distance at
 * all, while a dim one has a noisy one. */
static double find_factor(const TofEpc660Survey *survey)
{
    if (survey->bright >= TOF_DCS_FULL_AMPLITUDE - 1)
        return FALL_WHEN_CLIPPED;
    if (survey->bright > BAND_TOP)
        return AIM_TOP / survey->bright;
    if (survey->dim >= BAND_BOTTOM)
        return 1;

    double rise = fmin(AIM_TOP / MAX(survey->bright, 1), AIM_BOTTOM / MAX(survey->dim, 1));

    return rise < LEAST_CHANGE ? 1 : MIN(rise, GREATEST_RISE);
}

double tof_epc660_advise_time(const TofConfiguration *configuration, const TofEpc660Survey *survey)
{
    const double present = GET("integration_time");
    const double us = fmin(present * find_factor(survey), GET("auto_integration_limit"));
    TofConfiguration next = *configuration;

    /* In the HDR modes the other time decides how fine the steps are. */
    tof_epc660_put_time(&next, us);
    tof_epc660_derive_clocks(&next);
    return us == present || tof_configuration_get_named(&next, "integration_time") == present ? 0
                                                                                              : us;
}
