#include "guide-renderer.h"

#include <math.h>

#include "auto-range.h"
#include "gl-objects.h"

#define MAX_SQUARES 12
#define MIN_STEP_M 0.01f

/* So many pieces follow each edge of the image, which a distorting lens bends. */
#define EDGE_PIECES 8

#define GRID_COLOUR 0x45474f
#define FRUSTUM_COLOUR 0x8c7a4d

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
    tof_gl_vertices_init(&self->vertices);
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
                     guint32 colour)
{
    const TofGlVertex ends[] = {{from, colour}, {to, colour}};

    g_array_append_vals(vertices, ends, G_N_ELEMENTS(ends));
}

/* Its lines lie on whole steps from the sensor. It hangs a little below the subject, whose lowest
 * surface is often a floor. */
static void add_grid(GArray *vertices, const graphene_box_t *subject, float step)
{
    graphene_point3d_t min, max;

    graphene_box_get_min(subject, &min);
    graphene_box_get_max(subject, &max);

    float left = (floorf(min.x / step) - 1) * step, right = (ceilf(max.x / step) + 1) * step;
    float near = (floorf(min.z / step) - 1) * step, far = (ceilf(max.z / step) + 1) * step;
    float y = max.y + step / 5;

    for (int i = 0; i <= lroundf((right - left) / step); i++) {
        float x = left + i * step;

        add_line(vertices, GRAPHENE_POINT3D_INIT(x, y, near), GRAPHENE_POINT3D_INIT(x, y, far),
                 GRID_COLOUR);
    }
    for (int i = 0; i <= lroundf((far - near) / step); i++) {
        float z = near + i * step;

        add_line(vertices, GRAPHENE_POINT3D_INIT(left, y, z), GRAPHENE_POINT3D_INIT(right, y, z),
                 GRID_COLOUR);
    }
}

/* Red, green and blue for x, y and z, as in ROS. */
static void add_axes(GArray *vertices, float length)
{
    const graphene_point3d_t sensor = {0, 0, 0};

    add_line(vertices, sensor, GRAPHENE_POINT3D_INIT(length, 0, 0), 0xe6664d);
    add_line(vertices, sensor, GRAPHENE_POINT3D_INIT(0, length, 0), 0x66cc66);
    add_line(vertices, sensor, GRAPHENE_POINT3D_INIT(0, 0, length), 0x6699ff);
}

/* The point at that range which is seen so far clockwise round the image's border. */
static graphene_point3d_t find_border_point(const TofLens *lens, int piece, float range)
{
    static const double corners[][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    const double *from = corners[piece / EDGE_PIECES % 4];
    const double *to = corners[(piece / EDGE_PIECES + 1) % 4];
    double along = (double)(piece % EDGE_PIECES) / EDGE_PIECES, ray[3];

    tof_lens_unproject(lens, (from[0] + (to[0] - from[0]) * along) * lens->width - 0.5,
                       (from[1] + (to[1] - from[1]) * along) * lens->height - 0.5, ray);
    return GRAPHENE_POINT3D_INIT(range * (float)ray[0], range * (float)ray[1],
                                 range * (float)ray[2]);
}

/* It ends at a range and not at a plane, which a wide lens would make huge. */
static void add_frustum(GArray *vertices, const TofLens *lens, float range)
{
    for (int piece = 0; piece < 4 * EDGE_PIECES; piece++) {
        graphene_point3d_t point = find_border_point(lens, piece, range);

        add_line(vertices, point, find_border_point(lens, piece + 1, range), FRUSTUM_COLOUR);
        if (piece % EDGE_PIECES == 0)
            add_line(vertices, GRAPHENE_POINT3D_INIT(0, 0, 0), point, FRUSTUM_COLOUR);
    }
}

void tof_guide_renderer_draw(TofGuideRenderer *self, const TofGuides *guides,
                             const graphene_box_t *subject, const TofLens *lens,
                             const graphene_matrix_t *transform)
{
    g_autoptr(GArray) vertices = g_array_new(FALSE, FALSE, sizeof(TofGlVertex));
    float step = tof_guide_grid_step(subject);
    graphene_point3d_t nearest;

    graphene_box_get_min(subject, &nearest);
    if (guides->grid)
        add_grid(vertices, subject, step);
    if (guides->axes)
        add_axes(vertices, step);
    /* Short of the subject, so as not to cross it. */
    if (guides->frustum)
        add_frustum(vertices, lens, fmaxf(nearest.z / 2, step));

    glUseProgram(self->program);
    tof_gl_set_matrix(self->program, "transform", transform);
    tof_gl_vertices_draw(&self->vertices, GL_LINES, vertices);
}
