/* Measures the next frames of a source, once they have settled. */
#pragma once

#include "job.h"
#include "quality/meter.h"
#include "region-choice.h"
#include "settling.h"

#define TOF_USUAL_FRAMES 20
#define TOF_MAX_MEASURED_FRAMES 1000000

/* A plain value. */
typedef struct {
    TofRegionChoice region;
    guint n_frames;     /* 0 for TOF_USUAL_FRAMES of a camera, or all that a recording has */
    double distance_mm; /* the target's known Z, or 0 */
    int n_settling;     /* frames to pass over first, or TOF_SETTLING_AUTOMATIC */
} TofMeasureRequest;

#define TOF_MEASURE_REQUEST_INIT ((TofMeasureRequest){.n_settling = TOF_SETTLING_AUTOMATIC})

typedef struct {
    /* The caller may set these. */
    gboolean follows_change;    /* see TofSettling */
    TofDepthFrameFunc on_frame; /* gets the very frames that are measured */
    gpointer user_data;
    TofProcessor *processor; /* one that a series of measurements shares */

    TofQuality quality;
    TofMeter *meter; /* owned */
    char *warning;   /* owned; set if a recording was too short for what was asked */
} TofMeasurement;

/* A camera is left running. A recording is measured from its position and then put back, so that
 * it gives the same frames again. `measurement` starts as zeros, but for what the caller sets. */
gboolean tof_measure(const TofJob *job, const TofMeasureRequest *request,
                     TofMeasurement *measurement, GError **error);
void tof_measurement_clear(TofMeasurement *measurement);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofMeasurement, tof_measurement_clear)
