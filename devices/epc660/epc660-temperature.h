/* The four temperature sensors (chapter 10). They convert only during a special grayscale frame, so
 * the chip must be between measurements. Only the camera's thread calls these. */
#pragma once

#include "camera.h"

#define TOF_EPC660_N_SENSORS 4

typedef struct {
    gboolean has_reading;
    double filtered;
    guint warning; /* how grave the last one was, or 0 once the chip has cooled */
} TofEpc660Thermometer;

/* Section 10.1, after a power-up or a reset. */
gboolean tof_epc660_init_temperatures(TofCamera *camera, GError **error);

/* Starts the frame of 10.2, with the light off. */
gboolean tof_epc660_begin_temperatures(TofCamera *camera, GError **error);

/* Once that frame has ended, updates `camera->temperatures` and restores the registers. */
gboolean tof_epc660_end_temperatures(TofCamera *camera, GError **error);

/* Sets `camera->temperatures` to the sensors, from top left to bottom right, after their mean
 * through the filter of 10.3. A sensor that reads NaN is left out. */
void tof_epc660_report_temperatures(TofCamera *camera, const double celsius[TOF_EPC660_N_SENSORS]);

/* By the hottest sensor as it reads now, because the filter lags. */
void tof_epc660_warn_of_heat(TofCamera *camera, double hottest);

/* The formulas of 10.1 and 10.3. NaN for a sensor without calibration. */
double tof_epc660_celsius(guint reading, guint calibration);
