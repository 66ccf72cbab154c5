#include "raw-frame.h"

TofRawFrame *tof_raw_frame_new(TofPool *pool, const TofPlane *shapes, guint n_planes)
{
    g_assert(n_planes <= TOF_MAX_PLANES);

    gsize offsets[TOF_MAX_PLANES];
    gsize size = tof_pool_align(sizeof(TofRawFrame));

    for (guint i = 0; i < n_planes; i++) {
        g_assert(shapes[i].width <= TOF_MAX_PLANE_SIDE && shapes[i].height <= TOF_MAX_PLANE_SIDE);
        offsets[i] = size;
        size += tof_pool_align(tof_plane_count_bytes(&shapes[i]));
    }

    TofRawFrame *frame = tof_pool_take(pool, size);

    *frame = (TofRawFrame){.device_ns = TOF_NO_TIME, .n_planes = n_planes};
    g_atomic_ref_count_init(&frame->references);
    for (guint i = 0; i < n_planes; i++) {
        frame->planes[i] = shapes[i];
        frame->planes[i].samples = (guint16 *)((guint8 *)frame + offsets[i]);
    }
    return frame;
}

TofRawFrame *tof_raw_frame_ref(TofRawFrame *frame)
{
    g_atomic_ref_count_inc(&frame->references);
    return frame;
}

void tof_raw_frame_unref(TofRawFrame *frame)
{
    if (!g_atomic_ref_count_dec(&frame->references))
        return;
    g_clear_pointer(&frame->settings, tof_settings_unref);
    g_clear_pointer(&frame->host, tof_settings_unref);
    g_clear_pointer(&frame->calibration, tof_calibration_unref);
    tof_pool_release(frame);
}

const TofPlane *tof_raw_frame_find_plane(const TofRawFrame *frame, const char *name)
{
    for (guint i = 0; i < frame->n_planes; i++) {
        if (g_str_equal(frame->planes[i].name, name))
            return &frame->planes[i];
    }
    return NULL;
}

gsize tof_raw_frame_count_bytes(const TofRawFrame *frame)
{
    gsize bytes = sizeof *frame;

    for (guint i = 0; i < frame->n_planes; i++)
        bytes += tof_plane_count_bytes(&frame->planes[i]);
    return bytes;
}
