/* Draws a frame's valid points among their guides.
 *
 * Every call, freeing too, needs the GL context in which the renderer was made to be current. */
#pragma once

#include "colour-scale.h"
#include "guide-renderer.h"

typedef enum {
    TOF_CLOUD_BY_DEPTH,
    TOF_CLOUD_BY_AMPLITUDE,
    TOF_CLOUD_BY_COLOUR, /* only for a frame that has a colour image */
    TOF_N_CLOUD_COLOURINGS,
} TofCloudColouring;

typedef struct {
    TofCloudColouring colouring;
    TofColourScale scale; /* of the depth in mm, or of the amplitude */
    TofGuides guides;
    guint stride; /* 1 draws every pixel; 2 draws every other one each way, twice as large */
} TofCloudStyle;

typedef struct TofCloudRenderer TofCloudRenderer;

TofCloudRenderer *tof_cloud_renderer_new(GError **error);
void tof_cloud_renderer_free(TofCloudRenderer *self);

/* Into a framebuffer of that size in pixels, which must have a depth buffer. The background is
 * left transparent. */
void tof_cloud_renderer_draw(TofCloudRenderer *self, const TofDepthFrame *frame,
                             const TofOrbitCamera *camera, const TofCloudStyle *style, int width,
                             int height);

/* The least stride that leaves no more than about so many points. It needs no context. */
guint tof_cloud_find_stride(const TofDepthFrame *frame, gsize max_points);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofCloudRenderer, tof_cloud_renderer_free)
