#include "frames.h"

#include <math.h>

TofDepthFrame *tof_test_frame_new(guint width, guint height)
{
    g_autoptr(TofPool) pool = tof_pool_new();
    g_autoptr(TofRawFrame) raw = tof_raw_frame_new(pool, NULL, 0);

    raw->lens = (TofLens){width, height, width, width};

    TofDepthFrame *frame = tof_depth_frame_new(pool, raw);

    for (gsize i = 0; i < tof_depth_frame_count_pixels(frame); i++) {
        tof_test_frame_put(frame, i, NAN, NAN, NAN);
        frame->amplitude[i] = 0;
        frame->status[i] = TOF_PIXEL_LOW_AMPLITUDE;
    }
    return frame;
}

void tof_test_frame_put(TofDepthFrame *frame, gsize pixel, float x, float y, float z)
{
    frame->cloud[3 * pixel] = x;
    frame->cloud[3 * pixel + 1] = y;
    frame->cloud[3 * pixel + 2] = z;
    frame->depth[pixel] = 1000 * z;
    frame->distance[pixel] = 1000 * hypotf(hypotf(x, y), z);
    frame->status[pixel] = TOF_PIXEL_VALID;
}
