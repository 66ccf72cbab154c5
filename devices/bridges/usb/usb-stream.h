/* Keeps asynchronous transfers in flight on one IN endpoint, with a thread to serve them.
 *
 * A transfer is freed only after it has come back, and is sent again only under the lock under
 * which a stop cancels it. So a stop cannot miss one or wait for ever, unplugged or not. */
#pragma once

#include "usb-device.h"

typedef struct TofUsbStream TofUsbStream;

/* The functions are called one at a time, on whichever thread is waiting for the device. */
typedef struct {
    TofUsbEndpoint endpoint;
    gsize payload_bytes; /* no bulk transfer spans more */
    double bytes_per_second;

    /* An isochronous packet or a bulk transfer. `is_last` if the device ended it. */
    void (*received)(const guint8 *bytes, gsize size, gboolean is_last, gpointer user_data);
    void (*missed)(gpointer user_data);
    void (*ended)(gpointer user_data); /* there will be no more */
    gpointer user_data;
} TofUsbStreamSetup;

TofUsbStream *tof_usb_stream_start(TofUsbDevice *device, const TofUsbStreamSetup *setup,
                                   GError **error);

/* Returns 0 while it runs, and then libusb's code for what ended it. */
int tof_usb_stream_get_failure(TofUsbStream *stream);

void tof_usb_stream_free(TofUsbStream *stream);
