/* What a search keeps of a measurement, and how it ranks it. Pure functions. */
#pragma once

#include "search.h"
#include "tune.h"

#define TOF_TRIAL_RANKS 100

typedef struct {
    double fill_rate, saturation_rate, frame_rate;
    double range_mm; /* at which distances wrap round; INFINITY if the camera does not say */

    /* The noise that 0, 1, 2... in 200 of the region's pixels stay under. An invalid pixel counts
     * as the noisiest, so that removing pixels never looks like less noise. */
    float noise_mm[TOF_TRIAL_RANKS + 1];
} TofTrial;

/* What all the trials so far have shown of the scene. Starts as zeros. */
typedef struct {
    double fill_rate, reach_mm; /* the greatest */
} TofSceneBounds;

/* Also widens `scene`. */
TofTrial tof_trial_make(const TofMeasurement *measurement, double range_mm, TofSceneBounds *scene);

/* If `shortfall` is given, the limits that the trial misses are added to it in words. */
TofVerdict tof_trial_judge(const TofTrial *trial, const TofTuneLimits *limits,
                           const TofSceneBounds *scene, GString *shortfall);
