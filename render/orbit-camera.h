/* The eye that looks at a cloud. A plain value.
 *
 * It lives in the optical frame: x right, y down, z forward, in metres. With no yaw and no pitch
 * it looks the way the sensor does. Pointer movements are shares of the viewport's shorter side,
 * to the right and downwards, and the cloud follows the pointer. */
#pragma once

#include <glib.h>
#include <graphene.h>

typedef struct {
    graphene_box_t subject; /* what it was last fitted to */
    graphene_point3d_t pivot;
    float distance;   /* from the eye to the pivot */
    float yaw, pitch; /* degrees; positive puts the eye to the left of the sensor, and above it */
    gboolean is_orthographic; /* everything has the size that it would have at the pivot */
} TofOrbitCamera;

typedef enum {
    TOF_LOOK_FROM_FRONT,
    TOF_LOOK_FROM_TOP,
    TOF_LOOK_FROM_SIDE, /* with the sensor on the left */
} TofLookFrom;

/* Shows all of `subject` from a little above and aside, so that its shape is apparent. */
void tof_orbit_camera_fit(TofOrbitCamera *camera, const graphene_box_t *subject);

/* Shows the subject along an axis and without perspective, until the next orbit. From the top and
 * the side, the sensor is in sight too. */
void tof_orbit_camera_look_from(TofOrbitCamera *camera, TofLookFrom side);

/* Whether `subject` is so like the fitted one that fitting again would only make the view jump. */
gboolean tof_orbit_camera_suits(const TofOrbitCamera *camera, const graphene_box_t *subject);

void tof_orbit_camera_orbit(TofOrbitCamera *camera, float right, float down);
void tof_orbit_camera_pan(TofOrbitCamera *camera, float right, float down);
void tof_orbit_camera_zoom(TofOrbitCamera *camera, float magnification);

/* From the optical frame to GL's clip space, for a viewport of that size in pixels. */
void tof_orbit_camera_get_transform(const TofOrbitCamera *camera, int width, int height,
                                    graphene_matrix_t *transform);

/* Where that transform puts a point: x and y in pixels from the top left, and a z that grows away
 * from the eye. Returns FALSE if the point is too near or too far to be drawn. */
gboolean tof_project(const graphene_matrix_t *transform, int width, int height,
                     graphene_point3d_t point, graphene_point3d_t *seen);

/* In pixels. It is the same for every orbit camera. */
float tof_orbit_focal_length(int width, int height);
