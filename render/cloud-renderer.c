#include "cloud-renderer.h"

#include <math.h>

#include "gl-objects.h"

/* Neighbouring points overlap a little, or a turned surface would show moiré. */
#define OVERLAP 1.7f

/* In pixels, at a stride of 1. It bounds the work of a software rasteriser. */
#define MAX_POINT_SIZE 6.0f

struct TofCloudRenderer {
    GLuint program;
    TofGlVertices vertices;
    GArray *points; /* of TofGlVertex; kept between frames only for its memory */
    TofGlPalette palette;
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
    self->points = g_array_new(FALSE, FALSE, sizeof(TofGlVertex));
    tof_gl_vertices_init(&self->vertices);
    tof_gl_palette_init(&self->palette);
    return self;
}

void tof_cloud_renderer_free(TofCloudRenderer *self)
{
    tof_gl_palette_clear(&self->palette);
    tof_gl_vertices_clear(&self->vertices);
    g_array_unref(self->points);
    tof_guide_renderer_free(self->guides);
    glDeleteProgram(self->program);
    g_free(self);
}

guint tof_cloud_find_stride(const TofDepthFrame *frame, gsize max_points)
{
    return (guint)ceil(sqrt((double)tof_depth_frame_count_pixels(frame) / max_points));
}

static float find_paint(const TofDepthFrame *frame, TofCloudColouring colouring, guint column,
                        guint row)
{
    if (colouring == TOF_CLOUD_BY_COLOUR) {
        const guint8 *rgb = tof_depth_frame_get_color(frame, column, row);

        return rgb[0] << 16 | rgb[1] << 8 | rgb[2];
    }

    const float *plane = colouring == TOF_CLOUD_BY_DEPTH ? frame->depth : frame->amplitude;

    return plane[(gsize)row * frame->width + column];
}

static void gather_points(GArray *points, const TofDepthFrame *frame, const TofCloudStyle *style)
{
    guint n = 0;

    g_array_set_size(points, tof_depth_frame_count_pixels(frame));
    for (guint row = 0; row < frame->height; row += style->stride) {
        for (guint column = 0; column < frame->width; column += style->stride) {
            const float *xyz = &frame->cloud[3 * ((gsize)row * frame->width + column)];

            if (isfinite(xyz[2]))
                g_array_index(points, TofGlVertex, n++) = (TofGlVertex){
                    {xyz[0], xyz[1], xyz[2]}, find_paint(frame, style->colouring, column, row)};
        }
    }
    g_array_set_size(points, n);
}

void tof_cloud_renderer_draw(TofCloudRenderer *self, const TofDepthFrame *frame,
                             const TofOrbitCamera *camera, const TofCloudStyle *style, int width,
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

    tof_guide_renderer_draw(self->guides, &style->guides, &camera->subject, &frame->raw->lens,
                            &transform);

    glUseProgram(self->program);
    tof_gl_set_matrix(self->program, "transform", &transform);
    tof_gl_set_colour_scale(self->program, &self->palette, &style->scale);
    glUniform1i(glGetUniformLocation(self->program, "true_colour"),
                style->colouring == TOF_CLOUD_BY_COLOUR);
    glUniform1f(glGetUniformLocation(self->program, "footprint"), style->stride * footprint);
    glUniform1f(glGetUniformLocation(self->program, "max_size"), style->stride * MAX_POINT_SIZE);
    gather_points(self->points, frame, style);
    tof_gl_vertices_draw(&self->vertices, GL_POINTS, self->points);
}
