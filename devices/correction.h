/* Applies a calibration to frames. Pure functions, which any thread may call. */
#pragma once

#include "cloud.h"
#include "driver.h"

/* Where a picture lies on the sensor. */
typedef struct {
    guint left, top;             /* the first sensor pixel of its first pixel */
    guint column_step, row_step; /* from one of its pixels to the next */
    guint bin_columns, bin_rows; /* how many sensor pixels make one of its own */
} TofSensorWindow;

/* What a frame's errors depend on. */
typedef struct {
    double modulation_mhz; /* 0 for a camera that works out distance by itself */
    double celsius;        /* NaN if unknown */
    double delay_mm;       /* what the camera's delays add to every distance, by the datasheet */
    double delay_steps, delay_step_mm; /* the delay line's share of that */
    double delay_drift_mm_per_kelvin;  /* of all its steps that are in use */
    gboolean has_dark_error;           /* its mode has an error that no calibration takes out */
    TofSensorWindow window;
} TofConditions;

/* For a camera whose phase the host works out. Its measure() applies the calibration itself, to
 * each exposure before it chooses among them. */
struct TofCalibrator {
    guint width, height;        /* of the sensor */
    double drift_mm_per_kelvin; /* the datasheet's */

    TofConditions (*get_conditions)(const TofRawFrame *frame);

    /* The "NAME=VALUE" that give the plainest frames of the whole sensor. Ends in NULL. */
    const char *const *plain_settings;

    /* Names of fields. Setting the delay also changes its switch. */
    const char *frequency, *exposure, *delay, *delay_switch;
    double min_exposure, max_exposure; /* that a calibration chooses by itself */
    double min_amplitude, best_amplitude;
};

TofConditions tof_get_conditions(const TofDriver *driver, const TofRawFrame *frame);

/* What the delays add to every distance, with what the band knows of the delay line. */
double tof_conditions_get_delay(const TofConditions *conditions, const TofBand *band);

/* The size of a camera's whole depth image. For a driver of frames alone it returns FALSE, and
 * leaves both as they are. */
gboolean tof_get_sensor_size(const TofDriver *driver, guint *width, guint *height);

/* The same for the pictures that a camera sends with these settings. */
gboolean tof_get_picture_size(const TofDriver *driver, const TofConfiguration *configuration,
                              guint *width, guint *height);

/* The lens of a frame's picture, from that of the whole sensor, and the other way. */
TofLens tof_crop_lens(const TofDriver *driver, const TofRawFrame *frame, const TofLens *whole);
TofLens tof_uncrop_lens(const TofDriver *driver, const TofRawFrame *frame);

/* Why the frame's calibration does less for it than the user may think, or NULL. */
char *tof_find_calibration_doubt(const TofDriver *driver, const TofRawFrame *frame);

/* Corrects what the driver's measure() gave by `frame->raw->calibration`, if there is one, and
 * says which planes are now true. */
TofMeasured tof_correct_frame(const TofDriver *driver, TofDepthFrame *frame,
                              const TofRayTable *rays, TofMeasured measured);
