/* What each pixel of a virtual camera sees. The still part is cast once; a frame costs only the
 * few pixels that the moving ball covers. With errors=on, edges have flying pixels.
 * One thread at a time may use a scene. */
#pragma once

#include "room.h"
#include "virtual-options.h"

typedef struct TofScene TofScene;

typedef struct {
    guint pixel; /* row * width + column */
    TofSurface surface;
} TofScenePatch;

/* The twin's own optics: gives the unit ray of a pixel, in the optical frame. */
typedef void (*TofOpticsFunc)(guint column, guint row, double ray[3]);

TofScene *tof_scene_new(const TofVirtualOptions *options, guint width, guint height,
                        TofOpticsFunc optics);
void tof_scene_free(TofScene *scene);

/* One surface for each pixel. Where a ray meets nothing, its brightness is 0. */
const TofSurface *tof_scene_get_still(const TofScene *scene);

/* The TofScenePatch of each pixel that differs from the still part at that time, in pixel order.
 * The array is the scene's, until the next call. */
const GArray *tof_scene_cast_moving(TofScene *scene, double seconds);
