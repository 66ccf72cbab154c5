#include "filters.h"

#include <math.h>

#include "bilateral.h"
#include "flying-pixels.h"
#include "median.h"

/* A recording may hold any number, and the kernels square these and divide by them. */
#define MIN_SIZE 1e-3
#define MAX_SIZE 1e9

static double get(const TofSettings *host, const char *name)
{
    return host ? tof_settings_get(host, name, 0) : 0;
}

static gboolean is_on(const TofSettings *host, const char *name)
{
    return get(host, name) != 0;
}

static float get_size(const TofSettings *host, const char *name)
{
    return (float)fmin(fmax(get(host, name), MIN_SIZE), MAX_SIZE);
}

static float get_limit(const TofSettings *host, const char *name, float open)
{
    return is_on(host, name) ? get_size(host, name) : open;
}

TofFilters tof_filters_from_settings(const TofSettings *host)
{
    return (TofFilters){
        .gates.min_amplitude = get_limit(host, "host.min_amplitude", -INFINITY),
        .gates.max_amplitude = get_limit(host, "host.max_amplitude", INFINITY),
        .gates.min_depth = get_limit(host, "host.min_depth", -INFINITY),
        .gates.max_depth = get_limit(host, "host.max_depth", INFINITY),
        .flying_pixels = is_on(host, "host.flying_pixels"),
        .flying_pixel_step = get_size(host, "host.flying_pixel_step"),
        .median = is_on(host, "host.median"),
        .bilateral = is_on(host, "host.bilateral"),
        .bilateral_sigma = get_size(host, "host.bilateral_sigma"),
        .temporal = is_on(host, "host.temporal"),
        .temporal_step = get_size(host, "host.temporal_step"),
    };
}

static gboolean run_gates(TofGates gates, TofDepthFrame *frame, float *plane, const float *ray_z)
{
    if (frame->amplitude_full_scale == 0) {
        gates.min_amplitude = -INFINITY;
        gates.max_amplitude = INFINITY;
    }
    if (isinf(gates.min_amplitude) && isinf(gates.max_amplitude) && isinf(gates.min_depth) &&
        isinf(gates.max_depth))
        return FALSE;

    tof_filter_gates(tof_isa_best(), &(TofGateJob){plane, ray_z, frame->amplitude, frame->status,
                                                   tof_depth_frame_count_pixels(frame), gates});
    return TRUE;
}

/* Those that remove pixels come first, so that no such pixel is mixed into its neighbours. */
gboolean tof_filters_run_spatial(const TofFilters *filters, TofDepthFrame *frame, float *plane,
                                 const float *ray_z)
{
    const TofIsa isa = tof_isa_best();
    const TofLens *lens = &frame->raw->lens;
    const guint width = frame->width, height = frame->height;
    const gboolean gated = run_gates(filters->gates, frame, plane, ray_z);

    if (filters->flying_pixels)
        tof_filter_flying_pixels(isa, &(TofFlyingJob){plane, frame->status, width, height,
                                                      (float)lens->fx, (float)lens->fy,
                                                      filters->flying_pixel_step});
    if (filters->median)
        tof_filter_median(isa, &(TofMedianJob){plane, plane, width, height});
    if (filters->bilateral)
        tof_filter_bilateral(
            isa, &(TofBilateralJob){plane, plane, width, height, filters->bilateral_sigma});
    return gated || filters->flying_pixels || filters->median || filters->bilateral;
}
