/* Puts UVC payloads together into frames (UVC 1.5, 2.4.3.3). It takes bytes, which may be
 * anything, knows nothing of how they came, and allocates nothing. */
#pragma once

#include "bridge.h"

/* Takes a frame, which lies in the assembler's buffer and has no monotonic_ns yet. Returns the
 * buffer for the next, which may be the same one. */
typedef guint8 *(*TofUvcFrameFunc)(const TofWireFrame *frame, gpointer user_data);

/* Fill in the first members and leave the rest zero. */
typedef struct {
    guint8 *buffer;
    gsize capacity;      /* of every buffer */
    gsize payload_bytes; /* the most in a payload, with its header */
    guint32 clock_hz;    /* of the time stamps, or 0 */
    TofUvcFrameFunc deliver;
    gpointer user_data;

    /* For its owner to read: frames lost since the last good one, and whether one was too long. */
    guint lost;
    gboolean overflowed;

    /* The payload. */
    gsize payload_size;
    guint8 flags;
    gboolean is_unreadable;

    /* The frame. */
    gboolean is_open, is_damaged;
    gsize size;
    guint8 toggle;
    guint8 first_header_bytes;
    gboolean has_stamp;
    guint32 stamp;

    /* The frames before. */
    gboolean has_begun, toggles;
    guint32 last_stamp;
    guint64 ticks;
} TofUvcAssembler;

/* Takes the next bytes. A payload may come in pieces, and ends when it is full or with a piece
 * marked `is_last`: an isochronous packet, or a bulk transfer that came back short. */
void tof_uvc_assembler_feed(TofUvcAssembler *assembler, const guint8 *bytes, gsize size,
                            gboolean is_last);

/* Tells it that a payload went missing. */
void tof_uvc_assembler_skip(TofUvcAssembler *assembler);

/* Tells it that the stream broke off and will start afresh, which costs at least one frame. */
void tof_uvc_assembler_restart(TofUvcAssembler *assembler);
