/* The libusb side of an open device, for this folder alone. */
#pragma once

#include <libusb.h>

#include "usb-device.h"

#define TOF_USBFS_MEMORY_PATH "/sys/module/usbcore/parameters/usbfs_memory_mb"

struct TofUsbDevice {
    TofUsbInfo *info;
    char *name; /* for messages */

    /* A context of its own, so that no device's events wait for another's. */
    libusb_context *context;
    libusb_device_handle *handle;

    guint32 claimed, detached; /* a bit for each interface */
    gboolean gone;
};

/* Turns one of libusb's error codes into an error, and returns FALSE. `action` follows "cannot". */
gboolean tof_usb_device_fail(TofUsbDevice *device, int code, const char *action, GError **error);

/* Only an isochronous transfer has packets. */
struct libusb_transfer *tof_usb_transfer_new(guint n_packets);
