/* What the workers make of a raw frame: what is shown, measured and exported.
 *
 * Filled in by one worker, then never changed; any thread may read it. Every plane is in picture
 * order with no padding. */
#pragma once

#include "pixel-status.h"
#include "raw-frame.h"

typedef struct {
    TofRawFrame *raw; /* owned */
    guint width, height;

    float *distance;  /* mm along the ray; NaN where invalid */
    float *depth;     /* mm along Z; NaN where invalid */
    float *amplitude; /* in the camera's counts; always a number */
    guint8 *status;   /* TofPixelStatus */
    float *cloud;     /* x, y, z per pixel, in metres, in the optical frame; NaN where invalid */

    float amplitude_full_scale; /* the brightest that views show; 0 if there is no amplitude */

    /* Red, green, blue per pixel, or NULL. It has the depth image's field of view, but its own
     * size. */
    guint8 *color;
    guint color_width, color_height;

    gatomicrefcount references;
} TofDepthFrame;

/* Receives frames. It takes its own reference to any that it keeps. */
typedef void (*TofDepthFrameFunc)(TofDepthFrame *frame, gpointer user_data);

/* A frame of the size of `raw->lens`, whose planes are yet to be filled in. */
TofDepthFrame *tof_depth_frame_new(TofPool *pool, TofRawFrame *raw);
TofDepthFrame *tof_depth_frame_ref(TofDepthFrame *frame);
void tof_depth_frame_unref(TofDepthFrame *frame);

/* Adds to `counts`. */
void tof_depth_frame_count_statuses(const TofDepthFrame *frame,
                                    guint64 counts[TOF_N_PIXEL_STATUSES]);

/* The colour of a depth pixel, in a frame that has colour. */
static inline const guint8 *tof_depth_frame_get_color(const TofDepthFrame *frame, guint column,
                                                      guint row)
{
    gsize x = (gsize)column * frame->color_width / frame->width;
    gsize y = (gsize)row * frame->color_height / frame->height;

    return &frame->color[3 * (y * frame->color_width + x)];
}

static inline gsize tof_depth_frame_count_pixels(const TofDepthFrame *frame)
{
    return (gsize)frame->width * frame->height;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofDepthFrame, tof_depth_frame_unref)
