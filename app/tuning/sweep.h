/* Steps settings through their values, and measures at each. */
#pragma once

#include "axis.h"
#include "measurement.h"

#define TOF_SWEEP_FRAMES 10 /* of a camera, unless the request says */
#define TOF_SWEEP_SPREAD 10 /* values in a range that has no step */

typedef struct {
    double values[TOF_MAX_AXES]; /* of each axis, as the camera rounded it */
    TofQuality quality;
} TofSweepPoint;

typedef struct TofSweep TofSweep;

/* The caller fills in the request. The job's thread owns all of it until the job ends. */
struct TofSweep {
    TofAxes *axes; /* the last steps fastest */
    TofMeasureRequest measure;

    /* Hears of each point once it is among `points`. May be NULL. */
    void (*on_point)(const TofSweep *sweep, const TofSweepPoint *point, gpointer user_data);
    gpointer user_data;

    GArray *points;      /* TofSweepPoint: those measured, also after a failure */
    GPtrArray *warnings; /* strings */

    TofProcessor *processor; /* from the first point on */
};

void tof_sweep_init(TofSweep *sweep);
void tof_sweep_clear(TofSweep *sweep);

/* The combinations of the axes' values. */
double tof_sweep_count_points(const TofSweep *sweep);

/* Checks every point before the first write, and puts the source back however it ends. */
gboolean tof_sweep_run(const TofJob *job, TofSweep *sweep, GError **error);

/* For a search, which chooses its own points: applies `changes`, measures, and adds the point. */
gboolean tof_sweep_visit(const TofJob *job, TofSweep *sweep, const TofChanges *changes,
                         TofMeasurement *measurement, GError **error);

/* Such as "mode=4dcs, integration_time=100 us". */
char *tof_sweep_describe_point(const TofSweep *sweep, const double *values);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofSweep, tof_sweep_clear)
