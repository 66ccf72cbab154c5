#include "trial.h"

#include <math.h>

#include "quality/quantile.h"

/* The reach leaves out this share of the region, as stray pixels. */
#define STRAY_SHARE 0.01

/* A pixel this near the end of the range, or this noisy, may be a near one that wrapped backward.
 */
#define TRUSTED_SHARE_OF_RANGE 0.9
#define TRUSTED_NOISE_OF_RANGE 0.05

#define RANGE_MARGIN 1.02

static double find_reach(const TofMeter *meter, const float *noise, gsize n_pixels, double range_mm)
{
    g_autofree float *cloud = tof_meter_make_mean_cloud(meter);
    g_autofree float *distances = g_new(float, n_pixels);

    for (gsize i = 0; i < n_pixels; i++) {
        const float *p = &cloud[3 * i];
        float mm = 1000 * sqrtf(p[0] * p[0] + p[1] * p[1] + p[2] * p[2]);
        gboolean is_trusted =
            mm < TRUSTED_SHARE_OF_RANGE * range_mm && noise[i] < TRUSTED_NOISE_OF_RANGE * range_mm;

        distances[i] = is_trusted ? mm : 0;
    }
    return tof_select_rank(distances, n_pixels, (gsize)((double)n_pixels * (1 - STRAY_SHARE)));
}

/* From the top down, as each selection leaves the lesser values before its rank. */
static void rank_noise(float *noise, gsize n_pixels, float *ranked)
{
    gsize count = n_pixels;

    for (gsize i = 0; i < n_pixels; i++)
        noise[i] = isnan(noise[i]) ? INFINITY : noise[i];
    for (gsize i = TOF_TRIAL_RANKS + 1; i-- > 0;) {
        gsize rank = n_pixels * i / TOF_TRIAL_RANKS / 2;

        ranked[i] = tof_select_rank(noise, count, rank);
        count = rank + 1;
    }
}

TofTrial tof_trial_make(const TofMeasurement *measurement, double range_mm, TofSceneBounds *scene)
{
    const double *figures = measurement->quality.figures;
    const gsize n_pixels = tof_region_count_pixels(measurement->quality.region);
    g_autofree float *noise = tof_meter_make_noise_plane(measurement->meter);
    TofTrial trial = {figures[TOF_FIGURE_FILL_RATE], figures[TOF_FIGURE_SATURATION_RATE],
                      figures[TOF_FIGURE_FRAME_RATE], range_mm};

    if (isfinite(range_mm))
        scene->reach_mm =
            fmax(scene->reach_mm, find_reach(measurement->meter, noise, n_pixels, range_mm));
    scene->fill_rate = fmax(scene->fill_rate, trial.fill_rate);
    rank_noise(noise, n_pixels, trial.noise_mm);
    return trial;
}

/* A figure that cannot be had, such as an import's frame rate, misses nothing. */
static double miss(double by, GString *shortfall, const char *what, double value, double limit)
{
    if (!(by > 0))
        return 0;
    if (shortfall)
        g_string_append_printf(shortfall, "%s%s of %.5g where the limit is %.5g",
                               shortfall->len ? ", and " : "", what, value, limit);
    return by;
}

TofVerdict tof_trial_judge(const TofTrial *trial, const TofTuneLimits *limits,
                           const TofSceneBounds *scene, GString *shortfall)
{
    const double needed_mm = RANGE_MARGIN * scene->reach_mm;
    double lack = miss(limits->min_fill_rate - trial->fill_rate, shortfall, "a fill rate",
                       trial->fill_rate, limits->min_fill_rate);
    double excess = miss(trial->saturation_rate - limits->max_saturation_rate, shortfall,
                         "a saturation rate", trial->saturation_rate, limits->max_saturation_rate);

    excess += miss(1 - trial->frame_rate / limits->min_frame_rate, shortfall, "a frame rate",
                   trial->frame_rate, limits->min_frame_rate);
    excess += miss(1 - trial->range_mm / needed_mm, shortfall, "an unambiguous range in mm",
                   trial->range_mm, needed_mm);

    /* The median of as many pixels as any trial has seen. */
    double noise = trial->noise_mm[lround(scene->fill_rate * TOF_TRIAL_RANKS)];

    if (isinf(noise) && lack + excess == 0)
        lack = miss(1 - trial->fill_rate / 2, shortfall, "a fill rate", trial->fill_rate,
                    scene->fill_rate / 2);
    return (TofVerdict){lack + excess, excess > 0, noise};
}
