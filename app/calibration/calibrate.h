/* Calibrates a camera against a flat wall, from its registers and pixels alone. It runs as a job,
 * on the source's thread. */
#pragma once

#include "calibration/wall-fit.h"
#include "job.h"

#define TOF_MAX_CALIBRATION_FRAMES 10000

/* All but the distance may be 0. */
typedef struct {
    double distance_mm; /* the wall's Z */

    const double *frequencies_mhz; /* with none, the present one */
    guint n_frequencies;

    guint n_frames;         /* to average for the offsets */
    double warm_up_seconds; /* how long to watch the drift first */
    double flatness_mm;     /* how far the wall may seem to depart from a plane, as RMS */
    gboolean keep_exposure; /* else it is chosen to suit the wall */
} TofCalibrationRequest;

/* For one modulation frequency. */
typedef struct {
    const TofBand *band; /* the calibration's */
    double exposure;     /* in its field's unit; NaN if the camera chooses or is a recording */
    TofWallShape shape;
    guint n_fitted, n_checked;  /* frames */
    TofWallError before, after; /* on the frames that were not fitted */
} TofBandReport;

typedef struct {
    GArray *bands;       /* TofBandReport */
    GPtrArray *warnings; /* strings */
    double warmed_kelvin;
} TofCalibrationReport;

/* The result starts from the source's calibration, if the user gave it one, and has its lens. The
 * source is left as it was found, whatever happens. `report` needs clearing whatever the result. An
 * unsuitable target gives TOF_ERROR_REFUSED. */
TofCalibration *tof_calibrate(const TofJob *job, const TofCalibrationRequest *request,
                              TofCalibrationReport *report, GError **error);
void tof_calibration_report_clear(TofCalibrationReport *report);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofCalibrationReport, tof_calibration_report_clear)
