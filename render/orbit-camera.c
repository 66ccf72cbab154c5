#include "orbit-camera.h"

#include <math.h>

/* In shorter sides of the viewport; a field of view of 37 degrees. */
#define FOCAL_LENGTH 1.5f

#define HOME_YAW 14.0f
#define HOME_PITCH 16.0f
#define DEGREES_PER_SIDE 180.0f

/* In radii of the subject. */
#define HOME_DISTANCE 3.0f
#define MIN_DISTANCE 0.05f
#define MAX_DISTANCE 50.0f

#define MIN_RADIUS_M 0.05f

/* Room for the outliers that the subject leaves out. */
#define MARGIN 1.2f

static float radius_of(const graphene_box_t *box)
{
    graphene_vec3_t size;

    graphene_box_get_size(box, &size);
    return fmaxf(graphene_vec3_length(&size) / 2, MIN_RADIUS_M);
}

void tof_orbit_camera_fit(TofOrbitCamera *camera, const graphene_box_t *subject)
{
    camera->subject = *subject;
    graphene_box_get_center(subject, &camera->pivot);
    camera->distance = HOME_DISTANCE * radius_of(subject);
    camera->yaw = HOME_YAW;
    camera->pitch = HOME_PITCH;
    camera->is_orthographic = FALSE;
}

void tof_orbit_camera_look_from(TofOrbitCamera *camera, TofLookFrom side)
{
    graphene_box_t box = camera->subject;

    if (side != TOF_LOOK_FROM_FRONT)
        graphene_box_expand(&camera->subject, graphene_point3d_zero(), &box);

    float across =
        side == TOF_LOOK_FROM_SIDE ? graphene_box_get_depth(&box) : graphene_box_get_width(&box);
    float up =
        side == TOF_LOOK_FROM_TOP ? graphene_box_get_depth(&box) : graphene_box_get_height(&box);

    graphene_box_get_center(&box, &camera->pivot);
    camera->distance = FOCAL_LENGTH * MARGIN * fmaxf(fmaxf(across, up), MIN_RADIUS_M);
    camera->yaw = side == TOF_LOOK_FROM_SIDE ? -90 : 0;
    camera->pitch = side == TOF_LOOK_FROM_TOP ? 90 : 0;
    camera->is_orthographic = TRUE;
}

gboolean tof_orbit_camera_suits(const TofOrbitCamera *camera, const graphene_box_t *subject)
{
    float radius = radius_of(&camera->subject);
    float growth = radius_of(subject) / radius;
    graphene_point3d_t fitted, centre;

    graphene_box_get_center(&camera->subject, &fitted);
    graphene_box_get_center(subject, &centre);
    return growth > 0.6f && growth < 1.25f &&
           graphene_point3d_distance(&fitted, &centre, NULL) < 0.4f * radius;
}

/* Turns the optical frame into the eye's own, which has the same handedness and axes. */
static void get_rotation(const TofOrbitCamera *camera, graphene_matrix_t *rotation)
{
    graphene_matrix_init_rotate(rotation, -camera->yaw, graphene_vec3_y_axis());
    graphene_matrix_rotate_x(rotation, camera->pitch);
}

void tof_orbit_camera_orbit(TofOrbitCamera *camera, float right, float down)
{
    camera->yaw = remainderf(camera->yaw + DEGREES_PER_SIDE * right, 360);
    camera->pitch = CLAMP(camera->pitch + DEGREES_PER_SIDE * down, -90, 90);
    camera->is_orthographic = FALSE;
}

void tof_orbit_camera_pan(TofOrbitCamera *camera, float right, float down)
{
    float metres = camera->distance / FOCAL_LENGTH;
    graphene_matrix_t rotation, inverse;
    graphene_point3d_t shift;

    get_rotation(camera, &rotation);
    graphene_matrix_transpose(&rotation, &inverse);
    graphene_matrix_transform_point3d(
        &inverse, &GRAPHENE_POINT3D_INIT(right * metres, down * metres, 0), &shift);
    camera->pivot.x -= shift.x;
    camera->pivot.y -= shift.y;
    camera->pivot.z -= shift.z;
}

void tof_orbit_camera_zoom(TofOrbitCamera *camera, float magnification)
{
    float radius = radius_of(&camera->subject);

    camera->distance =
        CLAMP(camera->distance / magnification, MIN_DISTANCE * radius, MAX_DISTANCE * radius);
}

static void get_projection(const TofOrbitCamera *camera, int width, int height,
                           graphene_matrix_t *projection)
{
    float far = camera->distance + 2 * MAX_DISTANCE * radius_of(&camera->subject);
    float near = camera->distance / 50;
    float focal_length = tof_orbit_focal_length(width, height);
    float scale = near / (2 * focal_length);

    if (camera->is_orthographic) {
        /* A w of the pivot's distance gives points the size that they would have there. */
        const float rows[4][4] = {{2 * focal_length / width, 0, 0, 0},
                                  {0, 2 * focal_length / height, 0, 0},
                                  {0, 0, -camera->distance / far, 0},
                                  {0, 0, 0, camera->distance}};

        graphene_matrix_init_from_float(projection, (const float *)rows);
    } else {
        graphene_matrix_init_frustum(projection, -width * scale, width * scale, -height * scale,
                                     height * scale, near, far);
    }
}

void tof_orbit_camera_get_transform(const TofOrbitCamera *camera, int width, int height,
                                    graphene_matrix_t *transform)
{
    graphene_matrix_t rotation, projection;
    graphene_point3d_t to_pivot;

    get_rotation(camera, &rotation);
    get_projection(camera, width, height, &projection);

    graphene_point3d_scale(&camera->pivot, -1, &to_pivot);
    graphene_matrix_init_translate(transform, &to_pivot);
    graphene_matrix_multiply(transform, &rotation, transform);
    graphene_matrix_translate(transform, &GRAPHENE_POINT3D_INIT(0, 0, camera->distance));
    /* GL has y up and looks along -z. Negating both is a half turn; one alone would mirror. */
    graphene_matrix_scale(transform, 1, -1, -1);
    graphene_matrix_multiply(transform, &projection, transform);
}

gboolean tof_project(const graphene_matrix_t *transform, int width, int height,
                     graphene_point3d_t point, graphene_point3d_t *seen)
{
    graphene_vec4_t vector;
    float clip[4];

    graphene_vec4_init(&vector, point.x, point.y, point.z, 1);
    graphene_matrix_transform_vec4(transform, &vector, &vector);
    graphene_vec4_to_float(&vector, clip);
    *seen = GRAPHENE_POINT3D_INIT(width * (1 + clip[0] / clip[3]) / 2,
                                  height * (1 - clip[1] / clip[3]) / 2, clip[2] / clip[3]);
    return fabsf(clip[2]) < clip[3];
}

float tof_orbit_focal_length(int width, int height)
{
    return FOCAL_LENGTH * MIN(width, height);
}
