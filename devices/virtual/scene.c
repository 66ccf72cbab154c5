#include "scene.h"

#include <math.h>

#define WALL_REFLECTIVITY 0.8
#define WALL_COLOR 0xC8C8C8
#define FAR_AWAY_MM 1e6f

/* A step of this share of the distance is an edge; so is the ball where it turns this far away. */
#define EDGE_STEP 0.06f
#define RIM_COSINE 0.25

typedef struct {
    float x, y, z;
} Direction;

typedef struct {
    float lowest, highest; /* of the y of its rays */
} RowBounds;

struct TofScene {
    TofSceneKind kind;
    gboolean has_flying_pixels;
    guint width, height;
    Direction *rays;
    RowBounds *rows;
    TofSurface *still;
    GArray *patches;
};

static TofSurface cast_wall(const TofVirtualOptions *options, const double ray[3])
{
    double tilt = options->tilt_degrees * G_PI / 180;
    double cosine = ray[2] * cos(tilt) - ray[0] * sin(tilt);
    double distance = options->distance_mm * cos(tilt) / cosine;

    if (cosine <= 0 || distance > FAR_AWAY_MM)
        return (TofSurface){FAR_AWAY_MM, 0};
    return tof_surface_make(distance, cosine, WALL_REFLECTIVITY, WALL_COLOR);
}

/* A pixel that straddles an edge gets light from both sides, and a distance between the two. */
static TofSurface blend(TofSurface own, TofSurface other, float share_of_other)
{
    own.distance += (other.distance - own.distance) * share_of_other;
    own.brightness += (other.brightness - own.brightness) * share_of_other;
    return own;
}

static void blend_edges(TofScene *scene, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);

    for (guint row = 0; row + 1 < scene->height; row++) {
        for (guint column = 0; column + 1 < scene->width; column++) {
            TofSurface *here = &scene->still[row * scene->width + column];
            const TofSurface *right = here + 1, *below = here + scene->width;
            float step_right = fabsf(right->distance - here->distance);
            float step_below = fabsf(below->distance - here->distance);

            if (MAX(step_right, step_below) > EDGE_STEP * here->distance)
                *here = blend(*here, step_right > step_below ? *right : *below,
                              (float)g_rand_double_range(random, 0.2, 0.8));
        }
    }
}

TofScene *tof_scene_new(const TofVirtualOptions *options, guint width, guint height,
                        TofOpticsFunc optics)
{
    TofScene *scene = g_new(TofScene, 1);

    *scene = (TofScene){
        .kind = options->scene,
        .has_flying_pixels = options->errors && options->scene == TOF_SCENE_ROOM,
        .width = width,
        .height = height,
        .rays = g_new(Direction, (gsize)width * height),
        .rows = g_new(RowBounds, height),
        .still = g_new(TofSurface, (gsize)width * height),
        .patches = g_array_new(FALSE, FALSE, sizeof(TofScenePatch)),
    };
    for (guint row = 0, i = 0; row < height; row++) {
        RowBounds *bounds = &scene->rows[row];

        *bounds = (RowBounds){1, -1};
        for (guint column = 0; column < width; column++, i++) {
            double ray[3];

            optics(column, row, ray);
            scene->rays[i] = (Direction){(float)ray[0], (float)ray[1], (float)ray[2]};
            scene->still[i] =
                scene->kind == TOF_SCENE_WALL ? cast_wall(options, ray) : tof_room_cast(ray);
            bounds->lowest = MIN(bounds->lowest, scene->rays[i].y);
            bounds->highest = MAX(bounds->highest, scene->rays[i].y);
        }
    }
    if (scene->has_flying_pixels)
        blend_edges(scene, options->seed);
    return scene;
}

void tof_scene_free(TofScene *scene)
{
    g_free(scene->rays);
    g_free(scene->rows);
    g_free(scene->still);
    g_array_unref(scene->patches);
    g_free(scene);
}

const TofSurface *tof_scene_get_still(const TofScene *scene)
{
    return scene->still;
}

static void cast_ball_on_row(TofScene *scene, const TofBall *ball, double range, guint row)
{
    const double *centre = ball->centre;
    double outside = range * range - ball->radius * ball->radius;

    for (guint i = row * scene->width; i < (row + 1) * scene->width; i++) {
        const Direction *ray = &scene->rays[i];
        double toward = ray->x * centre[0] + ray->y * centre[1] + ray->z * centre[2];
        double square = toward * toward - outside;

        if (square > 0 && toward - sqrt(square) < scene->still[i].distance) {
            double half_chord = sqrt(square), cosine = half_chord / ball->radius;
            TofScenePatch patch = {
                i, tof_surface_make(toward - half_chord, cosine, ball->reflectivity, ball->color)};

            if (scene->has_flying_pixels && cosine < RIM_COSINE)
                patch.surface =
                    blend(patch.surface, scene->still[i], (float)(1 - cosine / RIM_COSINE));
            g_array_append_val(scene->patches, patch);
        }
    }
}

const GArray *tof_scene_cast_moving(TofScene *scene, double seconds)
{
    g_array_set_size(scene->patches, 0);
    if (scene->kind != TOF_SCENE_ROOM)
        return scene->patches;

    TofBall ball = tof_room_ball(seconds);
    double range = hypot(hypot(ball.centre[0], ball.centre[1]), ball.centre[2]);

    /* A ray that meets the ball differs from the one to its centre by less than this angle. */
    double reach = asin(ball.radius / range), y = ball.centre[1] / range;

    for (guint row = 0; row < scene->height; row++) {
        if (scene->rows[row].lowest <= y + reach && scene->rows[row].highest >= y - reach)
            cast_ball_on_row(scene, &ball, range, row);
    }
    return scene->patches;
}
