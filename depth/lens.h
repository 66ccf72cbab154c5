/* Where each pixel looks. The models and their coefficients are those of ROS and OpenCV. */
#pragma once

#include <glib.h>

#define TOF_LENS_COEFFICIENTS 8

typedef enum {
    TOF_LENS_PLUMB_BOB,   /* k1, k2, p1, p2, k3 */
    TOF_LENS_EQUIDISTANT, /* k1, k2, k3, k4 */
    TOF_LENS_RATIONAL,    /* those of plumb_bob, then k4, k5, k6 of the divisor */
    TOF_N_LENS_MODELS,
} TofLensModel;

/* A plain value. Pixel centres are at whole coordinates. */
typedef struct {
    guint width, height;
    double fx, fy, cx, cy;
    TofLensModel model;
    double distortion[TOF_LENS_COEFFICIENTS]; /* zeros after the model's own */
} TofLens;

const char *tof_lens_model_name(TofLensModel model);
guint tof_lens_model_count_coefficients(TofLensModel model);
gboolean tof_lens_equal(const TofLens *a, const TofLens *b);

/* The same field of view on another grid of pixels. */
TofLens tof_lens_resize(const TofLens *lens, guint width, guint height);

/* The unit ray through an image point, in the optical frame: x right, y down, z forward. A point
 * that the model does not reach gets the nearest ray that it has. */
void tof_lens_unproject(const TofLens *lens, double column, double row, double ray[3]);

/* Whether any forward ray falls on that point. A strong distortion can turn back short of it. */
gboolean tof_lens_reaches(const TofLens *lens, double column, double row);

/* The angle between the rays of two points, each a column and a row. */
double tof_lens_get_degrees_between(const TofLens *lens, const double from[2], const double to[2]);
