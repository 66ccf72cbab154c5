/* The CubeEye U300, the USB 3 board of the S110D: UVC video, and the module's I2C packets through
 * an extension unit. All that is known of it comes from inspecting the vendor's library. */
#pragma once

#include "bridge.h"
#include "usb-device.h"

/* Something about the board that nobody has confirmed. Each is a whole number. */
typedef struct {
    const char *name;
    const char *unit; /* "ms", or "" */
    double min, max, fallback;
} TofU300Setting;

/* Ends in one without a name. */
extern const TofU300Setting tof_u300_settings[];

/* Takes the device, even when it fails. `settings` holds any of those above, in their units and
 * within their ranges, and may be NULL.
 *
 * The bridge comes with `switches` that tell the S110D's driver how to treat the board. Add a
 * description's switches to those; do not replace them. */
TofBridge *tof_u300_open(TofUsbDevice *device, const TofSettings *settings, GError **error);
