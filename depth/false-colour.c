#include "false-colour.h"

#include <math.h>

static void put(guint8 *rgb, gsize pixel, guint32 colour)
{
    rgb[3 * pixel] = colour >> 16;
    rgb[3 * pixel + 1] = colour >> 8;
    rgb[3 * pixel + 2] = colour;
}

/* The same steps as colour_of() in the shaders. */
static guint find_entry(const TofColourScale *scale, float value)
{
    return (guint)(tof_colour_scale_position_of(scale, value) * (TOF_PALETTE_SIZE - 1) + 0.5f);
}

void tof_paint_plane(const TofDepthFrame *frame, const float *plane, const TofColourScale *scale,
                     guint8 *rgb)
{
    const guint32 clipped = tof_colour_pack(TOF_COLOUR_CLIPPED),
                  invalid = tof_colour_pack(TOF_COLOUR_INVALID);
    TofColour colours[TOF_PALETTE_SIZE];
    guint32 entries[TOF_PALETTE_SIZE];

    tof_palette_fill(scale->palette, colours);
    for (int i = 0; i < TOF_PALETTE_SIZE; i++)
        entries[i] = tof_colour_pack(colours[i]);

    for (gsize i = 0; i < tof_depth_frame_count_pixels(frame); i++) {
        if (TOF_CLIPPED_STATUSES >> frame->status[i] & 1)
            put(rgb, i, clipped);
        else
            put(rgb, i, isfinite(plane[i]) ? entries[find_entry(scale, plane[i])] : invalid);
    }
}

void tof_paint_statuses(const TofDepthFrame *frame, guint8 *rgb)
{
    for (gsize i = 0; i < tof_depth_frame_count_pixels(frame); i++)
        put(rgb, i, tof_pixel_status_colour(frame->status[i]));
}

/* Too much light is warm and too little is cold. Saturation and silence look as they do in a
 * picture of depth. */
guint32 tof_pixel_status_colour(TofPixelStatus status)
{
    static const guint32 colours[] = {
        [TOF_PIXEL_VALID] = 0xc8c8c8,        [TOF_PIXEL_SATURATED] = 0xff3366,
        [TOF_PIXEL_OVERFLOW] = 0x8f1d1d,     [TOF_PIXEL_LOW_AMPLITUDE] = 0x2060d0,
        [TOF_PIXEL_OUT_OF_RANGE] = 0x10a080, [TOF_PIXEL_NO_RETURN] = 0x000000,
        [TOF_PIXEL_OVEREXPOSED] = 0xff9020,  [TOF_PIXEL_AMBIENT_LIGHT] = 0xf5e642,
        [TOF_PIXEL_TOO_NEAR] = 0x9be564,     [TOF_PIXEL_TOO_FAR] = 0x0b5345,
        [TOF_PIXEL_FLYING] = 0xa040e0,
    };
    G_STATIC_ASSERT(G_N_ELEMENTS(colours) == TOF_N_PIXEL_STATUSES);

    g_return_val_if_fail(status < TOF_N_PIXEL_STATUSES, 0);
    return colours[status];
}
