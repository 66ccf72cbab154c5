/* The datasheet says what each register does to the picture, but never by how much. Every figure
 * here that has no section number is a choice. */
#include "s110d-pixels.h"

#include <math.h>

#include "flaws.h"
#include "isa.h"
#include "noise.h"
#include "scene.h"

#define COLUMNS TOF_S110D_TWIN_COLUMNS
#define ROWS TOF_S110D_TWIN_ROWS
#define N_PIXELS (COLUMNS * ROWS)

/* The unambiguous ranges of 100 MHz alone, and together with 80 MHz (table 2). */
#define SINGLE_RANGE_MM 1498.96f
#define DUAL_RANGE_MM 7494.81f

/* The amplitude of a white surface that faces the camera at 1 m, at the fixed exposure. */
#define AMPLITUDE_AT_1M 400
#define WANTED_AMPLITUDE 300
#define MIN_EXPOSURE 0.01
#define MAX_EXPOSURE 8
#define WEAKEST_AMPLITUDE 4
#define SATURATED_AMPLITUDE 4095.0f
#define AMBIENT_INTENSITY 150

/* Unfiltered, at an amplitude of 1. */
#define DEVIATION_MM 120.0f
#define SCATTERED_SHARE 0.02
#define WIGGLE_MM 2

#define BLUR_SECONDS 0.033
#define USUAL_MULTI_FREQ_CTRL 0x30

/* Fitted to the three fields of view of table 3, and a little off centre like any real unit. */
const TofS110dOptics tof_s110d_optics = {394.7f, 394.9f, 320.6f,  238.7f,  -0.239f,
                                         0.048f, 0.001f, 0.0004f, -0.0002f};

/* What the pixels see, indexed by cell(). A border repeats the outermost ones. */
#define STRIDE (COLUMNS + 2)
typedef struct {
    float distance[STRIDE * (ROWS + 2)];
    float echo[STRIDE * (ROWS + 2)];
} View;

struct TofS110dPixels {
    TofScene *scene;
    TofFlaws *flaws;
    TofNoise *noise;
    gboolean noisy, wiggles;
    double mean_echo;
    float ray_x[N_PIXELS], ray_y[N_PIXELS], ray_z[N_PIXELS];

    View view;
    GArray *moved; /* guint: the pixels of the view that do not show the still scene */
};

typedef struct {
    const float *distance, *echo, *ray_x, *ray_y, *ray_z, *noise;
    float gain, ambient, scattered, error_mm, range_mm, noise_gain, filter_gain;
    float max_step;
    TofS110dShot shot;
    TofS110dRow *words;
    gint32 *amplitudes;
} RowJob;

/* Newton's method, with the radial terms alone for the slope. */
static void look(guint column, guint row, double ray[3])
{
    const TofS110dOptics *o = &tof_s110d_optics;
    double u = (column - (double)o->cx) / o->fx, v = (row - (double)o->cy) / o->fy;
    double x = u * (1 + 0.3 * (u * u + v * v)), y = v * (1 + 0.3 * (u * u + v * v));

    for (int step = 0; step < 3; step++) {
        double r2 = x * x + y * y, gain = 1 + r2 * (o->k1 + r2 * (o->k2 + r2 * o->k3));
        double bend = 2 * (o->k1 + r2 * (2 * o->k2 + r2 * 3 * o->k3));
        double du = x * gain + 2 * o->p1 * x * y + o->p2 * (r2 + 2 * x * x) - u;
        double dv = y * gain + 2 * o->p2 * x * y + o->p1 * (r2 + 2 * y * y) - v;
        double outward = bend * (x * du + y * dv) / (gain + bend * r2);

        x -= (du - outward * x) / gain;
        y -= (dv - outward * y) / gain;
    }
    ray[2] = 1 / sqrt(x * x + y * y + 1);
    ray[0] = x * ray[2];
    ray[1] = y * ray[2];
}

static gsize cell(guint pixel)
{
    return (gsize)(pixel / COLUMNS + 1) * STRIDE + pixel % COLUMNS + 1;
}

/* A square wave leaves an error of four cycles to the range, which calibration never quite ends. */
static void show(TofS110dPixels *pixels, guint pixel, TofSurface surface)
{
    float metres = surface.distance / 1000;
    float wiggle = pixels->wiggles
                       ? WIGGLE_MM * sinf(8 * (float)G_PI * surface.distance / SINGLE_RANGE_MM)
                       : 0;

    pixels->view.distance[cell(pixel)] =
        surface.distance + wiggle + pixels->flaws->pixel_offsets_mm[pixel];
    pixels->view.echo[cell(pixel)] = AMPLITUDE_AT_1M * surface.brightness / (metres * metres);
}

static void fill_border(float *distance)
{
    for (gsize row = 1; row <= ROWS; row++) {
        distance[row * STRIDE] = distance[row * STRIDE + 1];
        distance[row * STRIDE + COLUMNS + 1] = distance[row * STRIDE + COLUMNS];
    }
    for (gsize column = 0; column < STRIDE; column++) {
        distance[column] = distance[STRIDE + column];
        distance[(ROWS + 1) * STRIDE + column] = distance[ROWS * STRIDE + column];
    }
}

TofS110dPixels *tof_s110d_pixels_new(const TofVirtualOptions *options)
{
    static const TofFlawRanges ranges = {.min_offset_mm = 25,
                                         .max_offset_mm = 60,
                                         .pixel_deviation_mm = 2,
                                         .drift_mm_per_kelvin = 0.4,
                                         .rise_kelvin = 16};
    TofS110dPixels *pixels = g_new0(TofS110dPixels, 1);

    pixels->scene = tof_scene_new(options, COLUMNS, ROWS, look);
    pixels->flaws = tof_flaws_new(options, &ranges, (gsize)N_PIXELS);
    pixels->noise = tof_noise_new(options->seed);
    pixels->noisy = options->noise;
    pixels->wiggles = options->errors;
    pixels->moved = g_array_new(FALSE, FALSE, sizeof(guint));

    const TofSurface *still = tof_scene_get_still(pixels->scene);

    for (guint i = 0; i < N_PIXELS; i++) {
        double ray[3];

        look(i % COLUMNS, i / COLUMNS, ray);
        pixels->ray_x[i] = (float)ray[0];
        pixels->ray_y[i] = (float)ray[1];
        pixels->ray_z[i] = (float)ray[2];
        show(pixels, i, still[i]);
        pixels->mean_echo += pixels->view.echo[cell(i)] / (double)N_PIXELS;
    }
    fill_border(pixels->view.distance);
    return pixels;
}

void tof_s110d_pixels_free(TofS110dPixels *pixels)
{
    tof_scene_free(pixels->scene);
    tof_flaws_free(pixels->flaws);
    tof_noise_free(pixels->noise);
    g_array_unref(pixels->moved);
    g_free(pixels);
}

double tof_s110d_pixels_get_celsius(const TofS110dPixels *pixels, double seconds)
{
    return tof_flaws_get_celsius(pixels->flaws, seconds);
}

/* Draws what moves as it was at that time, with a `weight` against what stands behind it. Of every
 * 256 pixels, `n_aliased` come out a range too far. */
static void show_moving(TofS110dPixels *pixels, double seconds, float weight, guint n_aliased)
{
    const GArray *patches = tof_scene_cast_moving(pixels->scene, seconds);
    const TofSurface *still = tof_scene_get_still(pixels->scene);

    for (guint n = 0; n < patches->len; n++) {
        const TofScenePatch *patch = &g_array_index(patches, TofScenePatch, n);
        TofSurface seen = still[patch->pixel];

        seen.distance += (patch->surface.distance - seen.distance) * weight;
        seen.brightness += (patch->surface.brightness - seen.brightness) * weight;
        show(pixels, patch->pixel, seen);
        if (patch->pixel * 2654435761u >> 24 < n_aliased)
            pixels->view.distance[cell(patch->pixel)] += SINGLE_RANGE_MM;
        g_array_append_val(pixels->moved, patch->pixel);
    }
}

/* Both weights of 8.2.7 leave a trail behind a moving thing, and a low multi_freq_ctrl aliases it.
 */
static void move_scene(TofS110dPixels *pixels, const TofS110dShot *shot)
{
    const TofSurface *still = tof_scene_get_still(pixels->scene);
    guint multi = shot->multi_freq_ctrl;
    float blur = (float)(shot->temporal_mblur + (multi == 0xFF ? 0 : multi)) / 512;

    for (guint n = 0; n < pixels->moved->len; n++) {
        guint pixel = g_array_index(pixels->moved, guint, n);

        show(pixels, pixel, still[pixel]);
    }
    g_array_set_size(pixels->moved, 0);
    show_moving(pixels, shot->seconds - BLUR_SECONDS, blur * blur * blur, 0);
    show_moving(pixels, shot->seconds, 1,
                USUAL_MULTI_FREQ_CTRL - MIN(multi, USUAL_MULTI_FREQ_CTRL));
}

static float filter_gain(const TofS110dShot *shot)
{
    float temporal = 1 / sqrtf(1 + (float)shot->temporal_mblur / 32);
    float third = shot->gaussian ? 0.6f : 0.8f;

    return temporal * (shot->filter1 ? 0.7f : 1) * (shot->filter2 ? 0.7f : 1) *
           (shot->filter3 ? third : 1);
}

TOF_KERNEL_BODY float greater(float a, float b)
{
    return tof_pick_float(a > b, a, b);
}

TOF_KERNEL_BODY gint32 nearest(float value)
{
    return (gint32)(value + copysignf(0.5f, value));
}

/* The flying pixel coefficient is the greatest step to a neighbour, in mm. */
TOF_KERNEL_BODY float step_at(const float *here)
{
    return greater(greater(fabsf(here[-1] - *here), fabsf(here[1] - *here)),
                   greater(fabsf(here[-STRIDE] - *here), fabsf(here[STRIDE] - *here)));
}

/* The gates of 8.2.1 to 8.2.5. The error coefficient is the unfiltered deviation, in um. */
TOF_KERNEL_BODY gboolean passes(const RowJob *job, gint32 depth, gint32 amplitude, float deviation,
                                float step)
{
    const TofS110dShot *shot = &job->shot;

    return (amplitude >= (gint32)shot->amp_min_limit) & (amplitude <= (gint32)shot->amp_max_limit) &
           (depth >= (gint32)shot->depth_min_limit) & (depth <= (gint32)shot->depth_max_limit) &
           (greater((float)amplitude - job->scattered, 0) >= (float)shot->scat_threshold) &
           (1000 * deviation <= (float)shot->depth_error_threshold) & (step <= job->max_step);
}

TOF_KERNEL_BODY void expose_row(const RowJob *given)
{
    const RowJob job = *given;

    TOF_NO_ALIASING
    for (gsize i = 0; i < COLUMNS; i++) {
        float light = -greater(-job.gain * job.echo[i], -SATURATED_AMPLITUDE);
        float root = sqrtf(light + 1), deviation = DEVIATION_MM / root;
        gint32 amplitude =
            nearest(greater(light + job.noise_gain * job.noise[COLUMNS + i] * root / 4, 0));

        /* A whole range is added first, so that truncation rounds down. */
        float distance = job.distance[i] + job.error_mm + job.range_mm +
                         job.noise_gain * job.filter_gain * job.noise[i] * deviation;
        float wrapped = distance - job.range_mm * (float)(gint32)(distance / job.range_mm);
        float projection = tof_pick_float(job.shot.radial, 1, job.ray_z[i]);
        float sent = wrapped * projection + (float)job.shot.g_offset, along = sent / projection;
        gint32 depth = nearest(sent);
        gboolean valid = (light >= WEAKEST_AMPLITUDE) & (light < SATURATED_AMPLITUDE) &
                         (depth > 0) &
                         passes(&job, depth, amplitude, deviation, step_at(&job.distance[i]));
        guint32 x = nearest(along * job.ray_x[i]), y = nearest(along * job.ray_y[i]);
        guint32 ir = tof_pick(job.shot.intensity, 2 * amplitude + (gint32)job.ambient, amplitude);

        job.words->xy[i] = ((x & 0xFFFF) | y << 16) & -valid;
        job.words->za[i] = (depth & -valid) | ir << 16;
        job.amplitudes[i] = amplitude;
    }
}

static void run_row(TofIsa isa, const RowJob *job);
TOF_DEFINE_KERNEL(run_row, RowJob, expose_row)

static RowJob plan_rows(const TofS110dPixels *pixels, const TofS110dShot *shot)
{
    double wanted = WANTED_AMPLITUDE / pixels->mean_echo;
    double exposure = shot->auto_exposure ? CLAMP(wanted, MIN_EXPOSURE, MAX_EXPOSURE) : 1;
    double gain = shot->lit ? exposure : 0;
    gboolean cuts_edges = shot->remove_flying_pixel && shot->flying_pixel_threshold < 0xFFFF;

    return (RowJob){
        .gain = (float)gain,
        .ambient = (float)(AMBIENT_INTENSITY * exposure),
        .scattered = (float)(SCATTERED_SHARE * gain * pixels->mean_echo),
        .error_mm = (float)tof_flaws_get_error_mm(pixels->flaws, shot->seconds),
        .range_mm = shot->multi_freq_ctrl == 0xFF ? SINGLE_RANGE_MM : DUAL_RANGE_MM,
        .noise_gain = pixels->noisy ? 1 : 0,
        .filter_gain = filter_gain(shot),
        .max_step = cuts_edges ? (float)shot->flying_pixel_threshold : INFINITY,
        .shot = *shot,
    };
}

static guint sum_half_row(const gint32 *amplitudes)
{
    guint sum = 0;

    for (gsize i = 0; i < COLUMNS / 2; i++)
        sum += amplitudes[i];
    return sum;
}

void tof_s110d_pixels_expose(TofS110dPixels *pixels, const TofS110dShot *shot, TofS110dRowFunc send,
                             gpointer user_data, guint averages[4])
{
    RowJob job = plan_rows(pixels, shot);
    TofS110dRow words;
    gint32 amplitudes[COLUMNS];
    guint sums[2][2] = {{0}};

    move_scene(pixels, shot);
    job.words = &words;
    job.amplitudes = amplitudes;
    for (guint row = 0, first = 0; row < ROWS; row++, first += COLUMNS) {
        job.distance = &pixels->view.distance[cell(first)];
        job.echo = &pixels->view.echo[cell(first)];
        job.ray_x = &pixels->ray_x[first];
        job.ray_y = &pixels->ray_y[first];
        job.ray_z = &pixels->ray_z[first];
        job.noise = tof_noise_run(pixels->noise, shot->frame_number * ROWS + row);
        run_row(tof_isa_best(), &job);
        send(row, &words, user_data);
        sums[row >= ROWS / 2][0] += sum_half_row(amplitudes);
        sums[row >= ROWS / 2][1] += sum_half_row(amplitudes + COLUMNS / 2);
    }
    for (guint area = 0; area < 4; area++)
        averages[area] = sums[area / 2][area % 2] / (N_PIXELS / 4);
}
