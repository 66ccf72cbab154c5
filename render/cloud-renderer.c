#include "cloud-renderer.h"

#include "gl-objects.h"
#include "guide-renderer.h"

/* Neighbouring points overlap a little, or a turned surface would show moiré. */
#define OVERLAP 1.7f

struct TofCloudRenderer {
    GLuint program;
    TofGlVertices points;
    TofGlPalettes palettes;
    TofGuideRenderer *guides;
};

TofCloudRenderer *tof_cloud_renderer_new(GError **error)
{
    g_autoptr(TofGuideRenderer) guides = tof_guide_renderer_new(error);
    GLuint program = guides ? tof_gl_program_new("cloud.vert", "flat.frag", error) : 0;

    if (!program)
        return NULL;

    TofCloudRenderer *self = g_new0(TofCloudRenderer, 1);

    self->program = program;
    self->guides = g_steal_pointer(&guides);
    tof_gl_vertices_init(&self->points, 1);
    tof_gl_palettes_init(&self->palettes);
    return self;
}

void tof_cloud_renderer_free(TofCloudRenderer *self)
{
    tof_gl_palettes_clear(&self->palettes);
    tof_gl_vertices_clear(&self->points);
    tof_guide_renderer_free(self->guides);
    glDeleteProgram(self->program);
    g_free(self);
}

void tof_cloud_renderer_draw(TofCloudRenderer *self, const TofDepthFrame *frame,
                             const TofOrbitCamera *camera, const TofColourScale *scale, int width,
                             int height)
{
    float focal_length = (float)MIN(frame->raw->lens.fx, frame->raw->lens.fy);
    float footprint = OVERLAP * tof_orbit_focal_length(width, height) / focal_length;
    graphene_matrix_t transform;

    tof_orbit_camera_get_transform(camera, width, height, &transform);
    tof_gl_begin(width, height);
    glEnable(GL_DEPTH_TEST);
    /* OpenGL ES always takes the size from the shader, and does not know this switch. */
    if (epoxy_is_desktop_gl())
        glEnable(GL_PROGRAM_POINT_SIZE);

    tof_guide_renderer_draw(self->guides, &camera->subject, &transform);

    glUseProgram(self->program);
    tof_gl_set_matrix(self->program, "transform", &transform);
    tof_gl_set_colour_scale(self->program, &self->palettes, scale, frame);
    glUniform2i(glGetUniformLocation(self->program, "frame_size"), frame->width, frame->height);
    glUniform1f(glGetUniformLocation(self->program, "footprint"), footprint);
    tof_gl_vertices_draw(&self->points, GL_POINTS, frame->cloud,
                         tof_depth_frame_count_pixels(frame));
}
