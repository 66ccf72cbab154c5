/* The quality figures of a region over some frames. docs/measuring.md defines each. */
#pragma once

#include "pixel-status.h"
#include "raw-frame.h"
#include "region.h"

typedef enum {
    TOF_FIGURE_FRAMES,
    TOF_FIGURE_DROPPED,
    TOF_FIGURE_FILL_RATE,
    TOF_FIGURE_SATURATION_RATE,
    TOF_FIGURE_MEAN_DEPTH,
    TOF_FIGURE_ACCURACY,
    TOF_FIGURE_ACCURACY_PERCENT,
    TOF_FIGURE_PLANE_RMS,
    TOF_FIGURE_PLANE_RMS_TRIMMED,
    TOF_FIGURE_PLANE_RMS_AVERAGED,
    TOF_FIGURE_PLANE_DISTANCE,
    TOF_FIGURE_PLANE_ACCURACY,
    TOF_FIGURE_TILT,
    TOF_FIGURE_TEMPORAL_NOISE,
    TOF_FIGURE_MEAN_AMPLITUDE,
    TOF_FIGURE_FRAME_RATE,
    TOF_FIGURE_TEMPERATURE,
    TOF_N_FIGURES,
} TofFigure;

typedef struct {
    const char *name; /* as in JSON, CSV and test plans */
    const char *label;
    const char *unit;
    double least, most;      /* that it can ever be */
    gboolean needs_distance; /* the target's known one */
} TofFigureInfo;

const TofFigureInfo *tof_figure_get_info(TofFigure figure);

/* A plain value. */
typedef struct {
    TofRegion region;
    double figures[TOF_N_FIGURES];        /* NaN for each that cannot be had */
    guint64 pixels[TOF_N_PIXEL_STATUSES]; /* over all the frames */
    TofTemperatures temperatures;         /* of the last frame */
} TofQuality;
