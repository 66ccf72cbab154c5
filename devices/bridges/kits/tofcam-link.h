/* The bridge to a TOFcam-660. Commands and answers use its serial port or a lasting TCP connection.
 * Images come on the same serial port, as datagrams, or on a second connection. One command is
 * under way at a time. */
#pragma once

#include "kit-link.h"
#include "tofcam-datagrams.h"
#include "tofcam-protocol.h"

typedef enum {
    TOF_TOFCAM_SERIAL,
    TOF_TOFCAM_UDP,
    TOF_TOFCAM_TCP,
} TofTofcamTransport;

typedef struct {
    TofKitLink link;
    TofTofcamTransport transport; /* of images */
    struct sockaddr_in peer, local;
    guint16 image_port;
    int control_fd, image_fd; /* or -1 */

    GByteArray *control, *image; /* what each stream has brought that is yet to be parsed */
    GByteArray *whole_image;
    TofTofcamAssembly assembly;

    /* The command under way. */
    TofTofcamCommand command;
    guint16 answer[TOF_TOFCAM_MAX_VALUES];
    gboolean awaits_answer, awaits_image;
    gboolean heard;             /* any bytes since it was sent */
    gint64 patience_ns;         /* for its answer */
    gint64 sent_ns, stirred_ns; /* the second is when its answer or its image last moved on */

    gint64 wasted_ns; /* on an image that was then given up, until the next command */

    /* What the driver has learnt of the firmware. */
    guint version;        /* major * 1000 + minor */
    gboolean roi_is_open; /* a region ends before its second corner, not on it */
    gboolean roi_is_settled;
} TofTofcam;

/* Opens the serial port if the place is a path, and else connects to the host. */
TofTofcam *tof_tofcam_new(const TofKitFirmware *firmware, const TofKitAddress *address,
                          GError **error);

/* Once the camera is known to be one, gets ready for its images. */
gboolean tof_tofcam_open_images(TofTofcam *kit, GError **error);

/* Sends a command and waits for its answer, whose values are then in `kit->answer`. */
gboolean tof_tofcam_ask(TofTofcam *kit, TofTofcamCommand command, GError **error);

/* Sends a command for one image, which the bridge's read() then brings or reports lost. */
gboolean tof_tofcam_request(TofTofcam *kit, TofTofcamId id, GError **error);
