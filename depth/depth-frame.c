#include "depth-frame.h"

TofDepthFrame *tof_depth_frame_new(TofPool *pool, TofRawFrame *raw)
{
    gsize pixels = (gsize)raw->lens.width * raw->lens.height;
    gsize head = tof_pool_align(sizeof(TofDepthFrame));
    gsize plane = tof_pool_align(pixels * sizeof(float));
    const TofPlane *bayer = tof_raw_frame_find_plane(raw, TOF_PLANE_BAYER);
    gsize color = bayer ? (gsize)3 * bayer->width * bayer->height : 0;
    TofDepthFrame *frame = tof_pool_take(pool, head + 6 * plane + tof_pool_align(pixels) + color);
    guint8 *planes = (guint8 *)frame + head;

    *frame = (TofDepthFrame){
        .raw = tof_raw_frame_ref(raw),
        .width = raw->lens.width,
        .height = raw->lens.height,
        .distance = (float *)planes,
        .depth = (float *)(planes + plane),
        .amplitude = (float *)(planes + 2 * plane),
        .cloud = (float *)(planes + 3 * plane),
        .status = planes + 6 * plane,
    };
    if (bayer) {
        frame->color = frame->status + tof_pool_align(pixels);
        frame->color_width = bayer->width;
        frame->color_height = bayer->height;
    }
    g_atomic_ref_count_init(&frame->references);
    return frame;
}

TofDepthFrame *tof_depth_frame_ref(TofDepthFrame *frame)
{
    g_atomic_ref_count_inc(&frame->references);
    return frame;
}

void tof_depth_frame_unref(TofDepthFrame *frame)
{
    if (!g_atomic_ref_count_dec(&frame->references))
        return;
    tof_raw_frame_unref(frame->raw);
    tof_pool_release(frame);
}

void tof_depth_frame_count_statuses(const TofDepthFrame *frame,
                                    guint64 counts[TOF_N_PIXEL_STATUSES])
{
    gsize pixels = tof_depth_frame_count_pixels(frame);

    for (gsize i = 0; i < pixels; i++)
        counts[frame->status[i]]++;
}
