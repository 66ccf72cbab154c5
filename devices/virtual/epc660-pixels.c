#include "epc660-pixels.h"

#include <math.h>

#include "noise.h"
#include "scene.h"

#define COLUMNS TOF_EPC660_TWIN_COLUMNS
#define ROWS TOF_EPC660_TWIN_ROWS
#define N_PIXELS (COLUMNS * ROWS)

#define LIGHT_MM_PER_S 299792458e3

/* Amplitude per microsecond from a white surface that faces the camera at 1 m. The illumination is
 * not part of the chip, so this is a choice: about that of a camera made for rooms. */
#define LSB_PER_US_AT_1M 11.5

/* The variance of a reading is a floor plus shot noise. Together they give the 25 mm of noise that
 * section 9.5 of the datasheet shows for an amplitude of 250 LSB at 12 MHz. */
#define READ_VARIANCE 12.25f
#define VARIANCE_PER_LSB 0.03f

/* A little beyond the converter's range, so that a brightening pixel overflows and then saturates.
 */
#define FULL_WELL_LSB 2200.0f

/* In LSB per microsecond of integration. */
typedef struct {
    float amplitude, in_phase, quadrature;
} Echo;

struct TofEpc660Pixels {
    TofScene *scene;
    TofNoise *noise;
    float noise_gain;

    /* The echoes of the still scene, worked out again when the frequency changes. */
    double led_hz;
    float amplitude[N_PIXELS], in_phase[N_PIXELS], quadrature[N_PIXELS];

    guint16 readings[N_PIXELS];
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

    pixels->scene = tof_scene_new(options, COLUMNS, ROWS, look);
    pixels->noise = tof_noise_new(options->seed);
    pixels->noise_gain = options->noise ? 1 : 0;
    return pixels;
}

void tof_epc660_pixels_free(TofEpc660Pixels *pixels)
{
    tof_scene_free(pixels->scene);
    tof_noise_free(pixels->noise);
    g_free(pixels);
}

static Echo echo_from(TofSurface surface, double led_hz)
{
    double metres = surface.distance / 1000.0;
    float amplitude = (float)(LSB_PER_US_AT_1M * surface.brightness / (metres * metres));
    float phase = (float)(2 * G_PI * led_hz * 2 * surface.distance / LIGHT_MM_PER_S);

    return (Echo){amplitude, amplitude * cosf(phase), amplitude * sinf(phase)};
}

static void tune(TofEpc660Pixels *pixels, double led_hz)
{
    const TofSurface *still = tof_scene_get_still(pixels->scene);

    for (guint i = 0; i < N_PIXELS; i++) {
        Echo echo = echo_from(still[i], led_hz);

        pixels->amplitude[i] = echo.amplitude;
        pixels->in_phase[i] = echo.in_phase;
        pixels->quadrature[i] = echo.quadrature;
    }
    pixels->led_hz = led_hz;
}

static inline guint16 convert(float signal, float amplitude, float noise)
{
    float level = 2048.5f + signal + noise * sqrtf(READ_VARIANCE + VARIANCE_PER_LSB * amplitude);

    level = MAX(level, 0.0f);
    level = MIN(level, 4095.0f);
    return (guint16)((int)level + (amplitude > FULL_WELL_LSB) * TOF_EPC660_TWIN_SATURATED);
}

static const float *noise_of_row(const TofEpc660Pixels *pixels, const TofEpc660Shot *shot,
                                 guint row)
{
    return tof_noise_run(pixels->noise, shot->frame_number * ROWS + row);
}

const guint16 *tof_epc660_pixels_expose(TofEpc660Pixels *pixels, const TofEpc660Shot *shot)
{
    if (pixels->led_hz != shot->led_hz)
        tune(pixels, shot->led_hz);

    /* Each DCS samples a quarter period after the last, so 2 and 3 mirror 0 and 1 (9.1). */
    const float *wave = shot->dcs % 2 ? pixels->quadrature : pixels->in_phase;
    const float time = shot->lit ? (float)shot->integration_us : 0;
    const float gain = shot->dcs < 2 ? time : -time;
    const float noise_gain = pixels->noise_gain;

    for (gsize row = 0; row < ROWS; row++) {
        const float *noise = noise_of_row(pixels, shot, row);

        for (gsize column = 0, i = row * COLUMNS; column < COLUMNS; column++, i++)
            pixels->readings[i] =
                convert(gain * wave[i], time * pixels->amplitude[i], noise_gain * noise[column]);
    }

    const GArray *patches = tof_scene_cast_moving(pixels->scene, shot->scene_seconds);

    for (guint n = 0; n < patches->len; n++) {
        const TofScenePatch *patch = &g_array_index(patches, TofScenePatch, n);
        Echo echo = echo_from(patch->surface, shot->led_hz);
        float noise = noise_of_row(pixels, shot, patch->pixel / COLUMNS)[patch->pixel % COLUMNS];

        pixels->readings[patch->pixel] =
            convert(gain * (shot->dcs % 2 ? echo.quadrature : echo.in_phase), time * echo.amplitude,
                    noise_gain * noise);
    }
    return pixels->readings;
}
