/* Which part of a picture is in sight. Plain values.
 *
 * A zoom does not depend on the size of a viewport or of a picture, so that views can share one.
 * Shares run from 0 to 1 across the picture, from its top left corner. */
#pragma once

#include <graphene.h>

#define TOF_IMAGE_ZOOM_FIT ((TofImageZoom){1, {0.5f, 0.5f}})

typedef struct {
    float magnification;     /* 1 just fits */
    graphene_point_t centre; /* in shares */
} TofImageZoom;

typedef struct {
    graphene_size_t size;    /* in pixels of the screen */
    float aspect;            /* the picture's width over its height */
    graphene_rect_t content; /* what has to fit, in shares: the picture, and perhaps more */
} TofImageViewport;

/* Where the picture lies in the viewport. Content that just fits is centred, and magnified content
 * never leaves a wider gap than that does. */
graphene_rect_t tof_image_zoom_place(const TofImageZoom *zoom, const TofImageViewport *viewport);

/* About its centre. */
TofImageZoom tof_image_zoom_scale(TofImageZoom zoom, float factor);

/* What lies under `anchor`, a point of the viewport, stays there. */
void tof_image_zoom_magnify(TofImageZoom *zoom, const TofImageViewport *viewport, float factor,
                            graphene_point_t anchor);

/* The picture follows the pointer by so many pixels of the screen. */
void tof_image_zoom_pan(TofImageZoom *zoom, const TofImageViewport *viewport, float right,
                        float down);
