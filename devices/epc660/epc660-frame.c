#include "epc660-frame.h"

#include <math.h>

#include "epc660-calibration.h"
#include "epc660-clocks.h"
#include "epc660-quality.h"
#include "errors.h"
#include "phase.h"

/* Further exposures are worked out this many pixels at a time, on the stack and in the cache. */
#define RUN_PIXELS 2048

/* Keeps the counts of a grayscale picture finite, whatever a file says. */
#define MIN_TIME_US 1e-3
#define MAX_TIME_US 1e9

/* What a frame's settings say of it. Recordings and imports may lack any but the frequency. */
typedef struct {
    TofEpc660Contents contents;
    double times_us[TOF_EPC660_MAX_TIMES], ambient_us;
    double modulation_hz;
    double unread_rows;
} Description;

TofEpc660Contents tof_epc660_list_contents(const TofEpc660Mode *mode, double third_us,
                                           double ambient_us)
{
    return (TofEpc660Contents){
        .n_times = mode->stacked ? 2 + (third_us > 0) : 1 + mode->dual_time,
        .n_planes = mode->n_planes,
        .has_ambient = ambient_us > 0 && !mode->grayscale,
    };
}

static guint count_planes(const TofEpc660Contents *contents)
{
    return contents->n_times * contents->n_planes + contents->has_ambient;
}

static void name_plane(const TofEpc660Contents *contents, guint index, char name[TOF_NAME_SIZE])
{
    static const char *const dcs[] = {"dcs0", "dcs1", "dcs2", "dcs3"};
    static const char *const endings[] = {"", "_t2", "_t3"};

    g_assert(contents->n_planes > 0 && contents->n_times <= G_N_ELEMENTS(endings));

    guint time = index / contents->n_planes;

    if (time >= contents->n_times) {
        g_strlcpy(name, "ambient", TOF_NAME_SIZE);
    } else {
        g_strlcpy(name, contents->n_planes == 1 ? "gray" : dcs[index % contents->n_planes],
                  TOF_NAME_SIZE);
        g_strlcat(name, endings[time], TOF_NAME_SIZE);
    }
}

TofRawFrame *tof_epc660_frame_new(TofPool *pool, const TofEpc660Contents *contents,
                                  const TofLens *lens)
{
    TofPlane shapes[TOF_MAX_PLANES];

    for (guint i = 0; i < count_planes(contents); i++) {
        shapes[i] = (TofPlane){.width = lens->width, .height = lens->height};
        name_plane(contents, i, shapes[i].name);
    }

    TofRawFrame *frame = tof_raw_frame_new(pool, shapes, count_planes(contents));

    frame->lens = *lens;
    return frame;
}

static const TofEpc660Mode *find_mode(const TofRawFrame *frame)
{
    return tof_epc660_find_mode(tof_settings_get(frame->settings, "mode", 0));
}

static Description describe(const TofRawFrame *frame)
{
    Description description = {
        .ambient_us = tof_settings_get(frame->settings, "ambient_time", 0),
        .modulation_hz = tof_settings_get(frame->settings, "modulation_frequency", 0) * 1e6,
        .unread_rows = tof_settings_get(frame->settings, "unread_rows", 0),
    };

    for (guint i = 0; i < TOF_EPC660_MAX_TIMES; i++)
        description.times_us[i] = tof_settings_get(frame->settings, tof_epc660_time_names[i], 0);
    description.contents =
        tof_epc660_list_contents(find_mode(frame), description.times_us[2], description.ambient_us);
    return description;
}

/* Times matter only where exposures are compared. */
static gboolean check_times(const Description *description, GError **error)
{
    const TofEpc660Contents *contents = &description->contents;

    if (contents->n_times == 1 && !contents->has_ambient)
        return TRUE;
    for (guint i = 0; i < contents->n_times; i++) {
        if (description->times_us[i] < MIN_TIME_US || description->times_us[i] > MAX_TIME_US)
            return tof_fail(error, TOF_ERROR_FORMAT, "it has no %s", tof_epc660_time_names[i]);
    }
    return TRUE;
}

gboolean tof_epc660_check_frame(const TofRawFrame *frame, GError **error)
{
    if (!find_mode(frame))
        return tof_fail(error, TOF_ERROR_FORMAT, "its mode is not one that this version knows");

    const Description description = describe(frame);

    for (guint i = 0; i < count_planes(&description.contents); i++) {
        char name[TOF_NAME_SIZE];

        name_plane(&description.contents, i, name);

        const TofPlane *plane = tof_raw_frame_find_plane(frame, name);

        if (!plane || plane->width != frame->lens.width || plane->height != frame->lens.height)
            return tof_fail(error, TOF_ERROR_FORMAT, "it has no plane %s of %ux%u pixels", name,
                            frame->lens.width, frame->lens.height);
    }
    if (!(description.modulation_hz > 0))
        return tof_fail(error, TOF_ERROR_FORMAT, "it has no modulation frequency");
    if (description.unread_rows < 0 || description.unread_rows > frame->lens.height)
        return tof_fail(error, TOF_ERROR_FORMAT, "its unread rows do not fit in it");
    return check_times(&description, error);
}

static const guint16 *find_samples(const TofRawFrame *frame, const TofEpc660Contents *contents,
                                   guint index)
{
    char name[TOF_NAME_SIZE];

    name_plane(contents, index, name);
    return tof_raw_frame_find_plane(frame, name)->samples;
}

static TofPixelRun pixels_from(const TofDepthFrame *frame, gsize first)
{
    return (TofPixelRun){frame->distance + first, frame->amplitude + first, frame->status + first};
}

static void measure_gray(TofDepthFrame *frame, const Description *description)
{
    const TofEpc660Contents *contents = &description->contents;
    const double *us = description->times_us;
    const guint last = contents->n_times - 1, longer = us[last] > us[0] ? last : 0;
    const TofGrayJob job = {
        .longer = find_samples(frame->raw, contents, longer),
        .shorter = find_samples(frame->raw, contents, last - longer),
        .ratio = last > 0 ? (float)(us[longer] / us[last - longer]) : 1,
        .n_pixels = tof_depth_frame_count_pixels(frame),
        .pixels = pixels_from(frame, 0),
    };

    tof_exposure_from_gray(tof_isa_best(), &job);
    frame->amplitude_full_scale *= job.ratio;
}

/* The work for one integration time, with its planes at their first pixel and no outputs yet. */
typedef struct {
    guint time, n_dcs;
    TofPhaseJob phase;
    TofEpc660Correction correction;
    TofLimitJob limit;
} Exposure;

static Exposure prepare_exposure(const TofRawFrame *raw, const Description *description, guint time)
{
    const TofEpc660Contents *contents = &description->contents;
    double max_amplitude = tof_settings_get(raw->host, "host.max_amplitude", 0);
    double max_amr = tof_settings_get(raw->host, "host.max_amr", TOF_EPC660_NO_AMR_LIMIT);
    Exposure exposure = {
        .time = time,
        .n_dcs = contents->n_planes,
        .correction = tof_epc660_plan_correction(raw),
        .phase.modulation_hz = description->modulation_hz,
        .phase.offset_mm = tof_settings_get(raw->host, "host.distance_offset", 0),
        .phase.min_amplitude = (float)tof_settings_get(raw->host, "host.min_amplitude", 0),
        .limit.max_amplitude = max_amplitude > 0 ? (float)max_amplitude : INFINITY,
    };

    for (guint i = 0; i < exposure.n_dcs; i++)
        exposure.phase.dcs[i] = find_samples(raw, contents, time * exposure.n_dcs + i);

    /* Without an ambient plane any other will do, since its level then counts for nothing. */
    exposure.limit.ambient = find_samples(raw, contents, count_planes(contents) - 1);
    if (contents->has_ambient && max_amr != TOF_EPC660_NO_AMR_LIMIT) {
        double amr_of_equal_counts =
            tof_epc660_amr(tof_epc660_ambient_irradiance(1, description->ambient_us),
                           tof_epc660_modulated_irradiance(1, description->times_us[time]));

        exposure.limit.amplitude_per_ambient = (float)pow(10, (amr_of_equal_counts - max_amr) / 20);
    }
    return exposure;
}

static void measure_exposure(const Exposure *exposure, gsize first, gsize count, TofPixelRun pixels)
{
    TofPhaseJob phase = exposure->phase;
    TofLimitJob limit = exposure->limit;

    for (guint i = 0; i < TOF_EPC660_N_DCS && phase.dcs[i]; i++)
        phase.dcs[i] += first;
    phase.n_pixels = limit.n_pixels = count;
    phase.distance = pixels.distance;
    phase.amplitude = pixels.amplitude;
    phase.status = pixels.status;
    (exposure->n_dcs == 2 ? tof_phase_from_2dcs : tof_phase_from_4dcs)(tof_isa_best(), &phase);
    tof_epc660_correct(&exposure->correction, exposure->time, first, count, pixels.distance);

    limit.pixels = pixels;
    limit.ambient += first;
    if (isfinite(limit.max_amplitude) || limit.amplitude_per_ambient > 0)
        tof_exposure_limit(tof_isa_best(), &limit);
}

static void keep_better_pixels(TofDepthFrame *frame, const Exposure *exposure)
{
    const gsize n_pixels = tof_depth_frame_count_pixels(frame);
    float distance[RUN_PIXELS], amplitude[RUN_PIXELS];
    guint8 status[RUN_PIXELS];

    for (gsize first = 0; first < n_pixels; first += RUN_PIXELS) {
        const TofChoiceJob job = {pixels_from(frame, first),
                                  {distance, amplitude, status},
                                  MIN(RUN_PIXELS, n_pixels - first)};

        measure_exposure(exposure, first, job.n_pixels, job.other);
        tof_exposure_choose(tof_isa_best(), &job);
    }
}

static void measure_distance(TofDepthFrame *frame, const Description *description)
{
    for (guint time = 0; time < description->contents.n_times; time++) {
        const Exposure exposure = prepare_exposure(frame->raw, description, time);

        if (time == 0)
            measure_exposure(&exposure, 0, tof_depth_frame_count_pixels(frame),
                             pixels_from(frame, 0));
        else
            keep_better_pixels(frame, &exposure);
    }
}

static void blank_unread_rows(TofDepthFrame *frame, gsize n_rows)
{
    const TofPixelRun gap = pixels_from(frame, (frame->height - n_rows) / 2 * frame->width);

    for (gsize i = 0; i < n_rows * frame->width; i++) {
        gap.distance[i] = NAN;
        gap.status[i] = TOF_PIXEL_NO_RETURN;
    }
}

TofMeasured tof_epc660_measure(TofDepthFrame *frame)
{
    const Description description = describe(frame->raw);

    frame->amplitude_full_scale = TOF_DCS_FULL_AMPLITUDE;
    if (description.contents.n_planes == 1)
        measure_gray(frame, &description);
    else
        measure_distance(frame, &description);
    blank_unread_rows(frame, (gsize)description.unread_rows);
    return TOF_MEASURED_DISTANCE;
}
