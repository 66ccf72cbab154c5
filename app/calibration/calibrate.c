#include "calibrate.h"

#include <math.h>

#include "calibration-load.h"
#include "camera-steps.h"
#include "checkpoint.h"
#include "errors.h"
#include "wall-checks.h"

/* An offset for each pixel needs more frames than one for all. */
#define FRAMES_FOR_PIXELS 100
#define FRAMES_FOR_OFFSET 20
#define FITTED_PER_CHECKED 4

/* Enough for a camera's own exposure control to settle, and then for a first judgement. */
#define SETTLING_FRAMES 8
#define GLANCE_FRAMES 2

#define FLATNESS_MM 10
#define FLATNESS_PER_MM 0.005

/* Of the flatness: a tilt that moves Z by more is worth a warning. */
#define NOTABLE_TILT 0.25

#define MIN_WARMING_KELVIN 2

typedef struct {
    const TofJob *job;
    const TofCalibrationRequest *request;
    TofSource *source;
    const TofCalibrator *calibrator; /* or NULL */
    TofBench *bench;
    double flatness_mm;
    guint n_fitted, n_checked;
    guint64 n_warming; /* the most frames that the warm-up may take */

    TofCalibration *calibration;
    TofCalibrationReport *report;
} Calibrating;

#define warn(self, ...) g_ptr_array_add((self)->report->warnings, g_strdup_printf(__VA_ARGS__))

void tof_calibration_report_clear(TofCalibrationReport *report)
{
    g_clear_pointer(&report->bands, g_array_unref);
    g_clear_pointer(&report->warnings, g_ptr_array_unref);
}

static gboolean check_request(const Calibrating *self, GError **error)
{
    const TofSource *source = self->source;
    const TofCalibration *base = source->calibration;

    if (self->request->n_frequencies > 0 && !(self->calibrator && source->camera))
        return tof_fail(error, TOF_ERROR_USAGE, "%s; leave the frequencies out",
                        self->calibrator ? "a recording has the frequency that it was made at"
                                         : "this camera has one calibration for all frequencies");
    if (!source->camera && source->n_frames < 2)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "a calibration needs at least two frames, one to fit and one to check");
    if (base && base->bands->len > 0 && !base->is_lens_only &&
        !tof_calibration_is_for(base, tof_facts_get(source->identity, "serial")))
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "the calibration to add to is of another unit; start a new one");
    return TRUE;
}

/* A warm-up may have the first half of a short recording. */
static void share_frames(Calibrating *self)
{
    const guint usual = self->calibrator ? FRAMES_FOR_PIXELS : FRAMES_FOR_OFFSET;
    const guint64 n_frames = self->source->n_frames;

    self->n_fitted = self->request->n_frames ? self->request->n_frames : usual;
    self->n_checked = MAX(self->n_fitted / FITTED_PER_CHECKED, 1);
    self->n_warming = G_MAXUINT64;
    if (self->source->camera)
        return;

    const guint64 spare = self->request->warm_up_seconds > 0 ? MAX(n_frames / 2, 2) : n_frames;
    const guint n_used = (guint)MIN(self->n_fitted + self->n_checked, spare);

    self->n_checked = MAX(n_used / (FITTED_PER_CHECKED + 1), 1);
    self->n_fitted = n_used - self->n_checked;
    self->n_warming = n_frames - n_used;
}

static TofCalibration *begin_calibration(const Calibrating *self)
{
    const TofCalibration *base = self->source->calibration;
    const char *serial = tof_facts_get(self->source->identity, "serial");

    if (base && base->bands->len > 0 && !base->is_lens_only)
        return tof_calibration_copy(base);

    TofCalibration *calibration = tof_calibration_new();

    g_strlcpy(calibration->model, self->source->driver->model, sizeof calibration->model);
    g_strlcpy(calibration->serial, serial ? serial : "", sizeof calibration->serial);
    calibration->drift_mm_per_kelvin = self->calibrator ? self->calibrator->drift_mm_per_kelvin : 0;
    if (!serial)
        warn(self, "the source gives no serial number, so nothing will warn if this calibration is "
                   "used on another unit");
    return calibration;
}

static gboolean check_wall(const Calibrating *self, const TofLook *look, const TofBand *band,
                           GError **error)
{
    if (self->request->distance_mm >= tof_band_get_range(band))
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "the wall is beyond the unambiguous range of %.0f mm; move it nearer",
                        tof_band_get_range(band));
    return tof_check_wall(self->source->driver, look, band, self->flatness_mm, error);
}

/* Refuses a bad target before any long step. A recording has no frames to spare for that. */
static gboolean prepare_camera(Calibrating *self, double modulation_mhz, TofLook *look,
                               GError **error)
{
    const TofCalibrator *calibrator = self->calibrator;

    tof_job_report(self->job, 0, "Looking at the wall");
    if (!calibrator && !tof_bench_look(self->bench, SETTLING_FRAMES, NULL, look, error))
        return FALSE;
    if (calibrator && !tof_set_plain_frames(self->source, modulation_mhz, error))
        return FALSE;
    if (calibrator && !self->request->keep_exposure &&
        tof_can_set(self->source, calibrator->exposure) &&
        !tof_choose_exposure(self->job, self->bench, error))
        return FALSE;
    if (!tof_bench_look(self->bench, GLANCE_FRAMES, NULL, look, error))
        return FALSE;

    g_autoptr(TofBand) band = tof_band_new(look->conditions.modulation_mhz);

    return check_wall(self, look, band, error);
}

/* Only the first frequency has one. */
static gboolean warm_up(Calibrating *self, TofLook *look, TofSeries **series, GError **error)
{
    const double seconds = self->request->warm_up_seconds;

    if (seconds <= 0 || self->report->bands->len > 0 || self->n_warming == 0)
        return TRUE;
    if (!look->rays && !tof_bench_look(self->bench, 1, NULL, look, error))
        return FALSE;
    if (isnan(look->conditions.celsius))
        return tof_fail(
            error, TOF_ERROR_REFUSED,
            "the frames have no temperature, so a warm-up can show nothing; leave it out");
    *series = tof_series_new((gsize)look->rays->lens.width * look->rays->lens.height);
    return tof_bench_add_warming(self->bench, look, seconds, self->n_warming - 1, *series, error);
}

static void fit_drift(Calibrating *self, const TofSeries *series, const TofBand *band,
                      const TofConditions *conditions)
{
    const double kelvin = self->report->warmed_kelvin = tof_series_get_span(series);
    const double slope = tof_series_fit_slope(series, band);

    if (kelvin < MIN_WARMING_KELVIN) {
        warn(self,
             "the camera warmed by only %.1f K, and the drift needs %d K to be measured; start "
             "cold, or wait longer",
             kelvin, MIN_WARMING_KELVIN);
    } else if (isnan(slope)) {
        warn(self, "the view was not clear all through the warm-up, so the drift was not measured");
    } else {
        self->calibration->drift_mm_per_kelvin = slope - conditions->delay_drift_mm_per_kelvin;
        self->calibration->drift_is_measured = TRUE;
    }
}

/* Without a sweep, what an earlier one found still holds. */
static gboolean find_wiggle(Calibrating *self, const TofLook *look, TofBand *band, GError **error)
{
    const TofBand *earlier = tof_calibration_find_band(self->calibration, band->modulation_mhz);
    const gboolean can_sweep = tof_can_set(self->source, self->calibrator->delay);

    if (can_sweep && !tof_sweep_delay(self->job, self->bench, look, band, error))
        return FALSE;
    if (band->delay_step_mm == 0 && earlier) {
        tof_band_set_wiggle(band, &earlier->wiggle);
        band->delay_step_mm = earlier->delay_step_mm;
    }
    if (band->delay_step_mm == 0)
        warn(self,
             "wiggling at %g MHz is not calibrated, because %s; other distances keep that error",
             band->modulation_mhz,
             can_sweep ? "the delay line spans too little of the range"
                       : "this source cannot sweep the delay line");
    return TRUE;
}

static void fit_offsets(Calibrating *self, const TofLook *look, TofBand *band,
                        const TofWallShape *shape)
{
    const TofCalibrator *calibrator = self->calibrator;
    const TofLens *picture = &look->rays->lens;
    const gboolean each_pixel =
        calibrator && picture->width == calibrator->width && picture->height == calibrator->height;

    tof_wall_fit_offsets(look->wall, each_pixel, band);
    band->celsius = look->conditions.celsius;
    band->offset_mm -= tof_conditions_get_delay(&look->conditions, band);
    if (calibrator && !each_pixel)
        warn(self, "the frames are not of the whole sensor pixel for pixel, so there are no pixel "
                   "offsets");
    if (each_pixel && shape->tilt_rms_mm > NOTABLE_TILT * self->flatness_mm)
        warn(self,
             "the wall seems tilted by %.1f degrees; if it is, the pixel offsets now hold %.0f mm "
             "RMS of that tilt",
             shape->tilt_degrees, shape->tilt_rms_mm);
}

static gboolean add_and_check(Calibrating *self, TofBand *band, TofBandReport *report,
                              GError **error)
{
    g_auto(TofLook) look = {0};

    tof_calibration_put_band(self->calibration, band);
    self->calibration->lens = tof_bench_get_lens(self->bench);
    self->calibration->camera_lens = (TofLens){0};
    if (self->calibration->bands->len > TOF_MAX_BANDS)
        return tof_fail(error, TOF_ERROR_REFUSED, "a calibration holds at most %d frequencies",
                        TOF_MAX_BANDS);

    tof_job_report(self->job, 1, "Checking on fresh frames");
    if (!tof_bench_look(self->bench, self->n_checked, self->calibration, &look, error))
        return FALSE;
    report->n_checked = look.n_frames;
    report->before = tof_wall_get_error(look.wall);
    report->after = tof_wall_get_error(look.corrected);
    g_array_append_val(self->report->bands, *report);

    /* The same target must have been there throughout. */
    return tof_check_wall(self->source->driver, &look, band, self->flatness_mm, error) &&
           (fabs(report->after.mean_mm) <= self->flatness_mm ||
            tof_fail(error, TOF_ERROR_REFUSED,
                     "fresh frames are still %.0f mm off; keep the camera and the wall still",
                     report->after.mean_mm));
}

static gboolean calibrate_band(Calibrating *self, double modulation_mhz, GError **error)
{
    const TofCamera *camera = self->source->camera;
    g_auto(TofLook) look = {0};
    g_autoptr(TofSeries) warming = NULL;

    if ((camera && !prepare_camera(self, modulation_mhz, &look, error)) ||
        !warm_up(self, &look, &warming, error))
        return FALSE;

    tof_job_report(self->job, 0, "Averaging %u frames", self->n_fitted);
    if (!tof_bench_look(self->bench, self->n_fitted, NULL, &look, error))
        return FALSE;

    g_autoptr(TofBand) band = tof_band_new(look.conditions.modulation_mhz);

    if ((self->calibrator && !find_wiggle(self, &look, band, error)) ||
        !check_wall(self, &look, band, error))
        return FALSE;

    TofBandReport report = {
        .band = band,
        .exposure = camera && self->calibrator
                        ? tof_settings_get(camera->settings, self->calibrator->exposure, NAN)
                        : NAN,
        .shape = tof_wall_get_shape(look.wall, band),
        .n_fitted = look.n_frames,
    };

    fit_offsets(self, &look, band, &report.shape);
    if (warming)
        fit_drift(self, warming, band, &look.conditions);
    return add_and_check(self, band, &report, error);
}

static gboolean is_done_already(const Calibrating *self, double modulation_mhz)
{
    const TofBand *band = tof_calibration_find_band(self->calibration, modulation_mhz);

    for (guint i = 0; i < self->report->bands->len; i++) {
        if (g_array_index(self->report->bands, TofBandReport, i).band == band)
            return TRUE;
    }
    return FALSE;
}

static gboolean calibrate_bands(Calibrating *self, GError **error)
{
    const TofCalibrationRequest *request = self->request;

    /* A frequency that the camera cannot make should not wait for its turn to be refused. */
    for (guint i = 0; i < request->n_frequencies; i++) {
        if (!tof_set_plain_frames(self->source, request->frequencies_mhz[i], error))
            return FALSE;
    }
    for (guint i = 0; i < request->n_frequencies; i++) {
        if (!is_done_already(self, request->frequencies_mhz[i]) &&
            !calibrate_band(self, request->frequencies_mhz[i], error))
            return FALSE;
    }
    return request->n_frequencies > 0 || calibrate_band(self, 0, error);
}

/* Pauses a recording there. A damaged frame leaves it where it is, which is as good. */
static void wind_to(TofSource *source, guint64 position)
{
    if (source->ops->seek && source->ops->stop(source, NULL))
        source->ops->seek(source, position, NULL);
}

/* The calibration that is added to would be doubted at each frequency that it does not yet have. */
static TofCalibration *keep_only_lens(TofSource *source)
{
    TofCalibration *whole = source->calibration;

    if (whole && !whole->is_lens_only) {
        source->calibration = tof_calibration_new();
        source->calibration->lens = whole->lens;
        return whole;
    }
    return whole ? tof_calibration_ref(whole) : NULL;
}

TofCalibration *tof_calibrate(const TofJob *job, const TofCalibrationRequest *request,
                              TofCalibrationReport *report, GError **error)
{
    TofSource *source = job->source;
    const guint64 position = source->ops->get_status(source).position;
    g_autoptr(TofBench) bench = tof_bench_new(job, request->distance_mm);
    Calibrating self = {job, request, source, source->driver->calibrator, bench, .report = report};

    *report = (TofCalibrationReport){g_array_new(FALSE, FALSE, sizeof(TofBandReport)),
                                     g_ptr_array_new_with_free_func(g_free)};
    if (!check_request(&self, error))
        return NULL;

    g_autoptr(TofCalibration) calibration = self.calibration = begin_calibration(&self);
    g_autoptr(TofCalibration) users = keep_only_lens(source);
    TofCheckpoint *checkpoint = tof_checkpoint_new(source);

    self.flatness_mm = request->flatness_mm > 0
                           ? request->flatness_mm
                           : FLATNESS_MM + FLATNESS_PER_MM * request->distance_mm;
    share_frames(&self);
    wind_to(source, 0);

    gboolean done = calibrate_bands(&self, error);

    tof_source_set_calibration(source, users, NULL);
    wind_to(source, position);
    return tof_checkpoint_restore(checkpoint, done, error) ? g_steal_pointer(&calibration) : NULL;
}
