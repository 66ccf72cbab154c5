/* The options of every command that measures. */
#pragma once

#include "measurement.h"

extern struct TofMeasureOptions {
    char *roi, *frames, *distance, *settle;
} tof_measure_options;

/* clang-format off */
#define TOF_MEASURE_OPTION_ENTRIES(usual_frames)                                                   \
    {"roi", 0, 0, G_OPTION_ARG_FILENAME, &tof_measure_options.roi,                                 \
     "Only this region; WxH or a share such as 40% is centred", "X,Y,W,H"},                        \
    {"frames", 0, 0, G_OPTION_ARG_FILENAME, &tof_measure_options.frames,                           \
     "Measure this many (default " G_STRINGIFY(usual_frames) ", or all of a recording)", "N"},     \
    {"distance", 0, 0, G_OPTION_ARG_FILENAME, &tof_measure_options.distance,                       \
     "The target's true Z, which gives the accuracy", "MM"},                                       \
    {"settle", 0, 0, G_OPTION_ARG_FILENAME, &tof_measure_options.settle,                           \
     "Pass over this many frames first (default: until the picture is steady)", "N"}
/* clang-format on */

gboolean tof_measure_options_parse(TofMeasureRequest *request, GError **error);
