/* Draws a frame's valid points, coloured by depth or in their true colours, over a grid.
 *
 * Every call, freeing too, needs the GL context in which the renderer was made to be current. */
#pragma once

#include "colour-scale.h"
#include "depth-frame.h"
#include "orbit-camera.h"

typedef struct TofCloudRenderer TofCloudRenderer;

TofCloudRenderer *tof_cloud_renderer_new(GError **error);
void tof_cloud_renderer_free(TofCloudRenderer *self);

/* Into a framebuffer of that size in pixels, which must have a depth buffer. The background is
 * left transparent. `scale` is in millimetres, as for the depth plane. */
void tof_cloud_renderer_draw(TofCloudRenderer *self, const TofDepthFrame *frame,
                             const TofOrbitCamera *camera, const TofColourScale *scale, int width,
                             int height);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofCloudRenderer, tof_cloud_renderer_free)
