#include "epc660-calibration.h"

#include <math.h>

#include "epc660-geometry.h"
#include "epc660-registers.h"
#include "phase.h"

#define WIDTH TOF_EPC660_WIDTH
#define HEIGHT TOF_EPC660_HEIGHT

/* Table 8: the pixel and the LED driver, and each stage of the delay line. */
#define DRIFT_MM_PER_KELVIN (11.3 + 2.7)
#define DLL_DRIFT_MM_PER_KELVIN 0.65

/* A recording may hold any number. */
static guint get_count(const TofRawFrame *frame, const char *name, guint fallback, guint most)
{
    double value = tof_settings_get(frame->settings, name, fallback);

    return (guint)CLAMP(value, 0, most);
}

static const TofEpc660Mode *get_mode(const TofRawFrame *frame)
{
    return tof_epc660_find_mode(tof_settings_get(frame->settings, "mode", 0));
}

/* An imported frame has no ROI, and lies in the middle of the field. */
static TofSensorWindow locate(const TofRawFrame *frame)
{
    const TofEpc660Mode *mode = get_mode(frame);
    const gboolean dual = mode->dual_phase || mode->dual_time;
    const guint binning = get_count(frame, "binning", 0, 3);
    const guint left = FIRST_COLUMN + (WIDTH - MIN(frame->lens.width, WIDTH)) / 2;
    const guint top = FIRST_ROW + (HEIGHT - MIN(frame->lens.height, HEIGHT)) / 2;
    const guint x = get_count(frame, "roi_top_left_x", left, WIDTH);
    const guint y = get_count(frame, "roi_top_left_y", top, HEIGHT);

    return (TofSensorWindow){
        .left = MAX(x, FIRST_COLUMN) - FIRST_COLUMN,
        .top = MAX(y, FIRST_ROW) - FIRST_ROW,
        .column_step = 1u << get_count(frame, "column_reduction", 0, 1),
        .row_step = 1u << (get_count(frame, "row_reduction", 0, 3) + dual),
        .bin_columns = binning & TOF_EPC660_BINS_COLUMNS ? 2 : 1,
        .bin_rows = binning & TOF_EPC660_BINS_ROWS || dual ? 2 : 1,
    };
}

/* The mean of the chip's sensors as they read, without those of a kit's LED board. The filtered
 * "chip" lags them by ten readings, so it serves only where a frame has nothing else. */
static double get_celsius(const TofTemperatures *temperatures)
{
    double chip = NAN, sum = 0;
    guint count = 0;

    for (guint i = 0; i < temperatures->count; i++) {
        const TofTemperature *reading = &temperatures->readings[i];

        if (g_str_equal(reading->name, "chip")) {
            chip = reading->celsius;
        } else if (!g_str_has_prefix(reading->name, "led_")) {
            sum += reading->celsius;
            count++;
        }
    }
    return count > 0 ? sum / count : chip;
}

static TofConditions get_conditions(const TofRawFrame *frame)
{
    const TofSettings *settings = frame->settings;
    const gboolean is_delayed = tof_settings_get(settings, "dll_control", 0) == DLL_MANUAL;
    const double steps = is_delayed ? tof_settings_get(settings, "dll_coarse_steps", 0) : 0;

    return (TofConditions){
        .modulation_mhz = tof_settings_get(settings, "modulation_frequency", 0),
        .celsius = get_celsius(&frame->temperatures),
        .delay_mm = tof_settings_get(settings, "distance_shift", 0),
        .delay_steps = steps,
        .delay_drift_mm_per_kelvin = steps * DLL_DRIFT_MM_PER_KELVIN,

        /* A nanosecond is one period at 1 GHz. */
        .delay_step_mm =
            tof_settings_get(settings, "dll_step", 0) * tof_phase_unambiguous_range(1e9),
        .has_dark_error = get_mode(frame)->n_planes == 2,
        .window = locate(frame),
    };
}

static gboolean is_on_sensor(const TofSensorWindow *window, const TofLens *picture)
{
    return window->left + (picture->width - 1) * window->column_step + window->bin_columns <=
               WIDTH &&
           window->top + (picture->height - 1) * window->row_step + window->bin_rows <= HEIGHT;
}

TofEpc660Correction tof_epc660_plan_correction(const TofRawFrame *frame)
{
    if (!frame->calibration)
        return (TofEpc660Correction){0};

    const TofConditions conditions = get_conditions(frame);
    const TofBand *band = tof_calibration_find_band(frame->calibration, conditions.modulation_mhz);

    if (!band)
        return (TofEpc660Correction){0};
    return (TofEpc660Correction){
        .job.band = band,
        .job.offset_mm = tof_calibration_get_offset(frame->calibration, band, conditions.celsius) +
                         tof_conditions_get_delay(&conditions, band),
        .job.added_mm = tof_settings_get(frame->host, "host.distance_offset", 0),
        .mode = get_mode(frame),
        .window = conditions.window,
        .width = frame->lens.width,
        .has_pixel_offsets = band->width == WIDTH && band->height == HEIGHT &&
                             is_on_sensor(&conditions.window, &frame->lens),
    };
}

/* How much of a pixel comes from the second of its rows. In HDR each time has its own row (8.2.3).
 * In dual phase the second gives the sine, which decides the phase where it is steep (8.2.2). */
static float get_lower_share(const TofEpc660Correction *correction, guint time, float distance)
{
    const TofPhaseCorrectionJob *job = &correction->job;

    if (correction->mode->dual_time)
        return (float)time;
    if (!correction->mode->dual_phase || isnan(distance))
        return 0.5f;
    return 0.5f + 0.5f * cosf((float)(4 * G_PI * (distance - job->added_mm) /
                                      tof_band_get_range(job->band)));
}

/* For `count` pixels of one row. It returns `buffer` or the calibration's own. */
static const float *gather_offsets(const TofEpc660Correction *correction, guint time, gsize first,
                                   gsize count, const float *distance, float buffer[WIDTH])
{
    static const float none[WIDTH];
    const TofSensorWindow *window = &correction->window;

    if (!correction->has_pixel_offsets)
        return none;

    const gsize row = window->top + first / correction->width * window->row_step;
    const gsize column = window->left + first % correction->width * window->column_step;
    const float *upper = &correction->job.band->pixel_offsets_mm[row * WIDTH + column];
    const float *lower = upper + (window->bin_rows - 1) * WIDTH;

    if (window->column_step == 1 && window->bin_rows == 1)
        return upper;
    for (gsize i = 0; i < count; i++) {
        const gsize left = i * window->column_step, right = left + window->bin_columns - 1;
        const float share = get_lower_share(correction, time, distance[i]);

        buffer[i] =
            ((1 - share) * (upper[left] + upper[right]) + share * (lower[left] + lower[right])) / 2;
    }
    return buffer;
}

void tof_epc660_correct(const TofEpc660Correction *correction, guint time, gsize first, gsize count,
                        float *distance)
{
    TofPhaseCorrectionJob job = correction->job;
    float buffer[WIDTH];

    for (gsize done = 0; job.band && done < count; done += job.n_pixels) {
        const gsize rest_of_row = correction->width - (first + done) % correction->width;

        job.n_pixels = MIN(count - done, rest_of_row);
        job.n_pixels = MIN(job.n_pixels, WIDTH);
        job.distance = distance + done;
        job.pixel_offsets_mm =
            gather_offsets(correction, time, first + done, job.n_pixels, job.distance, buffer);
        tof_correct_phase(tof_isa_best(), &job);
    }
}

const TofCalibrator tof_epc660_calibrator = {
    .width = WIDTH,
    .height = HEIGHT,
    .drift_mm_per_kelvin = DRIFT_MM_PER_KELVIN,
    .get_conditions = get_conditions,
    .plain_settings =
        (const char *const[]){"mode=4dcs", "roi_top_left_x=4", "roi_top_left_y=6",
                              "roi_bottom_right_x=323", "roi_bottom_right_y=125",
                              "top_half_only=off", "binning=0", "column_reduction=0",
                              "row_reduction=0", "auto_integration=off", "ambient_time=off",
                              "shutter_mode=continuous", "temperature_interval=0.25s", NULL},
    .frequency = "modulation_frequency",
    .exposure = "integration_time",
    .delay = "dll_coarse_steps",
    .delay_switch = "dll_control",
    .min_exposure = 3,
    .max_exposure = 4000,

    /* Table 21 calls amplitudes from 100 to 2000 LSB good. */
    .min_amplitude = 100,
    .best_amplitude = 1500,
};
