/* Searches for the settings that give the least temporal noise within limits. */
#pragma once

#include "profile.h"
#include "sweep.h"

#define TOF_TUNE_SPREAD 256 /* values in a range, few of which are ever tried */

typedef struct {
    double min_fill_rate, max_saturation_rate, min_frame_rate;
} TofTuneLimits;

/* The caller fills in the request. The job's thread owns all of it until the job ends. */
typedef struct {
    /* With no axes, the job adds those that the map marks as tunable. It sorts their values. The
     * points are its trials, of which the first has the settings that the source came with. */
    TofSweep sweep;
    TofTuneLimits limits;

    guint best;          /* among the points; the nearest miss if none is within the limits */
    char *shortfall;     /* then, what that misses; else NULL */
    TofProfile *profile; /* the source with the best settings; NULL if there is a shortfall */
} TofTune;

/* Gives the limits their defaults. */
void tof_tune_init(TofTune *tune);
void tof_tune_clear(TofTune *tune);

/* Puts the source back however it ends. A shortfall is not a failure. */
gboolean tof_tune_run(const TofJob *job, TofTune *tune, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofTune, tof_tune_clear)
