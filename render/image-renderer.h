/* Draws one plane of a frame as a picture.
 *
 * Every call, freeing too, needs the GL context in which the renderer was made to be current. */
#pragma once

#include "colour-scale.h"
#include "depth-frame.h"

typedef struct TofImageRenderer TofImageRenderer;

TofImageRenderer *tof_image_renderer_new(GError **error);
void tof_image_renderer_free(TofImageRenderer *self);

/* Fits `plane`, one of the frame's, into a framebuffer of that size in pixels, and leaves the rest
 * transparent. Saturated and overflowed pixels get TOF_COLOUR_CLIPPED, and other pixels that are
 * NaN get TOF_COLOUR_INVALID. A true-colour picture marks neither. */
void tof_image_renderer_draw(TofImageRenderer *self, const TofDepthFrame *frame, const float *plane,
                             const TofColourScale *scale, int width, int height);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofImageRenderer, tof_image_renderer_free)
