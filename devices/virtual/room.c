#include "room.h"

#include <math.h>

/* The room's own frame is in metres: x right, y up from the floor, z toward the back wall. The
 * camera stands at x = z = 0, and looks a little down and to the right. */
#define EYE_HEIGHT 1.05
#define PITCH (14 * G_PI / 180)
#define YAW (12 * G_PI / 180)

#define TILE 0.3
#define SWING_SECONDS 5.0

typedef struct {
    double reflectivity; /* in the infrared */
    guint32 color;
} Material;

typedef struct {
    double low[3], high[3];
    Material material;
} Box;

/* Upright and closed at the top. */
typedef struct {
    double x, z, radius, bottom, top;
    Material material;
} Cylinder;

static const Box shell = {{-0.78, 0, -1}, {1.5, 2.2, 2.35}, {0.8, 0xD8D2C4}};

static const Box boxes[] = {
    /* A table, with a dark and a white carton on it. */
    {{0.42, 0.66, 1.35}, {1.28, 0.7, 1.95}, {0.55, 0xA8743C}},
    {{0.45, 0, 1.38}, {0.5, 0.66, 1.43}, {0.4, 0x6B4A2B}},
    {{1.2, 0, 1.38}, {1.25, 0.66, 1.43}, {0.4, 0x6B4A2B}},
    {{0.45, 0, 1.87}, {0.5, 0.66, 1.92}, {0.4, 0x6B4A2B}},
    {{1.2, 0, 1.87}, {1.25, 0.66, 1.92}, {0.4, 0x6B4A2B}},
    {{0.92, 0.7, 1.55}, {1.2, 1.02, 1.8}, {0.12, 0x2C3440}},
    {{0.52, 0.7, 1.42}, {0.7, 0.86, 1.6}, {0.95, 0xF2F2EE}},
    /* Two crates, one on the other. */
    {{-0.62, 0, 1.75}, {-0.12, 0.4, 2.25}, {0.5, 0xC89B5A}},
    {{-0.55, 0.4, 1.9}, {-0.25, 0.68, 2.2}, {0.25, 0x3F7D4E}},
    /* A shelf with three books, and a framed picture. */
    {{-0.7, 1.18, 2.12}, {0.05, 1.21, 2.35}, {0.6, 0xA8743C}},
    {{-0.62, 1.21, 2.16}, {-0.55, 1.47, 2.35}, {0.9, 0xE8C63A}},
    {{-0.53, 1.21, 2.18}, {-0.45, 1.42, 2.35}, {0.3, 0x2F5FA8}},
    {{-0.43, 1.21, 2.15}, {-0.37, 1.5, 2.35}, {0.65, 0xC0392B}},
    {{0.55, 1.08, 2.31}, {1.25, 1.52, 2.35}, {0.2, 0x30261E}},
    {{0.61, 1.14, 2.3}, {1.19, 1.46, 2.35}, {0.9, 0x7FB6D9}},
};

static const Cylinder cylinders[] = {
    /* A vase on the table, and a bollard with a retroreflective band, which saturates first. */
    {0.8, 1.72, 0.07, 0.7, 1.0, {0.7, 0x2A9D8F}},
    {0.14, 1.55, 0.075, 0, 0.5, {0.45, 0xE8731A}},
    {0.14, 1.55, 0.078, 0.36, 0.43, {4, 0xF5F5F5}},
};

typedef struct {
    double origin[3], direction[3];
    double distance, cosine; /* of the nearest hit so far */
    Material material;
} Ray;

static double along(const Ray *ray, int axis, double distance)
{
    return ray->origin[axis] + distance * ray->direction[axis];
}

static void hit(Ray *ray, double distance, double cosine, Material material)
{
    if (distance > 0 && distance < ray->distance) {
        ray->distance = distance;
        ray->cosine = fabs(cosine);
        ray->material = material;
    }
}

static void cast_shell(Ray *ray)
{
    for (int axis = 0; axis < 3; axis++) {
        double step = ray->direction[axis];
        double distance = ((step > 0 ? shell.high : shell.low)[axis] - ray->origin[axis]) / step;
        Material material = shell.material;

        if (axis == 1 && step < 0) {
            double tile =
                floor(along(ray, 0, distance) / TILE) + floor(along(ray, 2, distance) / TILE);

            material = fmod(tile, 2) == 0 ? (Material){0.85, 0xDDDDD5} : (Material){0.45, 0x66707A};
        }
        hit(ray, distance, step, material);
    }
}

static void cast_box(Ray *ray, const double inverse[3], const Box *box)
{
    double enter = 0, leave = INFINITY;
    int face = 0;

    for (int axis = 0; axis < 3; axis++) {
        double a = (box->low[axis] - ray->origin[axis]) * inverse[axis];
        double b = (box->high[axis] - ray->origin[axis]) * inverse[axis];

        if (MIN(a, b) > enter) {
            enter = MIN(a, b);
            face = axis;
        }
        leave = MIN(leave, MAX(a, b));
    }
    if (enter < leave)
        hit(ray, enter, ray->direction[face], box->material);
}

static void cast_cylinder(Ray *ray, const Cylinder *cylinder)
{
    const double *d = ray->direction;
    double flat = d[0] * d[0] + d[2] * d[2];
    double toward = cylinder->x * d[0] + cylinder->z * d[2];
    double outside =
        cylinder->x * cylinder->x + cylinder->z * cylinder->z - cylinder->radius * cylinder->radius;
    double square = toward * toward - flat * outside;

    if (square <= 0)
        return;

    double enter = (toward - sqrt(square)) / flat, leave = (toward + sqrt(square)) / flat;
    double height = along(ray, 1, enter), lid = (cylinder->top - EYE_HEIGHT) / d[1];

    if (height >= cylinder->bottom && height <= cylinder->top)
        hit(ray, enter, sqrt(square) / cylinder->radius, cylinder->material);
    else if (lid > enter && lid < leave)
        hit(ray, lid, d[1], cylinder->material);
}

TofSurface tof_surface_make(double distance, double cosine, double reflectivity, guint32 color)
{
    TofSurface surface = {(float)distance, (float)(reflectivity * cosine)};

    for (int i = 0; i < 3; i++)
        surface.color[i] = (guint8)((color >> (16 - 8 * i) & 0xFF) * (0.55 + 0.45 * cosine));
    return surface;
}

TofSurface tof_room_cast(const double optical[3])
{
    double ahead = optical[2] * cos(PITCH) - optical[1] * sin(PITCH);
    Ray ray = {
        .origin = {0, EYE_HEIGHT, 0},
        .direction = {optical[0] * cos(YAW) + ahead * sin(YAW),
                      -optical[1] * cos(PITCH) - optical[2] * sin(PITCH),
                      ahead * cos(YAW) - optical[0] * sin(YAW)},
        .distance = INFINITY,
    };
    const double inverse[3] = {1 / ray.direction[0], 1 / ray.direction[1], 1 / ray.direction[2]};

    cast_shell(&ray);
    for (gsize i = 0; i < G_N_ELEMENTS(boxes); i++)
        cast_box(&ray, inverse, &boxes[i]);
    for (gsize i = 0; i < G_N_ELEMENTS(cylinders); i++)
        cast_cylinder(&ray, &cylinders[i]);
    return tof_surface_make(1000 * ray.distance, ray.cosine, ray.material.reflectivity,
                            ray.material.color);
}

TofBall tof_room_ball(double seconds)
{
    double angle = 2 * G_PI * seconds / SWING_SECONDS;

    return (TofBall){{-220 + 190 * sin(angle), -60 - 30 * cos(2 * angle), 1400 + 130 * cos(angle)},
                     120,
                     0.6,
                     0xD62839};
}
