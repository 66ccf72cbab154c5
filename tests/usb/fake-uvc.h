/* A USB Video Class function that sends a virtual camera's wire frames as they are. By default it
 * has the ids and the bulk endpoint of Cypress's FX3 example.
 *
 * Options, beside those of fake-usb.h:
 *   frames=WxH[,WxH...]   what it offers, as YUY2 at 30 fps; default 640x480
 *   version=0x100         or 0x110 (the default) or 0x150
 *   payload=BYTES         with the header; default 262144, or 32768 if isochronous
 *   isochronous=1
 *
 * Faults, which count frames: skip (it is never sent), flagged (its second payload has the error
 * bit), short (its second half is missing), long (it has a payload too many), oversized (its second
 * payload is longer than agreed), garbled (its second header is nonsense), unended (it has no end
 * bit). Of probes: other_frame (it answers with another), no_frame (with indices of 0). Of commits:
 * slow_commit (it takes 1.2 s).
 *
 * The log has "commit WxH" and "stop"; the counter "frames" counts those begun. */
#pragma once

#include "fake-usb.h"

#define FAKE_UVC_MAX_FRAMES 8

typedef struct FakeUvc FakeUvc;

/* What a board adds. Any function may be NULL. */
typedef struct {
    const char *id, *product, *frames; /* the options' defaults */

    /* A request to extension unit 3. Returns as FakeFunction.control does. */
    int (*extension)(FakeUvc *uvc, const FakeSetup *setup, guint8 *data);
    void (*committed)(FakeUvc *uvc);
} FakeUvcBoard;

struct FakeUvc {
    FakeUsb usb;
    const FakeUvcBoard *board;
    guint n_frames, widths[FAKE_UVC_MAX_FRAMES], heights[FAKE_UVC_MAX_FRAMES];
    guint version, payload_bytes;
    gboolean is_isochronous;

    guint probed, committed; /* frame indices, from 1 */
    gint64 busy_until_us;
    gboolean streaming;
    gboolean mangles; /* a board's way to cut every frame short */

    /* The frame and the payload that are on their way. */
    gboolean is_sending;
    gsize frame_size, frame_sent;
    guint n_payloads, toggle;
    const char *fault;
    GByteArray *payload;
    gsize payload_sent;
};

void fake_uvc_init(FakeUvc *uvc, const FakeUvcBoard *board);

/* "uvc" */
extern const FakeKind fake_uvc_kind;

/* "u300": the S110D's board, as the vendor's library expects it. It flags a broken pause and any
 * command that must never be sent, and logs each request to its extension unit, as "5: 29 00 ...".
 * Options: read_pause, write_pause and write_interval in ms; commit_pause, the ms from a write to a
 * commit of mode 1 or 2; name=TEXT for the module's; and mute_asleep=1, with which a module in S3
 * reads as zeros. */
extern const FakeKind fake_u300_kind;
