/* The furnished room that virtual cameras look into. Pure geometry, in mm and in the camera's
 * optical frame. Everything in view is within 3 m along Z, the shortest range of any camera. */
#pragma once

#include <glib.h>

typedef struct {
    float distance;   /* mm along the ray */
    float brightness; /* reflectivity times the cosine of incidence, for a light at the camera */
    guint8 color[3];  /* red, green, blue under the room's own light */
} TofSurface;

typedef struct {
    double centre[3];
    double radius;
    double reflectivity;
    guint32 color; /* 0xRRGGBB */
} TofBall;

/* Shades the colour by how squarely the surface faces the camera. */
TofSurface tof_surface_make(double distance, double cosine, double reflectivity, guint32 color);

/* What a unit ray from the camera meets, apart from the ball. */
TofSurface tof_room_cast(const double optical[3]);

/* The one thing that moves. */
TofBall tof_room_ball(double seconds);
