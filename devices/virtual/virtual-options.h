/* What follows the model in "virtual:MODEL,KEY=VALUE...". A plain value. */
#pragma once

#include <glib.h>

typedef enum {
    TOF_SCENE_ROOM,
    TOF_SCENE_WALL,
} TofSceneKind;

typedef struct {
    TofSceneKind scene;
    double distance_mm;  /* where the optical axis meets the wall */
    double tilt_degrees; /* of the wall about the vertical; positive moves its right side away */
    guint32 seed;
    gboolean noise;
    gboolean paced; /* else time passes only as frames are read, and none is dropped */
} TofVirtualOptions;

/* `pairs` ends in NULL. What it leaves out gets its default. */
gboolean tof_virtual_options_parse(TofVirtualOptions *options, const char *const *pairs,
                                   GError **error);
