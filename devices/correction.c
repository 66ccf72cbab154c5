#include "correction.h"

#include <math.h>

#include "epc660/epc660-geometry.h"
#include "gc1za/gc1za.h"
#include "quantity.h"
#include "s110d/s110d.h"

TofConditions tof_get_conditions(const TofDriver *driver, const TofRawFrame *frame)
{
    if (driver->calibrator)
        return driver->calibrator->get_conditions(frame);
    return (TofConditions){
        .celsius = frame->temperatures.count > 0 ? frame->temperatures.readings[0].celsius : NAN,
        .window = {0, 0, 1, 1, 1, 1},
    };
}

double tof_conditions_get_delay(const TofConditions *conditions, const TofBand *band)
{
    const double drift =
        conditions->delay_drift_mm_per_kelvin * (conditions->celsius - band->celsius);
    const double step_error =
        band->delay_step_mm > 0 ? band->delay_step_mm - conditions->delay_step_mm : 0;

    return conditions->delay_mm + conditions->delay_steps * step_error +
           (isfinite(drift) ? drift : 0);
}

gboolean tof_get_sensor_size(const TofDriver *driver, guint *width, guint *height)
{
    static const struct {
        const TofDriver *driver;
        guint width, height;
    } sizes[] = {
        {&tof_epc660_driver, TOF_EPC660_WIDTH, TOF_EPC660_HEIGHT},
        {&tof_s110d_driver, TOF_S110D_WIDTH, TOF_S110D_HEIGHT},
        {&tof_gc1za_driver, TOF_GC1ZA_WIDTH, TOF_GC1ZA_HEIGHT},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++) {
        if (g_str_equal(driver->model, sizes[i].driver->model)) {
            *width = sizes[i].width;
            *height = sizes[i].height;
            return TRUE;
        }
    }
    return FALSE;
}

gboolean tof_get_picture_size(const TofDriver *driver, const TofConfiguration *configuration,
                              guint *width, guint *height)
{
    if (!g_str_equal(driver->model, tof_epc660_driver.model))
        return tof_get_sensor_size(driver, width, height);

    const TofLens lens = tof_epc660_get_lens(configuration);

    *width = lens.width;
    *height = lens.height;
    return TRUE;
}

/* A pixel made of two lies half way between them. */
static double get_middle(guint first, guint count)
{
    return first + (count - 1) / 2.0;
}

TofLens tof_crop_lens(const TofDriver *driver, const TofRawFrame *frame, const TofLens *whole)
{
    if (!driver->calibrator)
        return tof_lens_resize(whole, frame->lens.width, frame->lens.height);

    const TofSensorWindow window = tof_get_conditions(driver, frame).window;
    TofLens lens = tof_lens_resize(whole, driver->calibrator->width, driver->calibrator->height);

    lens.width = frame->lens.width;
    lens.height = frame->lens.height;
    lens.fx /= window.column_step;
    lens.fy /= window.row_step;
    lens.cx = (lens.cx - get_middle(window.left, window.bin_columns)) / window.column_step;
    lens.cy = (lens.cy - get_middle(window.top, window.bin_rows)) / window.row_step;
    return lens;
}

TofLens tof_uncrop_lens(const TofDriver *driver, const TofRawFrame *frame)
{
    const TofSensorWindow window = tof_get_conditions(driver, frame).window;
    TofLens lens = frame->lens;

    if (driver->calibrator) {
        lens.width = driver->calibrator->width;
        lens.height = driver->calibrator->height;
    }
    lens.fx *= window.column_step;
    lens.fy *= window.row_step;
    lens.cx = lens.cx * window.column_step + get_middle(window.left, window.bin_columns);
    lens.cy = lens.cy * window.row_step + get_middle(window.top, window.bin_rows);
    return lens;
}

char *tof_find_calibration_doubt(const TofDriver *driver, const TofRawFrame *frame)
{
    const TofCalibration *calibration = frame->calibration;

    if (!calibration || calibration->bands->len == 0)
        return NULL;

    const TofConditions conditions = tof_get_conditions(driver, frame);
    const TofBand *band = tof_calibration_find_band(calibration, conditions.modulation_mhz);

    if (!band) {
        g_autofree char *frequency = tof_quantity_format(conditions.modulation_mhz, "MHz");

        return g_strdup_printf("the calibration does not cover %s, so distances at that frequency "
                               "are not corrected; calibrate there too",
                               frequency);
    }
    if (conditions.has_dark_error)
        return g_strdup(
            "the calibration does not cover the dark level, which only four DCS "
            "cancel; distances from two keep an error that grows as the signal weakens");
    if (calibration->drift_mm_per_kelvin != 0 && isnan(conditions.celsius - band->celsius))
        return g_strdup("the frames or the calibration have no temperature, so drift is not "
                        "corrected");
    return NULL;
}

typedef struct {
    const TofDepthFrame *frame;
    const float *ray_z;
    float offset_mm;
    TofMeasured measured;
} OffsetJob;

/* What is left at or behind the camera is no distance. */
TOF_KERNEL_BODY float keep_ahead(float mm, guint8 *status)
{
    *status = (guint8)tof_pick(mm <= 0, TOF_PIXEL_OUT_OF_RANGE, *status);
    return tof_pick_float(mm > 0, mm, NAN);
}

/* The offset lies along the ray, whichever plane the camera gave. */
TOF_KERNEL_BODY void subtract_offset(const OffsetJob *shared)
{
    const OffsetJob job = *shared;
    const TofDepthFrame out = *job.frame;
    const gsize n_pixels = tof_depth_frame_count_pixels(&out);

    if (job.measured == TOF_MEASURED_DISTANCE) {
        TOF_NO_ALIASING
        for (gsize i = 0; i < n_pixels; i++)
            out.distance[i] = keep_ahead(out.distance[i] - job.offset_mm, &out.status[i]);
    } else if (job.measured == TOF_MEASURED_DEPTH) {
        TOF_NO_ALIASING
        for (gsize i = 0; i < n_pixels; i++)
            out.depth[i] = keep_ahead(out.depth[i] - job.offset_mm * job.ray_z[i], &out.status[i]);
    } else {
        TOF_NO_ALIASING
        for (gsize i = 0; i < n_pixels; i++) {
            float mm = keep_ahead(out.distance[i] - job.offset_mm, &out.status[i]);
            float scale = mm / out.distance[i];

            out.distance[i] = mm;
            out.depth[i] *= scale;
            out.cloud[3 * i] *= scale;
            out.cloud[3 * i + 1] *= scale;
            out.cloud[3 * i + 2] *= scale;
        }
    }
}

static void run_offset_job(TofIsa isa, const OffsetJob *job);
TOF_DEFINE_KERNEL(run_offset_job, OffsetJob, subtract_offset)

static TofMeasured withhold_distances(TofDepthFrame *frame)
{
    for (gsize i = 0; i < tof_depth_frame_count_pixels(frame); i++) {
        frame->distance[i] = NAN;
        frame->status[i] = TOF_PIXEL_NO_RETURN;
    }
    return TOF_MEASURED_DISTANCE;
}

TofMeasured tof_correct_frame(const TofDriver *driver, TofDepthFrame *frame,
                              const TofRayTable *rays, TofMeasured measured)
{
    const TofCalibration *calibration = frame->raw->calibration;

    if (!calibration)
        return measured;
    if (calibration->is_lost)
        return withhold_distances(frame);

    /* The user's lens also goes over the X and Y that a camera sends. */
    if (measured == TOF_MEASURED_ALL && calibration->lens.width > 0)
        measured = TOF_MEASURED_DEPTH;

    const TofBand *band = driver->calibrator ? NULL : tof_calibration_find_band(calibration, 0);

    if (band) {
        double celsius = tof_get_conditions(driver, frame->raw).celsius;
        float offset = (float)tof_calibration_get_offset(calibration, band, celsius);

        run_offset_job(tof_isa_best(), &(OffsetJob){frame, rays->z, offset, measured});
    }
    return measured;
}
