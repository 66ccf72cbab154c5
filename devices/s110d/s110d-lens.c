#include "s110d-lens.h"

#include <math.h>
#include <string.h>

#include "errors.h"
#include "s110d-packet.h"

/* Table 3's focal length, 4.13 mm over 7 um, would give 57 degrees and cannot be right. */
#define HORIZONTAL_DEGREES 90
#define VERTICAL_DEGREES 68

/* Indices of floats: the camera matrix by rows, and then the distortion, not in OpenCV's order. */
enum {
    FX = 0,
    CX = 2,
    FY = 4,
    CY = 5,
    K1 = 9,
    K2,
    K3,
    P1,
    P2
};

static double focal_length(guint pixels, double degrees)
{
    return pixels / 2.0 / tan(degrees / 2 * G_PI / 180);
}

TofLens tof_s110d_nominal_lens(void)
{
    return (TofLens){
        .width = TOF_S110D_WIDTH,
        .height = TOF_S110D_HEIGHT,
        .fx = focal_length(TOF_S110D_WIDTH, HORIZONTAL_DEGREES),
        .fy = focal_length(TOF_S110D_HEIGHT, VERTICAL_DEGREES),
        .cx = (TOF_S110D_WIDTH - 1) / 2.0,
        .cy = (TOF_S110D_HEIGHT - 1) / 2.0,
        .model = TOF_LENS_PLUMB_BOB,
    };
}

static double float_at(const guint8 *block, gsize index)
{
    guint32 bits = tof_s110d_load(block + index * sizeof bits, sizeof bits);
    float number;

    memcpy(&number, &bits, sizeof number);
    return number;
}

static gboolean is_within(double value, double low, double high)
{
    return value > low && value < high;
}

/* A blank block passes the XOR check too. */
static gboolean is_plausible(const TofLens *lens, const TofLens *nominal)
{
    double corner[3];

    tof_lens_unproject(lens, 0, 0, corner);
    return is_within(lens->fx / nominal->fx, 0.25, 4) &&
           is_within(lens->fy / nominal->fy, 0.25, 4) && is_within(lens->cx, 0, lens->width) &&
           is_within(lens->cy, 0, lens->height) && is_within(corner[2], 0, 1);
}

gboolean tof_s110d_parse_lens(const guint8 block[TOF_S110D_LENS_BLOCK_BYTES], TofLens *lens,
                              GError **error)
{
    const TofLens nominal = tof_s110d_nominal_lens();
    const TofLens parsed = {
        .width = nominal.width,
        .height = nominal.height,
        .fx = float_at(block, FX),
        .fy = float_at(block, FY),
        .cx = float_at(block, CX),
        .cy = float_at(block, CY),
        .model = TOF_LENS_PLUMB_BOB,
        .distortion = {float_at(block, K1), float_at(block, K2), float_at(block, P1),
                       float_at(block, P2), float_at(block, K3)},
    };
    guint8 check = 0;

    /* The last byte is the XOR of the others. */
    for (gsize i = 0; i < TOF_S110D_LENS_BLOCK_BYTES; i++)
        check ^= block[i];
    if (check != 0)
        return tof_fail(error, TOF_ERROR_DEVICE, "its check byte is wrong");
    if (!is_plausible(&parsed, &nominal))
        return tof_fail(error, TOF_ERROR_DEVICE, "its figures are not those of a lens");
    *lens = parsed;
    return TRUE;
}
