#include "epc660-pixels.h"

#include <math.h>

#include "flaws.h"
#include "noise.h"
#include "scene.h"

#define COLUMNS TOF_EPC660_TWIN_COLUMNS
#define ROWS TOF_EPC660_TWIN_ROWS
#define N_PIXELS (COLUMNS * ROWS)

#define LIGHT_MM_PER_S 299792458e3

/* Amplitude per microsecond from a white surface that faces the camera at 1 m, and the gray level
 * of one under the room's own light. Neither light is part of the chip, so these are choices: about
 * those of a camera made for rooms. */
#define LSB_PER_US_AT_1M 11.5
#define AMBIENT_LSB_PER_US 12.0

/* Gray level for each LSB of amplitude: the ratio of the two sensitivities of table 5. */
#define GRAY_PER_AMPLITUDE (0.6 / 0.25)

/* The variance of a reading is a floor plus shot noise. Together they give the 25 mm of noise that
 * section 9.5 of the datasheet shows for an amplitude of 250 LSB at 12 MHz. */
#define READ_VARIANCE 12.25f
#define VARIANCE_PER_LSB 0.03f

/* A little beyond the converter's range, so that a brightening pixel overflows and then saturates.
 */
#define FULL_WELL_LSB 2200.0f

/* Two square waves correlate to a triangle, whose third and fifth harmonics are 1/9 and 1/25. The
 * light's slow edges leave this share of them. */
#define THIRD_HARMONIC (0.35 / 9)
#define FIFTH_HARMONIC (0.12 / 25)

/* Tables 5, 8 and 17: dark current while a row waits its turn, and the drift of each DLL stage. */
#define DARK_LSB_PER_ROW (10 * 0.052084f)
#define DLL_MM_PER_KELVIN 0.65

/* The pixels' offsets are table 5's, and the drift is that of pixel and driver in table 8. */
static const TofFlawRanges flaw_ranges = {200, 350, 18, 11.3 + 2.7, 8};

/* One exposure of one kind of row, as weights on what its pixels see. */
typedef struct {
    float cosine, sine;    /* of the phase that it samples */
    float wave;            /* the correlation, times the amplitude */
    float steady, ambient; /* the amplitude and the ambient level, where they add to gray */
    float charge;          /* the amplitude, where it fills the wells without adding to it */
} Weights;

struct TofEpc660Pixels {
    TofScene *scene;
    TofNoise *noise;
    TofFlaws *flaws;
    float noise_gain, dark_per_row;
    float series[3]; /* the correlation, in odd powers of a cosine */

    /* What each pixel sees, in LSB per microsecond and as a phase. Only the moving part is worked
     * out again, unless the frequency changes. */
    double led_hz;
    float amplitude[N_PIXELS], ambient[N_PIXELS], cosine[N_PIXELS], sine[N_PIXELS];
    GArray *moved; /* guint: the pixels that differ from the still scene */

    TofEpc660TwinShot shot;
    Weights weights[2];
};

/* The ESPROS standard-field lens, as a series in the distance from the centre of the 20 um grid. */
static void look(guint column, guint row, double ray[3])
{
    double x = (column - 159.5) * 0.02, y = (row - 119.5) * 0.02;
    double radius_mm = hypot(x, y), plain = radius_mm / 5.3132;
    double angle = plain + 0.0155 * pow(plain, 3) + 0.00072 * pow(plain, 5);

    ray[0] = sin(angle) * x / radius_mm;
    ray[1] = sin(angle) * y / radius_mm;
    ray[2] = cos(angle);
}

TofEpc660Pixels *tof_epc660_pixels_new(const TofVirtualOptions *options)
{
    TofEpc660Pixels *pixels = g_new0(TofEpc660Pixels, 1);
    double third = options->errors ? THIRD_HARMONIC : 0;
    double fifth = options->errors ? FIFTH_HARMONIC : 0;

    pixels->scene = tof_scene_new(options, COLUMNS, ROWS, look);
    pixels->noise = tof_noise_new(options->seed);
    pixels->flaws = tof_flaws_new(options, &flaw_ranges, (gsize)COLUMNS * ROWS);
    pixels->moved = g_array_new(FALSE, FALSE, sizeof(guint));
    pixels->noise_gain = options->noise ? 1 : 0;
    pixels->dark_per_row = options->errors ? DARK_LSB_PER_ROW : 0;

    /* cos 3x = 4 c^3 - 3 c, and cos 5x = 16 c^5 - 20 c^3 + 5 c. */
    pixels->series[0] = (float)(1 - 3 * third + 5 * fifth);
    pixels->series[1] = (float)(4 * third - 20 * fifth);
    pixels->series[2] = (float)(16 * fifth);
    return pixels;
}

void tof_epc660_pixels_free(TofEpc660Pixels *pixels)
{
    tof_scene_free(pixels->scene);
    tof_noise_free(pixels->noise);
    tof_flaws_free(pixels->flaws);
    g_array_unref(pixels->moved);
    g_free(pixels);
}

double tof_epc660_pixels_get_celsius(const TofEpc660Pixels *pixels, double seconds)
{
    return tof_flaws_get_celsius(pixels->flaws, seconds);
}

static double phase_of(double mm, double led_hz)
{
    return 2 * G_PI * led_hz * 2 * mm / LIGHT_MM_PER_S;
}

static void show(TofEpc660Pixels *pixels, guint i, TofSurface surface)
{
    double metres = surface.distance / 1000.0;
    double white = (surface.color[0] + surface.color[1] + surface.color[2]) / (3 * 255.0);
    float phase =
        (float)phase_of(surface.distance + pixels->flaws->pixel_offsets_mm[i], pixels->led_hz);

    pixels->amplitude[i] = (float)(LSB_PER_US_AT_1M * surface.brightness / (metres * metres));
    pixels->ambient[i] = (float)(AMBIENT_LSB_PER_US * white);
    pixels->cosine[i] = cosf(phase);
    pixels->sine[i] = sinf(phase);
}

static void update_view(TofEpc660Pixels *pixels, const TofEpc660TwinShot *shot)
{
    const TofSurface *still = tof_scene_get_still(pixels->scene);
    const GArray *patches = tof_scene_cast_moving(pixels->scene, shot->scene_seconds);

    if (pixels->led_hz != shot->led_hz) {
        pixels->led_hz = shot->led_hz;
        for (guint i = 0; i < N_PIXELS; i++)
            show(pixels, i, still[i]);
    }
    for (guint n = 0; n < pixels->moved->len; n++) {
        guint i = g_array_index(pixels->moved, guint, n);

        show(pixels, i, still[i]);
    }
    g_array_set_size(pixels->moved, patches->len);
    for (guint n = 0; n < patches->len; n++) {
        const TofScenePatch *patch = &g_array_index(patches, TofScenePatch, n);

        show(pixels, patch->pixel, patch->surface);
        g_array_index(pixels->moved, guint, n) = patch->pixel;
    }
}

/* What delays and flaws add to every distance. */
static double shift_mm(const TofEpc660Pixels *pixels, const TofEpc660TwinShot *shot)
{
    const TofFlaws *flaws = pixels->flaws;
    double warming =
        tof_flaws_get_celsius(flaws, shot->scene_seconds) - tof_flaws_get_celsius(flaws, 0);
    double dll_drift = flaws->drift_mm_per_kelvin != 0 ? DLL_MM_PER_KELVIN * shot->dll_stages : 0;

    return shot->delay_ns * 1e-9 * LIGHT_MM_PER_S / 2 + dll_drift * warming +
           tof_flaws_get_error_mm(flaws, shot->scene_seconds);
}

/* Each DCS samples a quarter period after the last (9.1). Steady light is on twice as long as
 * modulated light, and like ambient light it cancels in a DCS. */
static Weights weigh(const TofEpc660Pixels *pixels, const TofEpc660TwinShot *shot, guint parity)
{
    double phase = shot->dcs[parity] * G_PI / 2 - phase_of(shift_mm(pixels, shot), shot->led_hz);
    double us = shot->integration_us[parity], gray_us = us * shot->gray_gain;
    double light = shot->light == TOF_EPC660_TWIN_STEADY ? 2 : shot->light != TOF_EPC660_TWIN_DARK;

    if (shot->grayscale)
        return (Weights){.steady = (float)(gray_us * light * GRAY_PER_AMPLITUDE),
                         .ambient = (float)gray_us};
    return (Weights){
        .cosine = (float)cos(phase),
        .sine = (float)sin(phase),
        .wave = shot->light == TOF_EPC660_TWIN_MODULATED ? (float)us : 0,
        .charge = (float)(us * light),
    };
}

void tof_epc660_pixels_expose(TofEpc660Pixels *pixels, const TofEpc660TwinShot *shot)
{
    update_view(pixels, shot);
    pixels->shot = *shot;
    for (guint parity = 0; parity < 2; parity++)
        pixels->weights[parity] = weigh(pixels, shot, parity);
}

/* Adds a row's signal, and all the charge that came with it. */
static void collect(const TofEpc660Pixels *pixels, guint row, float *restrict signal,
                    float *restrict charge)
{
    const Weights weights = pixels->weights[row % 2];
    const float first = pixels->series[0], third = pixels->series[1], fifth = pixels->series[2];
    const gsize start = (gsize)row * COLUMNS + pixels->shot.first_column;
    const gsize count = pixels->shot.n_columns;

    for (gsize column = 0, i = start; column < count; column++, i++) {
        float c = pixels->cosine[i] * weights.cosine + pixels->sine[i] * weights.sine;
        float wave = c * (first + c * c * (third + c * c * fifth));
        float gray = weights.steady * pixels->amplitude[i] + weights.ambient * pixels->ambient[i];

        signal[column] += gray + weights.wave * pixels->amplitude[i] * wave;
        charge[column] += gray + weights.charge * pixels->amplitude[i];
    }
}

static void halve(float *values, gsize count, gboolean bins)
{
    for (gsize i = 0; i < count; i++)
        values[i] = values[2 * i] + (bins ? values[2 * i + 1] : 0);
}

guint tof_epc660_pixels_read_row(const TofEpc660Pixels *pixels, guint row, guint16 *readings)
{
    const TofEpc660TwinShot *shot = &pixels->shot;
    const guint count = shot->halves_columns ? shot->n_columns / 2 : shot->n_columns;
    float signal[COLUMNS] = {0}, charge[COLUMNS] = {0};

    collect(pixels, row, signal, charge);
    if (shot->bins_rows)
        collect(pixels, row + 1, signal, charge);
    if (shot->halves_columns) {
        halve(signal, count, shot->bins_columns);
        halve(charge, count, shot->bins_columns);
    }

    const float *noise = tof_noise_run(pixels->noise, shot->frame_number * ROWS + row);
    const float noise_gain = pixels->noise_gain;
    const float zero = 2048.5f + pixels->dark_per_row * fabsf((float)row - 119.5f);
    const float lowest = shot->single_ended ? 2048 : 0;
    const float full_well = shot->detects_saturation ? FULL_WELL_LSB : INFINITY;

    for (gsize i = 0; i < count; i++) {
        float deviation = noise_gain * sqrtf(READ_VARIANCE + VARIANCE_PER_LSB * charge[i]);
        float level = zero + signal[i] + noise[i] * deviation;

        level = MAX(level, lowest);
        level = MIN(level, 4095.0f);
        readings[i] = (guint16)((int)level + (charge[i] > full_well) * TOF_EPC660_TWIN_SATURATED);
    }
    return count;
}
