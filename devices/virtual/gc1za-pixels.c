/* The datasheet gives no radiometry and names its filters without defining them. The figures here
 * are choices, made so that the factory settings keep its promises. */
#include "gc1za-pixels.h"

#include <math.h>

#include "isa.h"
#include "noise.h"
#include "scene.h"

#define COLUMNS TOF_GC1ZA_TWIN_COLUMNS
#define ROWS TOF_GC1ZA_TWIN_ROWS
#define N_PIXELS (COLUMNS * ROWS)
#define BLOCK 16
#define FULL_SCALE 4095.0f

/* 12-bit counts for each unit of emission, from a white surface that faces the camera at 1 m. */
#define SIGNAL_AT_1M 1.75f
#define BACKGROUND 200.0f /* from the same surface at any distance */

/* A pulsed camera spreads its signal over the range, so noise in depth grows with the span. */
#define NOISE_PER_SPAN 0.15f
#define SHORTEST_SPAN_MM 1000.0f
#define SMOOTHED_NOISE 0.5f
#define COLOR_NOISE 12.0f

/* Edge removal takes steps above this for each count that its setting is below 255. */
#define EDGE_MM_PER_COUNT 3.0f

/* Beyond it, depth comes in steps of 2 mm (1.1.1). */
#define FINE_UP_TO_MM 2500

/* The factory's gains of 1.125, 1 and 1.75 undo this. */
static const float color_response[3] = {1 / 1.125f, 1, 1 / 1.75f};

typedef struct {
    float signal;
    float color[3];
} Block;

struct TofGc1zaPixels {
    TofScene *scene;
    TofNoise *noise;
    float noise_gain;
    const float *pixel_offsets_mm;
    float ray_z[N_PIXELS];
    Block blocks[ROWS / BLOCK][COLUMNS / BLOCK];

    /* The scene at `seconds`. Distances have a spare row, so that each pixel has neighbours. */
    double seconds;
    const GArray *patches;
    float distance[N_PIXELS + COLUMNS], signal[N_PIXELS], brightness[N_PIXELS];
    guint8 mosaic[4 * N_PIXELS];

    guint16 words[4 * N_PIXELS];
};

/* 3.66 mm over pairs of 5.6 um pixels, with the barrel distortion of 1.1.1. */
static void look(guint column, guint row, double ray[3])
{
    double x = (column - 159.5) * 0.0112 / 3.66, y = (row - 119.5) * 0.0112 / 3.66;
    double stretch = 1;

    for (int i = 0; i < 10; i++)
        stretch = 1 / (1 - 0.193 * stretch * stretch * (x * x + y * y));
    ray[2] = 1 / sqrt(1 + stretch * stretch * (x * x + y * y));
    ray[0] = x * stretch * ray[2];
    ray[1] = y * stretch * ray[2];
}

/* A depth pixel covers one cell of the mosaic. */
static void place(TofGc1zaPixels *pixels, guint i, const TofSurface *surface)
{
    guint8 *cell = &pixels->mosaic[4 * COLUMNS * (i / COLUMNS) + 2 * (i % COLUMNS)];
    float metres = surface->distance / 1000;

    pixels->distance[i] = surface->distance;
    pixels->brightness[i] = surface->brightness;
    pixels->signal[i] = SIGNAL_AT_1M * surface->brightness / (metres * metres);
    cell[0] = surface->color[0];
    cell[1] = cell[2 * COLUMNS] = surface->color[1];
    cell[2 * COLUMNS + 1] = surface->color[2];
}

static float level_of_color(guint channel)
{
    return color_response[channel] * FULL_SCALE / G_MAXUINT8;
}

TofGc1zaPixels *tof_gc1za_pixels_new(const TofVirtualOptions *options, const TofFlaws *flaws)
{
    TofGc1zaPixels *pixels = g_new0(TofGc1zaPixels, 1);

    pixels->scene = tof_scene_new(options, COLUMNS, ROWS, look);
    pixels->noise = tof_noise_new(options->seed);
    pixels->noise_gain = options->noise ? 1 : 0;
    pixels->pixel_offsets_mm = flaws->pixel_offsets_mm;

    const TofSurface *still = tof_scene_get_still(pixels->scene);

    for (guint i = 0; i < N_PIXELS; i++) {
        Block *block = &pixels->blocks[i / COLUMNS / BLOCK][i % COLUMNS / BLOCK];
        double ray[3];

        look(i % COLUMNS, i / COLUMNS, ray);
        pixels->ray_z[i] = (float)ray[2];
        place(pixels, i, &still[i]);
        block->signal += pixels->signal[i] / (BLOCK * BLOCK);
        for (guint k = 0; k < 3; k++)
            block->color[k] += (float)still[i].color[k] * level_of_color(k) / (BLOCK * BLOCK);
    }
    for (guint i = N_PIXELS; i < N_PIXELS + COLUMNS; i++)
        pixels->distance[i] = pixels->distance[i - COLUMNS];
    return pixels;
}

void tof_gc1za_pixels_free(TofGc1zaPixels *pixels)
{
    tof_scene_free(pixels->scene);
    tof_noise_free(pixels->noise);
    g_free(pixels);
}

/* Blocks are weighed as the sum of their signal and their three colours. */
static double meter(const TofGc1zaPixels *pixels, TofGc1zaWindow window, Block weights)
{
    double brightest = 0;

    for (guint y = window.top; y < MIN(window.top + window.height, ROWS / BLOCK); y++) {
        for (guint x = window.left; x < MIN(window.left + window.width, COLUMNS / BLOCK); x++) {
            const Block *block = &pixels->blocks[y][x];
            double level = block->signal * weights.signal;

            for (guint k = 0; k < 3; k++)
                level += block->color[k] * weights.color[k];
            brightest = MAX(brightest, level);
        }
    }
    return brightest;
}

double tof_gc1za_pixels_meter_ir(const TofGc1zaPixels *pixels, TofGc1zaWindow window)
{
    return meter(pixels, window, (Block){.signal = 1});
}

double tof_gc1za_pixels_meter_color(const TofGc1zaPixels *pixels, TofGc1zaWindow window,
                                    const float gains[3])
{
    return meter(pixels, window, (Block){.color = {gains[0] / 4, gains[1] / 2, gains[2] / 4}});
}

static void move_scene(TofGc1zaPixels *pixels, double seconds)
{
    const TofSurface *still = tof_scene_get_still(pixels->scene);

    if (pixels->patches && pixels->seconds == seconds)
        return;
    for (guint n = 0; pixels->patches && n < pixels->patches->len; n++) {
        guint i = g_array_index(pixels->patches, TofScenePatch, n).pixel;

        place(pixels, i, &still[i]);
    }
    pixels->seconds = seconds;
    pixels->patches = tof_scene_cast_moving(pixels->scene, seconds);
    for (guint n = 0; n < pixels->patches->len; n++) {
        const TofScenePatch *patch = &g_array_index(pixels->patches, TofScenePatch, n);

        place(pixels, patch->pixel, &patch->surface);
    }
}

typedef struct {
    TofGc1zaPixels *pixels;
    TofGc1zaShot shot;
} Exposure;

/* Each row of each picture of a frame has its own run. */
static const float *get_noise(const Exposure *exposure, gsize line)
{
    return tof_noise_run(exposure->pixels->noise, exposure->shot.frame_number * 3 * ROWS + line);
}

TOF_KERNEL_BODY gint32 convert(float level, float highest)
{
    level = MAX(level, 0.0f);
    return (gint32)(MIN(level, highest) + 0.5f);
}

TOF_KERNEL_BODY void draw_depth(const Exposure *exposure)
{
    TofGc1zaPixels *pixels = exposure->pixels;
    const TofGc1zaShot shot = exposure->shot;
    const float noise_gain = pixels->noise_gain, *offsets = pixels->pixel_offsets_mm;
    const float noise_mm = noise_gain * NOISE_PER_SPAN * (shot.smoothing ? SMOOTHED_NOISE : 1) *
                           MAX(shot.far_mm - shot.near_mm, SHORTEST_SPAN_MM);
    const float edge_mm =
        shot.edge_removal ? EDGE_MM_PER_COUNT * (float)(255 - shot.edge_removal) : INFINITY;
    const float background = shot.with_background ? BACKGROUND : 0;
    const float weakest = (float)shot.coring;

    for (int row = 0; row < ROWS; row++) {
        const float *noise = get_noise(exposure, row);

        TOF_NO_ALIASING
        for (int column = 0; column < COLUMNS; column++) {
            gsize i = (gsize)row * COLUMNS + column;
            float distance = pixels->distance[i], signal = shot.emission * pixels->signal[i];
            float root = sqrtf(signal + 1);
            float ir = signal + noise_gain * root * noise[COLUMNS + column];
            float mm = distance + shot.error_mm + offsets[i] + noise[column] * noise_mm / root;

            mm = mm * tof_pick_float(shot.sends_z, pixels->ray_z[i], 1) * shot.slope;

            gint32 depth = convert(mm + shot.offset_mm, G_MAXUINT16);

            depth = tof_pick(depth > FINE_UP_TO_MM, convert((mm + shot.offset_mm) / 2, 0x7FFF) * 2,
                             depth);

            gboolean at_edge =
                ((fabsf(pixels->distance[i + 1] - distance) > edge_mm) & (column + 1 < COLUMNS)) |
                (fabsf(pixels->distance[i + COLUMNS] - distance) > edge_mm);
            gboolean unusable = at_edge | (ir < weakest) | (ir > FULL_SCALE);
            gboolean outside = ((float)depth < shot.near_mm) | ((float)depth > shot.far_mm);
            gint32 word = tof_pick(outside, shot.missing_code, depth);

            word = tof_pick((float)depth >= shot.far_limit_mm, 0xFFFF, word);
            pixels->words[2 * i] = (guint16)tof_pick(unusable, shot.missing_code, word);
            pixels->words[2 * i + 1] =
                (guint16)(convert(ir + background * pixels->brightness[i], FULL_SCALE) >> 4);
        }
    }
}

TOF_KERNEL_BODY void draw_bayer(const Exposure *exposure)
{
    TofGc1zaPixels *pixels = exposure->pixels;
    const TofGc1zaShot *shot = &exposure->shot;
    const float noise_level = pixels->noise_gain * COLOR_NOISE;

    for (guint row = 0; row < 2 * ROWS; row++) {
        const float *noise = get_noise(exposure, ROWS + row);
        const guint first = row % 2, second = first + 1;
        const float even = shot->color_exposure * shot->gains[first] * level_of_color(first);
        const float odd = shot->color_exposure * shot->gains[second] * level_of_color(second);

        TOF_NO_ALIASING
        for (int column = 0; column < 2 * COLUMNS; column++) {
            gsize i = (gsize)row * 2 * COLUMNS + column;
            float level = (float)pixels->mosaic[i] * tof_pick_float(column & 1, odd, even);

            pixels->words[i] = (guint16)convert(level + noise_level * noise[column], FULL_SCALE);
        }
    }
}

static void run_draw_depth(TofIsa isa, const Exposure *job);
static void run_draw_bayer(TofIsa isa, const Exposure *job);
TOF_DEFINE_KERNEL(run_draw_depth, Exposure, draw_depth)
TOF_DEFINE_KERNEL(run_draw_bayer, Exposure, draw_bayer)

const guint16 *tof_gc1za_pixels_expose_depth(TofGc1zaPixels *pixels, const TofGc1zaShot *shot)
{
    move_scene(pixels, shot->scene_seconds);
    run_draw_depth(tof_isa_best(), &(Exposure){pixels, *shot});
    return pixels->words;
}

const guint16 *tof_gc1za_pixels_expose_bayer(TofGc1zaPixels *pixels, const TofGc1zaShot *shot)
{
    move_scene(pixels, shot->scene_seconds);
    run_draw_bayer(tof_isa_best(), &(Exposure){pixels, *shot});
    return pixels->words;
}
