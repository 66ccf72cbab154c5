#include "wall-fit.h"

#include <math.h>
#include <stdlib.h>

#include "quality/plane-fit.h"

#define MIN_JUDGED_RAY_Z 0.5f
#define MIN_USED_RAY_Z 0.2f

#define PATCH_COLUMNS 16
#define PATCH_ROWS 12
#define N_PATCHES (PATCH_COLUMNS * PATCH_ROWS)

/* Distances are summed as differences from the first, so that the mean is right where they wrap. */
typedef struct {
    float first, differences, amplitudes;
    guint16 n_valid, n_saturated;
} Pixel;

struct TofWall {
    const TofRayTable *rays;
    double z_mm, range_mm;
    guint n_frames;
    gsize n_pixels;
    Pixel *pixels;
};

TofWall *tof_wall_new(const TofRayTable *rays, double z_mm, double range_mm)
{
    const gsize n_pixels = (gsize)rays->lens.width * rays->lens.height;
    TofWall *wall = g_new(TofWall, 1);

    *wall = (TofWall){rays, z_mm, range_mm, 0, n_pixels, g_new0(Pixel, n_pixels)};
    return wall;
}

void tof_wall_free(TofWall *wall)
{
    g_free(wall->pixels);
    g_free(wall);
}

static double shorten(const TofWall *wall, double mm)
{
    return fabs(mm) > wall->range_mm / 2 ? remainder(mm, wall->range_mm) : mm;
}

void tof_wall_add(TofWall *wall, const TofDepthFrame *frame)
{
    g_assert(tof_depth_frame_count_pixels(frame) == wall->n_pixels && wall->n_frames < G_MAXUINT16);

    wall->n_frames++;
    for (gsize i = 0; i < wall->n_pixels; i++) {
        Pixel *pixel = &wall->pixels[i];
        const guint8 status = frame->status[i];

        pixel->amplitudes += frame->amplitude[i];
        pixel->n_saturated += status == TOF_PIXEL_SATURATED || status == TOF_PIXEL_OVERFLOW;
        if (status != TOF_PIXEL_VALID)
            continue;
        if (pixel->n_valid++ == 0)
            pixel->first = frame->distance[i];
        pixel->differences += (float)shorten(wall, frame->distance[i] - pixel->first);
    }
}

static int compare_floats(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

TofWallLight tof_wall_get_light(const TofWall *wall)
{
    g_autofree float *amplitudes = g_new0(float, wall->n_pixels);
    double n_valid = 0, n_saturated = 0;
    gsize count = 0;

    for (gsize i = 0; i < wall->n_pixels; i++) {
        if (wall->rays->z[i] < MIN_JUDGED_RAY_Z)
            continue;
        n_valid += wall->pixels[i].n_valid;
        n_saturated += wall->pixels[i].n_saturated;
        amplitudes[count++] = wall->pixels[i].amplitudes / wall->n_frames;
    }
    qsort(amplitudes, count, sizeof *amplitudes, compare_floats);

    const double total = MAX((double)count * wall->n_frames, 1);

    return (TofWallLight){n_valid / total, n_saturated / total, amplitudes[count / 2],
                          amplitudes[count * 99 / 100]};
}

/* How much too far a pixel reads along its ray, or NaN if it was mostly invalid. */
static double get_excess(const TofWall *wall, const TofBand *band, gsize i)
{
    const Pixel *pixel = &wall->pixels[i];

    if (2 * pixel->n_valid <= wall->n_frames || wall->rays->z[i] < MIN_USED_RAY_Z)
        return NAN;

    const double mm = pixel->first + (double)pixel->differences / pixel->n_valid;

    return shorten(wall,
                   mm - (band ? tof_band_get_wiggle(band, mm) : 0) - wall->z_mm / wall->rays->z[i]);
}

TofWallError tof_wall_get_error(const TofWall *wall)
{
    double sum = 0, squares = 0, count = 0;

    for (gsize i = 0; i < wall->n_pixels; i++) {
        double error = get_excess(wall, NULL, i) * wall->rays->z[i];

        if (!isnan(error)) {
            sum += error;
            squares += error * error;
            count++;
        }
    }
    return count > 0 ? (TofWallError){sum / count, sqrt(squares / count)}
                     : (TofWallError){NAN, NAN};
}

static double find_offset(const TofWall *wall, const TofBand *band)
{
    double first = NAN, sum = 0, count = 0;

    for (gsize i = 0; i < wall->n_pixels; i++) {
        double excess = get_excess(wall, band, i);

        if (!isnan(excess)) {
            first = isnan(first) ? excess : first;
            sum += shorten(wall, excess - first);
            count++;
        }
    }
    return count > 0 ? first + sum / count : NAN;
}

/* The mean point of each patch, in metres; NaN for one that is mostly invalid. */
static void find_patches(const TofWall *wall, const TofBand *band, float points[N_PATCHES][3])
{
    const TofRayTable *rays = wall->rays;
    const gsize width = rays->lens.width, height = rays->lens.height;
    const double offset = find_offset(wall, band);
    double sums[N_PATCHES][3] = {0};
    gsize counts[N_PATCHES] = {0};

    for (gsize i = 0; i < wall->n_pixels; i++) {
        gsize patch =
            i / width * PATCH_ROWS / height * PATCH_COLUMNS + i % width * PATCH_COLUMNS / width;
        double mm = wall->z_mm / rays->z[i] + shorten(wall, get_excess(wall, band, i) - offset);

        if (!isnan(mm)) {
            sums[patch][0] += mm * rays->x[i];
            sums[patch][1] += mm * rays->y[i];
            sums[patch][2] += mm * rays->z[i];
            counts[patch]++;
        }
    }
    for (guint i = 0; i < N_PATCHES; i++) {
        gboolean is_seen = counts[i] > wall->n_pixels / N_PATCHES / 4;

        for (guint axis = 0; axis < 3; axis++)
            points[i][axis] = is_seen ? (float)(sums[i][axis] / counts[i] / 1000) : NAN;
    }
}

TofWallShape tof_wall_get_shape(const TofWall *wall, const TofBand *band)
{
    float points[N_PATCHES][3];
    TofPlaneFit plane;
    double worst = 0, sum = 0, squares = 0;

    find_patches(wall, band, points);
    if (!tof_plane_fit(points[0], PATCH_COLUMNS, (TofRegion){0, 0, PATCH_COLUMNS, PATCH_ROWS},
                       &plane))
        return (TofWallShape){NAN, NAN, NAN, NAN};
    for (guint i = 0; i < N_PATCHES; i++) {
        const double residual = tof_plane_fit_get_residual_mm(&plane, points[i]);
        const double z = 1000.0 * points[i][2] - residual * plane.normal[2];

        if (!isnan(residual)) {
            worst = MAX(worst, fabs(residual));
            sum += z / plane.n_points;
            squares += z * z / plane.n_points;
        }
    }
    return (TofWallShape){plane.rms_mm, worst, tof_plane_fit_get_tilt_degrees(&plane),
                          sqrt(MAX(squares - sum * sum, 0))};
}

void tof_wall_fit_offsets(const TofWall *wall, gboolean each_pixel, TofBand *band)
{
    band->offset_mm = find_offset(wall, band);
    if (!each_pixel)
        return;

    band->width = wall->rays->lens.width;
    band->height = wall->rays->lens.height;
    band->pixel_offsets_mm = g_new0(float, wall->n_pixels);
    for (gsize i = 0; i < wall->n_pixels; i++) {
        double steps = round(shorten(wall, get_excess(wall, band, i) - band->offset_mm) /
                             TOF_PIXEL_OFFSET_STEP_MM);

        if (fabs(steps) <= G_MAXINT16)
            band->pixel_offsets_mm[i] = (float)(gint16)steps * TOF_PIXEL_OFFSET_STEP_MM;
    }
}
