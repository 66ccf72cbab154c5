#include "camera-steps.h"

#include <math.h>

#include "errors.h"
#include "wall-checks.h"

#define MAX_EXPOSURE_TRIES 8
#define SATURATED_EXPOSURE_CUT 4
#define AMPLITUDE_TOLERANCE 0.1

/* The greatest part of the wiggle has four cycles to the range. */
#define MIN_SWEPT_SHARE 0.25
#define STEP_TOLERANCE 0.25

static const TofField *find_field(const TofSource *source, const char *name)
{
    return tof_configuration_field(&source->camera->configuration, name);
}

static double get_value(const TofSource *source, const char *name)
{
    return tof_configuration_get_named(&source->camera->configuration, name);
}

gboolean tof_can_set(const TofSource *source, const char *name)
{
    return source->camera && !source->camera->unavailable[find_field(source, name)->index];
}

static gboolean set_value(TofSource *source, const char *name, double value, GError **error)
{
    g_autoptr(TofChanges) changes = tof_changes_new();

    tof_changes_add(changes, find_field(source, name), value);
    return source->ops->apply(source, changes, FALSE, error);
}

gboolean tof_set_plain_frames(TofSource *source, double modulation_mhz, GError **error)
{
    const TofCalibrator *calibrator = source->driver->calibrator;
    g_autoptr(TofChanges) plain = tof_changes_parse_all(tof_driver_get_map(source->driver),
                                                        calibrator->plain_settings, error);
    g_autoptr(TofChanges) changes = tof_changes_new();

    for (guint i = 0; plain && i < plain->len; i++) {
        const TofChange *change = tof_changes_nth(plain, i);

        if (tof_can_set(source, change->field->name) &&
            get_value(source, change->field->name) != change->value)
            tof_changes_add(changes, change->field, change->value);
    }
    if (modulation_mhz > 0)
        tof_changes_add(changes, find_field(source, calibrator->frequency), modulation_mhz);
    return plain && (changes->len == 0 || source->ops->apply(source, changes, FALSE, error));
}

gboolean tof_choose_exposure(const TofJob *job, TofBench *bench, GError **error)
{
    const TofCalibrator *calibrator = job->source->driver->calibrator;
    g_auto(TofLook) look = {0};

    for (guint try = 0; try < MAX_EXPOSURE_TRIES; try++) {
        if (!tof_bench_look(bench, 1, NULL, &look, error))
            return FALSE;

        const TofWallLight light = tof_wall_get_light(look.wall);
        const double present = get_value(job->source, calibrator->exposure);
        const double gain = light.saturated_share > TOF_MAX_SATURATED_SHARE
                                ? 1.0 / SATURATED_EXPOSURE_CUT
                                : calibrator->best_amplitude / MAX(light.top_amplitude, 1);
        const double wanted =
            CLAMP(present * gain, calibrator->min_exposure, calibrator->max_exposure);

        if (fabs(wanted / present - 1) < AMPLITUDE_TOLERANCE)
            break;
        if (!set_value(job->source, calibrator->exposure, wanted, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean take_steps(const TofJob *job, TofBench *bench, const TofLook *look, guint last_step,
                           TofSeries *series, GError **error)
{
    TofSource *source = job->source;
    const TofCalibrator *calibrator = source->driver->calibrator;
    const char *const names[] = {calibrator->delay, calibrator->delay_switch};
    g_autoptr(TofChanges) back = tof_changes_new();

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        if (tof_can_set(source, names[i]))
            tof_changes_add(back, find_field(source, names[i]), get_value(source, names[i]));
    }
    for (guint step = 0; step <= last_step; step++) {
        tof_job_report(job, (double)step / last_step, "Sweeping the delay line: step %u of %u",
                       step, last_step);
        if (!set_value(source, calibrator->delay, step, error) ||
            !tof_bench_add_delayed(bench, look, series, error))
            return FALSE;
    }
    return source->ops->apply(source, back, FALSE, error);
}

gboolean tof_sweep_delay(const TofJob *job, TofBench *bench, const TofLook *look, TofBand *band,
                         GError **error)
{
    const TofField *delay = find_field(job->source, job->source->driver->calibrator->delay);
    const double step_mm = look->conditions.delay_step_mm, range = tof_band_get_range(band);
    const double last_step = fmin(ceil(range / step_mm), delay->max);
    g_autoptr(TofSeries) series =
        tof_series_new((gsize)look->rays->lens.width * look->rays->lens.height);

    if (last_step * step_mm < MIN_SWEPT_SHARE * range)
        return TRUE;
    if (!take_steps(job, bench, look, (guint)last_step, series, error))
        return FALSE;
    if (!tof_series_fit_wiggle(series, step_mm, band))
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "too few pixels kept a distance through the sweep of %s, as the rest were "
                        "saturated or weak; check the exposure, and keep the view clear",
                        delay->name);
    if (fabs(band->delay_step_mm / step_mm - 1) > STEP_TOLERANCE)
        return tof_fail(
            error, TOF_ERROR_DEVICE,
            "each of the %s moved the distances by %.0f mm instead of about %.0f; check "
            "that the light is driven through the chip's delay line",
            delay->name, band->delay_step_mm, step_mm);
    return TRUE;
}
