#include "guide-renderer.h"

#include <math.h>

#include "auto-range.h"
#include "gl-objects.h"

#define MAX_SQUARES 12
#define MIN_STEP_M 0.01f

typedef struct {
    graphene_point3d_t point;
    TofColour colour;
} Vertex;

struct TofGuideRenderer {
    GLuint program;
    TofGlVertices vertices;
};

TofGuideRenderer *tof_guide_renderer_new(GError **error)
{
    GLuint program = tof_gl_program_new("guide.vert", "flat.frag", error);

    if (!program)
        return NULL;

    TofGuideRenderer *self = g_new0(TofGuideRenderer, 1);

    self->program = program;
    tof_gl_vertices_init(&self->vertices, 2);
    return self;
}

void tof_guide_renderer_free(TofGuideRenderer *self)
{
    tof_gl_vertices_clear(&self->vertices);
    glDeleteProgram(self->program);
    g_free(self);
}

float tof_guide_grid_step(const graphene_box_t *subject)
{
    float side = fmaxf(graphene_box_get_width(subject), graphene_box_get_depth(subject));

    return tof_round_step(fmaxf(side / MAX_SQUARES, MIN_STEP_M));
}

static void add_line(GArray *vertices, graphene_point3d_t from, graphene_point3d_t to,
                     TofColour colour)
{
    const Vertex ends[] = {{from, colour}, {to, colour}};

    g_array_append_vals(vertices, ends, G_N_ELEMENTS(ends));
}

/* Its lines lie on whole steps from the sensor. It hangs a little below the subject, whose lowest
 * surface is often a floor. */
static void add_grid(GArray *vertices, const graphene_box_t *subject, float step)
{
    const TofColour grey = {0.27f, 0.28f, 0.31f};
    graphene_point3d_t min, max;

    graphene_box_get_min(subject, &min);
    graphene_box_get_max(subject, &max);

    float left = (floorf(min.x / step) - 1) * step, right = (ceilf(max.x / step) + 1) * step;
    float near = (floorf(min.z / step) - 1) * step, far = (ceilf(max.z / step) + 1) * step;
    float y = max.y + step / 5;

    for (int i = 0; i <= lroundf((right - left) / step); i++) {
        float x = left + i * step;

        add_line(vertices, GRAPHENE_POINT3D_INIT(x, y, near), GRAPHENE_POINT3D_INIT(x, y, far),
                 grey);
    }
    for (int i = 0; i <= lroundf((far - near) / step); i++) {
        float z = near + i * step;

        add_line(vertices, GRAPHENE_POINT3D_INIT(left, y, z), GRAPHENE_POINT3D_INIT(right, y, z),
                 grey);
    }
}

/* Red, green and blue for x, y and z, as in ROS. */
static void add_axes(GArray *vertices, float length)
{
    const graphene_point3d_t sensor = {0, 0, 0};

    add_line(vertices, sensor, GRAPHENE_POINT3D_INIT(length, 0, 0), (TofColour){0.9f, 0.4f, 0.3f});
    add_line(vertices, sensor, GRAPHENE_POINT3D_INIT(0, length, 0), (TofColour){0.4f, 0.8f, 0.4f});
    add_line(vertices, sensor, GRAPHENE_POINT3D_INIT(0, 0, length), (TofColour){0.4f, 0.6f, 1.0f});
}

void tof_guide_renderer_draw(TofGuideRenderer *self, const graphene_box_t *subject,
                             const graphene_matrix_t *transform)
{
    g_autoptr(GArray) vertices = g_array_new(FALSE, FALSE, sizeof(Vertex));
    float step = tof_guide_grid_step(subject);

    add_grid(vertices, subject, step);
    add_axes(vertices, step / 2);

    glUseProgram(self->program);
    tof_gl_set_matrix(self->program, "transform", transform);
    tof_gl_vertices_draw(&self->vertices, GL_LINES, vertices->data, vertices->len);
}
