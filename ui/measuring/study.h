/* A sweep or a search as a job of the window, whose points the main thread may read meanwhile. */
#pragma once

#include "output-file.h"
#include "plot.h"
#include "tune.h"

typedef struct {
    gboolean is_search;
    TofTune tune; /* the job's, until it ends; a sweep uses only its `sweep` */

    GMutex mutex;
    GArray *points; /* TofSweepPoint */
    const TofField *fields[TOF_MAX_AXES];
    guint n_fields;
} TofStudy;

/* A g_rc_box. The caller fills in the axes, the region and the limits. */
TofStudy *tof_study_new(gboolean is_search);
void tof_study_clear(gpointer data);

/* A TofJobFunc. */
gboolean tof_study_work(const TofJob *job, gpointer data, GError **error);

/* Plots a figure against the setting that steps fastest, and returns how many points there are.
 * `best` is a point to ring, or -1. */
guint tof_study_plot(TofStudy *study, TofFigure figure, int best, TofPlot *plot);

/* These are for after the job. */

/* The point with the least noise within the limits, or -1. */
int tof_study_find_best(const TofStudy *study);

/* What gives the source that point's settings. */
TofChanges *tof_study_make_changes(const TofStudy *study, const TofRegisterMap *map, int point);

gboolean tof_study_write_csv(gpointer study, TofOutput *output, GError **error);
