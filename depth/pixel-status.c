#include "pixel-status.h"

#include <glib.h>

const char *tof_pixel_status_name(TofPixelStatus status)
{
    static const char *const names[] = {
        [TOF_PIXEL_VALID] = "valid",
        [TOF_PIXEL_SATURATED] = "saturated",
        [TOF_PIXEL_OVERFLOW] = "overflow",
        [TOF_PIXEL_LOW_AMPLITUDE] = "low_amplitude",
        [TOF_PIXEL_OUT_OF_RANGE] = "out_of_range",
        [TOF_PIXEL_NO_RETURN] = "no_return",
        [TOF_PIXEL_OVEREXPOSED] = "overexposed",
        [TOF_PIXEL_AMBIENT_LIGHT] = "ambient_light",
        [TOF_PIXEL_TOO_NEAR] = "too_near",
        [TOF_PIXEL_TOO_FAR] = "too_far",
        [TOF_PIXEL_FLYING] = "flying",
    };
    G_STATIC_ASSERT(G_N_ELEMENTS(names) == TOF_N_PIXEL_STATUSES);

    g_return_val_if_fail(status < TOF_N_PIXEL_STATUSES, NULL);
    return names[status];
}
