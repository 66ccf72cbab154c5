#include "scene.h"

#include <math.h>

#define WALL_REFLECTIVITY 0.8
#define FAR_AWAY_MM 1e6f

typedef struct {
    float x, y, z;
} Direction;

typedef struct {
    float lowest, highest; /* of the y of its rays */
} RowBounds;

struct TofScene {
    TofSceneKind kind;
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
    return (TofSurface){(float)distance, (float)(WALL_REFLECTIVITY * cosine)};
}

TofScene *tof_scene_new(const TofVirtualOptions *options, guint width, guint height,
                        TofOpticsFunc optics)
{
    TofScene *scene = g_new(TofScene, 1);

    *scene = (TofScene){
        .kind = options->scene,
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
            double half_chord = sqrt(square);
            TofScenePatch patch = {i,
                                   {(float)(toward - half_chord),
                                    (float)(ball->reflectivity * half_chord / ball->radius)}};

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
