/* What a USB Video Class device offers (UVC 1.5, chapter 3), as pure functions of its descriptors.
 */
#pragma once

#include "bridges/paths.h"
#include "usb-descriptors.h"

#define TOF_UVC_MAX_FRAME_BYTES (64 << 20)

/* An uncompressed frame. A compressed one could not carry a camera's words. */
typedef struct {
    TofVideoFormat format;
    guint8 format_index, frame_index;
    guint32 interval; /* its default, in units of 100 ns */
} TofUvcFrame;

typedef struct {
    guint8 id, n_controls;
    guint8 guid[16];
} TofUvcUnit;

/* An alternate setting of the streaming interface that has the video endpoint. */
typedef struct {
    guint8 alternate;
    TofUsbEndpoint endpoint;
} TofUvcPipe;

/* The first video function, and the first of its streams that has an uncompressed frame. */
typedef struct {
    guint version;    /* 0x0100, 0x0110 or 0x0150 */
    guint32 clock_hz; /* of the payloads' time stamps; may be 0 */
    guint8 control_interface, streaming_interface;
    GArray *units;  /* TofUvcUnit, the extension units */
    GArray *frames; /* TofUvcFrame; never empty */
    GArray *pipes;  /* TofUvcPipe; never empty, and all bulk or all isochronous */
} TofUvcLayout;

/* Takes what tof_usb_parse_interfaces() gave. Fails with TOF_ERROR_DEVICE. */
TofUvcLayout *tof_uvc_parse(const GArray *interfaces, GError **error);
void tof_uvc_layout_free(TofUvcLayout *layout);

/* A line for the version, and for each extension unit and frame. */
void tof_uvc_describe(const TofUvcLayout *layout, GString *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofUvcLayout, tof_uvc_layout_free)
