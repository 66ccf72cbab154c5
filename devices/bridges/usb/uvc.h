/* A video path over the USB Video Class, bulk or isochronous. docs/usb.md says how it works.
 *
 * Its formats are the device's uncompressed frames. start() also takes a copy of one with another
 * frame_rate: the rate at which the camera will really send, by which the link is judged and the
 * queue is sized. A frame that is shorter than its format is delivered as it is, since only the
 * camera's driver knows what to expect. One that is longer or damaged is counted as lost. */
#pragma once

#include "bridges/paths.h"
#include "usb-device.h"

/* Takes the device, even when it fails, and claims its video interfaces. */
TofVideoPath *tof_uvc_open(TofUsbDevice *device, GError **error);

/* The rest take only a path that tof_uvc_open() made. */

/* Whether the link can carry that format. start() asks too. */
gboolean tof_uvc_check_link(TofVideoPath *path, const TofVideoFormat *format, GError **error);

gboolean tof_uvc_has_unit(TofVideoPath *path, guint unit);

/* SET_CUR and GET_CUR of an extension unit's control, which has exactly `size` bytes. */
gboolean tof_uvc_set(TofVideoPath *path, guint unit, guint selector, guint8 *bytes, gsize size,
                     GError **error);
gboolean tof_uvc_get(TofVideoPath *path, guint unit, guint selector, guint8 *bytes, gsize size,
                     GError **error);
