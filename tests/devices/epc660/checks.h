/* What the epc660's tests share. */
#pragma once

#include <math.h>
#include <string.h>

#include "rig.h"
#include "support.h"

static inline void assert_traced(const TofRig *rig, const char *lines)
{
    if (!strstr(rig->trace->str, lines))
        g_error("the trace lacks\n%sin\n%s", lines, rig->trace->str);
}

static inline TofRig *open_with_switch(const char *source, const char *name, double value)
{
    TofBridge *bridge = tof_rig_make_bridge(source);

    tof_settings_set(bridge->switches, name, value);

    TofRig *rig = tof_rig_open("epc660", bridge, NULL);

    g_assert_nonnull(rig->camera);
    return rig;
}

static inline gsize centre_of(const TofDepthFrame *frame)
{
    return (gsize)frame->height / 2 * frame->width + frame->width / 2;
}

/* Every pixel is valid, and at that Z. */
static inline void assert_wall(const TofDepthFrame *frame, double mm, double tolerance)
{
    double worst = 0;

    for (gsize i = 0; i < tof_depth_frame_count_pixels(frame); i++) {
        g_assert_cmpint(frame->status[i], ==, TOF_PIXEL_VALID);
        worst = fmax(worst, fabs(frame->depth[i] - mm));
    }
    g_assert_cmpfloat(worst, <, tolerance);
}
