/* The views that there can be, in the order in which they are laid out. */
#pragma once

#include "raw-frame.h"

typedef enum {
    TOF_VIEW_DEPTH,
    TOF_VIEW_AMPLITUDE,
    TOF_VIEW_COLOUR,
    TOF_VIEW_NOISE,
    TOF_VIEW_STATUS,
    TOF_VIEW_RAW, /* the first raw plane, which the others follow */
    TOF_VIEW_CLOUD = TOF_VIEW_RAW + TOF_MAX_PLANES,
    TOF_N_VIEWS,
} TofViewId;

#define TOF_N_IMAGE_VIEWS TOF_VIEW_CLOUD
