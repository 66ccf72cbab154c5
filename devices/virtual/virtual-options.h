/* What follows the model in "virtual:MODEL,KEY=VALUE...". A plain value. */
#pragma once

#include <glib.h>

typedef enum {
    TOF_SCENE_ROOM,
    TOF_SCENE_WALL,
} TofSceneKind;

typedef enum {
    TOF_FAULT_NACK,     /* I2C transactions go unacknowledged, and do nothing */
    TOF_FAULT_LOST,     /* wire frames never arrive */
    TOF_FAULT_SHORT,    /* wire frames lose their second half */
    TOF_FAULT_UNPLUG,   /* the bridge is gone for good */
    TOF_FAULT_OVERHEAT, /* the camera passes its temperature limit */
    TOF_N_FAULTS,
} TofFaultKind;

/* Strikes `count` times in a row, once `after` events have passed. The events are I2C transactions
 * for a NACK, and wire frames for the rest. */
typedef struct {
    guint64 after, count;
} TofFault;

typedef struct {
    TofSceneKind scene;
    double distance_mm;  /* where the optical axis meets the wall */
    double tilt_degrees; /* of the wall about the vertical; positive moves its right side away */
    guint32 seed;
    gboolean noise;
    gboolean errors; /* an uncalibrated unit, whose flaws come from the seed */
    gboolean cold;   /* powered as it is opened, so that a camera that boots has yet to */
    gboolean paced;  /* else time passes only as frames are read, and none is dropped */
    TofFault faults[TOF_N_FAULTS];
} TofVirtualOptions;

/* `pairs` ends in NULL. What it leaves out gets its default. */
gboolean tof_virtual_options_parse(TofVirtualOptions *options, const char *const *pairs,
                                   GError **error);
