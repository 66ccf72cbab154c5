/* The lines that tell which way a cloud is turned: a grid under it, and the sensor's axes and
 * field of view.
 *
 * Every call, freeing too, needs the GL context in which the renderer was made to be current. */
#pragma once

#include "lens.h"
#include "orbit-camera.h"

typedef struct {
    gboolean grid, axes, frustum;
} TofGuides;

typedef struct TofGuideRenderer TofGuideRenderer;

TofGuideRenderer *tof_guide_renderer_new(GError **error);
void tof_guide_renderer_free(TofGuideRenderer *self);

/* Draws over what the framebuffer holds. */
void tof_guide_renderer_draw(TofGuideRenderer *self, const TofGuides *guides,
                             const graphene_box_t *subject, const TofLens *lens,
                             const graphene_matrix_t *transform);

/* The side of the grid's squares, in metres. */
float tof_guide_grid_step(const graphene_box_t *subject);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofGuideRenderer, tof_guide_renderer_free)
