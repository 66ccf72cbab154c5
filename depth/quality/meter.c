#include "meter.h"

#include <math.h>
#include <string.h>

#include "plane-fit.h"
#include "quantile.h"

/* Depths are summed about the first, which keeps the sums small enough to subtract. */
typedef struct {
    guint32 count;
    float first_mm;
    double sum_mm, squares;
    double sum_x, sum_y;
} Pixel;

typedef struct {
    guint64 sequence;
    gint64 device_ns, monotonic_ns;
} Moment;

/* The squared residuals of one plane for each frame. */
typedef struct {
    double squares, n_points;
} Residuals;

struct TofMeter {
    TofRegion region;
    guint width, height; /* of the frames */
    Pixel *pixels;

    guint64 n_frames, n_dropped;
    guint64 statuses[TOF_N_PIXEL_STATUSES];
    double sum_depth_mm, sum_amplitude; /* of valid pixels */
    Residuals plain, trimmed;
    TofTemperatures temperatures;

    Moment last;
    double n_periods, clocked_seconds;
};

TofMeter *tof_meter_new(TofRegion region)
{
    TofMeter *meter = g_new0(TofMeter, 1);

    meter->region = region;
    meter->pixels = g_new0(Pixel, tof_region_count_pixels(region));
    return meter;
}

void tof_meter_free(TofMeter *meter)
{
    g_free(meter->pixels);
    g_free(meter);
}

static void add_pixels(TofMeter *meter, const TofDepthFrame *frame)
{
    const TofRegion region = meter->region;
    Pixel *pixel = meter->pixels;
    double sum_depth_mm = 0, sum_amplitude = 0;

    for (gsize row = region.y; row < region.y + region.height; row++) {
        const gsize first = row * frame->width + region.x;

        for (gsize i = first; i < first + region.width; i++, pixel++) {
            meter->statuses[frame->status[i]]++;
            if (frame->status[i] != TOF_PIXEL_VALID)
                continue;
            if (pixel->count++ == 0)
                pixel->first_mm = frame->depth[i];

            double offset_mm = (double)frame->depth[i] - pixel->first_mm;

            pixel->sum_mm += offset_mm;
            pixel->squares += offset_mm * offset_mm;
            pixel->sum_x += frame->cloud[3 * i];
            pixel->sum_y += frame->cloud[3 * i + 1];
            sum_depth_mm += frame->depth[i];
            sum_amplitude += frame->amplitude[i];
        }
    }
    meter->sum_depth_mm += sum_depth_mm;
    meter->sum_amplitude += frame->amplitude_full_scale > 0 ? sum_amplitude : NAN;
}

static void add_residuals(Residuals *residuals, const TofPlaneFit *fit)
{
    residuals->squares += fit->rms_mm * fit->rms_mm * (double)fit->n_points;
    residuals->n_points += (double)fit->n_points;
}

/* An import has no clock, and spaces its frames evenly from zero so that they can be played. */
static gboolean is_made_up(Moment before, Moment now)
{
    return (guint64)before.monotonic_ns * now.sequence ==
           (guint64)now.monotonic_ns * before.sequence;
}

/* A sequence that goes back, as where a replay loops, tells neither of drops nor of time. */
static void add_moment(TofMeter *meter, const TofRawFrame *raw)
{
    const Moment before = meter->last, now = {raw->sequence, raw->device_ns, raw->monotonic_ns};
    gboolean has_device_clock = before.device_ns != TOF_NO_TIME && now.device_ns != TOF_NO_TIME;
    double ns = has_device_clock ? (double)now.device_ns - (double)before.device_ns
                                 : (double)now.monotonic_ns - (double)before.monotonic_ns;

    meter->last = now;
    if (meter->n_frames == 0 || now.sequence <= before.sequence)
        return;
    meter->n_dropped += now.sequence - before.sequence - 1;
    if (ns > 0 && (has_device_clock || !is_made_up(before, now))) {
        meter->n_periods += (double)(now.sequence - before.sequence);
        meter->clocked_seconds += ns * 1e-9;
    }
}

gboolean tof_meter_add(TofMeter *meter, const TofDepthFrame *frame)
{
    TofPlaneFit fit;

    if (!tof_region_fits(meter->region, frame->width, frame->height) ||
        (meter->n_frames > 0 && (frame->width != meter->width || frame->height != meter->height)))
        return FALSE;

    add_pixels(meter, frame);
    if (tof_plane_fit(frame->cloud, frame->width, meter->region, &fit)) {
        add_residuals(&meter->plain, &fit);
        tof_plane_fit_trim(frame->cloud, frame->width, meter->region, &fit);
        add_residuals(&meter->trimmed, &fit);
    }
    add_moment(meter, frame->raw);
    meter->temperatures = frame->raw->temperatures;
    meter->width = frame->width;
    meter->height = frame->height;
    meter->n_frames++;
    return TRUE;
}

guint64 tof_meter_count_frames(const TofMeter *meter)
{
    return meter->n_frames;
}

static double divide(double sum, double count)
{
    return count > 0 ? sum / count : NAN;
}

float *tof_meter_make_noise_plane(const TofMeter *meter)
{
    const gsize n_pixels = tof_region_count_pixels(meter->region);
    float *noise = g_new(float, n_pixels);

    for (gsize i = 0; i < n_pixels; i++) {
        const Pixel *pixel = &meter->pixels[i];
        double spread = pixel->squares - divide(pixel->sum_mm * pixel->sum_mm, pixel->count);

        noise[i] = (float)sqrt(divide(MAX(spread, 0), pixel->count - 1.0));
    }
    return noise;
}

float *tof_meter_make_mean_cloud(const TofMeter *meter)
{
    const gsize n_pixels = tof_region_count_pixels(meter->region);
    float *cloud = g_new(float, 3 * n_pixels);

    for (gsize i = 0; i < n_pixels; i++) {
        const Pixel *pixel = &meter->pixels[i];

        cloud[3 * i] = (float)divide(pixel->sum_x, pixel->count);
        cloud[3 * i + 1] = (float)divide(pixel->sum_y, pixel->count);
        cloud[3 * i + 2] = (float)((pixel->first_mm + divide(pixel->sum_mm, pixel->count)) / 1000);
    }
    return cloud;
}

static double find_median_noise(const TofMeter *meter)
{
    g_autofree float *noise = tof_meter_make_noise_plane(meter);
    gsize count = 0;

    for (gsize i = 0; i < tof_region_count_pixels(meter->region); i++) {
        if (!isnan(noise[i]))
            noise[count++] = noise[i];
    }
    return tof_select_median(noise, count);
}

static void read_mean_plane(const TofMeter *meter, double distance_mm, double *figures)
{
    g_autofree float *cloud = tof_meter_make_mean_cloud(meter);
    const TofRegion whole = {0, 0, meter->region.width, meter->region.height};
    TofPlaneFit fit;

    if (!tof_plane_fit(cloud, whole.width, whole, &fit))
        return;
    figures[TOF_FIGURE_PLANE_RMS_AVERAGED] = fit.rms_mm;
    tof_plane_fit_trim(cloud, whole.width, whole, &fit);
    figures[TOF_FIGURE_PLANE_DISTANCE] = fit.distance_mm;
    figures[TOF_FIGURE_PLANE_ACCURACY] = divide(fit.distance_mm, fit.normal[2]) - distance_mm;
    figures[TOF_FIGURE_TILT] = tof_plane_fit_get_tilt_degrees(&fit);
}

TofQuality tof_meter_read(const TofMeter *meter, double distance_mm)
{
    const guint64 *statuses = meter->statuses;
    const double n_pixels = (double)(meter->n_frames * tof_region_count_pixels(meter->region));
    const double n_valid = (double)statuses[TOF_PIXEL_VALID];
    const guint64 n_saturated = statuses[TOF_PIXEL_SATURATED] + statuses[TOF_PIXEL_OVERFLOW] +
                                statuses[TOF_PIXEL_OVEREXPOSED];
    const double known_mm = distance_mm > 0 ? distance_mm : NAN;
    TofQuality quality = {meter->region, .temperatures = meter->temperatures};
    double *figures = quality.figures;

    memcpy(quality.pixels, statuses, sizeof quality.pixels);
    for (TofFigure figure = 0; figure < TOF_N_FIGURES; figure++)
        figures[figure] = NAN;

    figures[TOF_FIGURE_FRAMES] = (double)meter->n_frames;
    figures[TOF_FIGURE_DROPPED] = (double)meter->n_dropped;
    figures[TOF_FIGURE_FILL_RATE] = divide(n_valid, n_pixels);
    figures[TOF_FIGURE_SATURATION_RATE] = divide((double)n_saturated, n_pixels);
    figures[TOF_FIGURE_MEAN_DEPTH] = divide(meter->sum_depth_mm, n_valid);
    figures[TOF_FIGURE_ACCURACY] = figures[TOF_FIGURE_MEAN_DEPTH] - known_mm;
    figures[TOF_FIGURE_ACCURACY_PERCENT] = 100 * figures[TOF_FIGURE_ACCURACY] / known_mm;
    figures[TOF_FIGURE_PLANE_RMS] = sqrt(divide(meter->plain.squares, meter->plain.n_points));
    figures[TOF_FIGURE_PLANE_RMS_TRIMMED] =
        sqrt(divide(meter->trimmed.squares, meter->trimmed.n_points));
    read_mean_plane(meter, known_mm, figures);
    figures[TOF_FIGURE_TEMPORAL_NOISE] = find_median_noise(meter);
    figures[TOF_FIGURE_MEAN_AMPLITUDE] = divide(meter->sum_amplitude, n_valid);
    figures[TOF_FIGURE_FRAME_RATE] = divide(meter->n_periods, meter->clocked_seconds);
    for (guint i = 0; i < quality.temperatures.count; i++)
        figures[TOF_FIGURE_TEMPERATURE] =
            fmax(figures[TOF_FIGURE_TEMPERATURE], quality.temperatures.readings[i].celsius);
    return quality;
}
