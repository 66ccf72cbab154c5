#include "wall-bench.h"

#include <math.h>
#include <string.h>

#include "errors.h"
#include "phase.h"
#include "processor.h"

#define WARMING_SAMPLES 256

/* No queue between a camera and the host is this long. */
#define MAX_STALE_FRAMES 64

struct TofBench {
    const TofJob *job;
    double z_mm;
    TofProcessor *processor;
    TofPool *pool;
    TofSettings *host;
    TofCalibration *lens_alone;
    gboolean has_ended; /* a recording, which another start would play over again */
};

/* One call's frames. take() returns whether it wants another. */
typedef struct Run Run;

struct Run {
    TofBench *bench;
    gboolean (*take)(Run *run, const TofRawFrame *raw, const TofConditions *conditions);
    const TofLook *model; /* what the frames must be like, once it has any */
    guint64 n_left;
    guint n_stale;
    gboolean is_mixed;

    TofLook *look;
    TofCalibration *trial;

    TofSeries *series;
    double seconds;
    gint64 start_ns;
    guint n_samples;
};

TofBench *tof_bench_new(const TofJob *job, double z_mm)
{
    const TofDriver *driver = job->source->driver;
    TofBench *bench = g_new(TofBench, 1);

    *bench = (TofBench){
        .job = job,
        .z_mm = z_mm,
        .processor = tof_processor_new(driver),
        .pool = tof_pool_new(),
        .host = tof_register_map_host_defaults(tof_driver_get_map(driver)),
        .lens_alone = tof_calibration_new(),
    };
    return bench;
}

void tof_bench_free(TofBench *bench)
{
    tof_processor_free(bench->processor);
    tof_pool_unref(bench->pool);
    tof_settings_unref(bench->host);
    tof_calibration_unref(bench->lens_alone);
    g_free(bench);
}

TofLens tof_bench_get_lens(const TofBench *bench)
{
    return bench->lens_alone->lens;
}

void tof_look_clear(TofLook *look)
{
    g_clear_pointer(&look->wall, tof_wall_free);
    g_clear_pointer(&look->corrected, tof_wall_free);
    g_clear_pointer(&look->rays, tof_ray_table_unref);
    *look = (TofLook){0};
}

static TofDepthFrame *process(TofBench *bench, const TofRawFrame *raw, TofCalibration *calibration)
{
    g_autoptr(TofRawFrame) copy = tof_raw_frame_new(bench->pool, raw->planes, raw->n_planes);

    for (guint i = 0; i < raw->n_planes; i++)
        memcpy(copy->planes[i].samples, raw->planes[i].samples,
               tof_plane_count_bytes(&raw->planes[i]));
    copy->settings = tof_settings_ref(raw->settings);
    copy->host = tof_settings_ref(bench->host);
    copy->calibration = tof_calibration_ref(calibration);
    copy->lens = raw->lens;
    copy->temperatures = raw->temperatures;
    return tof_processor_run(bench->processor, copy);
}

/* A kit may still have frames under way from before the last change. */
static gboolean is_stale(const TofSource *source, const TofRawFrame *raw)
{
    const TofCalibrator *calibrator = source->driver->calibrator;

    if (!source->camera || !calibrator)
        return FALSE;

    const char *const names[] = {calibrator->frequency, calibrator->exposure, calibrator->delay};

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        if (tof_settings_get(raw->settings, names[i], 0) !=
            tof_settings_get(source->camera->settings, names[i], 0))
            return TRUE;
    }
    return FALSE;
}

/* Only a sweep may change the delay. */
static gboolean is_like(const TofLook *model, const TofRawFrame *raw,
                        const TofConditions *conditions, gboolean may_delay)
{
    return tof_lens_equal(&model->rays->lens, &raw->lens) &&
           model->conditions.modulation_mhz == conditions->modulation_mhz &&
           model->conditions.has_dark_error == conditions->has_dark_error &&
           (may_delay || model->conditions.delay_mm == conditions->delay_mm);
}

static gboolean take_delayed(Run *run, const TofRawFrame *raw, const TofConditions *conditions)
{
    g_autoptr(TofDepthFrame) frame = process(run->bench, raw, run->bench->lens_alone);

    tof_series_add(run->series, conditions->delay_steps, frame->distance);
    return TRUE;
}

static gboolean on_frame(TofDepthFrame *frame, gpointer user_data)
{
    Run *run = user_data;
    const TofRawFrame *raw = frame->raw;
    const TofSource *source = run->bench->job->source;
    const TofConditions conditions = tof_get_conditions(source->driver, raw);

    if (is_stale(source, raw) && run->n_stale++ < MAX_STALE_FRAMES)
        return TRUE;
    run->is_mixed =
        run->model->rays && !is_like(run->model, raw, &conditions, run->take == take_delayed);
    if (run->is_mixed)
        return FALSE;
    if (raw->calibration)
        run->bench->lens_alone->lens = raw->calibration->lens;
    return run->take(run, raw, &conditions) && --run->n_left > 0;
}

static gboolean take_frames(Run *run, GError **error)
{
    TofBench *bench = run->bench;
    TofSource *source = bench->job->source;

    if (bench->has_ended || run->n_left == 0)
        return TRUE;
    if (!tof_job_take_frames_while(bench->job, NULL, on_frame, run, error))
        return FALSE;
    bench->has_ended = !source->ops->get_status(source).running;
    return !run->is_mixed ||
           tof_fail(error, TOF_ERROR_REFUSED,
                    "the frames change their size, mode, frequency or delay; calibrate from frames "
                    "of one kind");
}

static void begin_look(Run *run, const TofRawFrame *raw, const TofConditions *conditions)
{
    const double mhz = conditions->modulation_mhz;
    const double range = mhz > 0 ? tof_phase_unambiguous_range(mhz * 1e6) : INFINITY;
    TofLook *look = run->look;

    look->conditions = *conditions;
    look->rays = tof_ray_table_get(&raw->lens);
    look->wall = tof_wall_new(look->rays, run->bench->z_mm, range);
    look->corrected = run->trial ? tof_wall_new(look->rays, run->bench->z_mm, range) : NULL;
}

static gboolean take_for_look(Run *run, const TofRawFrame *raw, const TofConditions *conditions)
{
    g_autoptr(TofDepthFrame) frame = process(run->bench, raw, run->bench->lens_alone);
    TofLook *look = run->look;
    double *mean = &look->conditions.celsius;

    if (look->n_frames++ == 0)
        begin_look(run, raw, conditions);
    if (!isnan(conditions->celsius)) {
        *mean = run->n_samples > 0 ? *mean : 0;
        *mean += (conditions->celsius - *mean) / ++run->n_samples;
    }
    tof_wall_add(look->wall, frame);
    if (run->trial) {
        g_autoptr(TofDepthFrame) corrected = process(run->bench, raw, run->trial);

        tof_wall_add(look->corrected, corrected);
    }
    return TRUE;
}

gboolean tof_bench_look(TofBench *bench, guint count, TofCalibration *trial, TofLook *look,
                        GError **error)
{
    Run run = {bench, take_for_look, look, count, .look = look, .trial = trial};

    tof_look_clear(look);
    return take_frames(&run, error) &&
           (look->n_frames > 0 ||
            tof_fail(error, TOF_ERROR_REFUSED,
                     "the frames ran out; a calibration needs some to fit and more to check"));
}

gboolean tof_bench_add_delayed(TofBench *bench, const TofLook *look, TofSeries *series,
                               GError **error)
{
    return take_frames(&(Run){bench, take_delayed, look, 1, .series = series}, error);
}

/* By the frames' own clock, so that a recording takes no longer than its reading. */
static gboolean take_warming(Run *run, const TofRawFrame *raw, const TofConditions *conditions)
{
    if (run->start_ns == TOF_NO_TIME)
        run->start_ns = raw->monotonic_ns;

    const double share = (double)(raw->monotonic_ns - run->start_ns) * 1e-9 / run->seconds;

    if (share * WARMING_SAMPLES >= run->n_samples && !isnan(conditions->celsius)) {
        g_autoptr(TofDepthFrame) frame = process(run->bench, raw, run->bench->lens_alone);

        tof_series_add(run->series, conditions->celsius, frame->distance);
        run->n_samples++;
        tof_job_report(run->bench->job, MIN(share, 1), "Warming up: %.1f \u00b0C",
                       conditions->celsius);
    }
    return share < 1;
}

gboolean tof_bench_add_warming(TofBench *bench, const TofLook *look, double seconds,
                               guint64 max_frames, TofSeries *series, GError **error)
{
    return take_frames(&(Run){bench, take_warming, look, max_frames, .series = series,
                              .seconds = seconds, .start_ns = TOF_NO_TIME},
                       error);
}
