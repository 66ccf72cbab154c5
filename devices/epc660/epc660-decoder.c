#include "epc660-decoder.h"

#include "phase.h"

guint tof_epc660_row_of_line(guint line, guint height)
{
    return line % 2 == 0 ? height / 2 - 1 - line / 2 : height / 2 + line / 2;
}

static void decode_row(const guint8 *restrict bytes, gsize width, guint16 saturation_mask,
                       guint16 *restrict samples)
{
    for (gsize i = 0; i < width; i++) {
        guint16 word = bytes[2 * i] | bytes[2 * i + 1] << 8;

        samples[i] = word & saturation_mask ? TOF_DCS_SATURATED : word & TOF_DCS_MAX;
    }
}

gboolean tof_epc660_decode(const guint8 *bytes, gsize size, guint16 saturation_mask,
                           TofPlane *plane)
{
    gsize width = plane->width;

    if (size != tof_plane_count_bytes(plane) || plane->height % 2 != 0)
        return FALSE;
    for (guint line = 0; line < plane->height; line++) {
        guint row = tof_epc660_row_of_line(line, plane->height);

        decode_row(bytes + line * width * sizeof(guint16), width, saturation_mask,
                   plane->samples + row * width);
    }
    return TRUE;
}
