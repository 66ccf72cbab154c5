/* Draws pictures of one kind.
 *
 * Every call, freeing too, needs the GL context in which the renderer was made to be current. */
#pragma once

#include <graphene.h>

#include "colour-scale.h"
#include "picture.h"

typedef struct TofImageRenderer TofImageRenderer;

TofImageRenderer *tof_image_renderer_new(TofPictureKind kind, GError **error);
void tof_image_renderer_free(TofImageRenderer *self);

/* Draws the picture at `place`, in pixels from the top left of a framebuffer of that size, and
 * leaves the rest transparent. Among values, saturated and overflowed pixels get
 * TOF_COLOUR_CLIPPED and other NaNs TOF_COLOUR_INVALID. A kind without a scale ignores `scale`. */
void tof_image_renderer_draw(TofImageRenderer *self, const TofPicture *picture,
                             const TofColourScale *scale, const graphene_rect_t *place, int width,
                             int height);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofImageRenderer, tof_image_renderer_free)
