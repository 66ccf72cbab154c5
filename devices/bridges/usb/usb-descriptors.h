/* A USB configuration descriptor (USB 3.2, 9.6), as pure functions of bytes that may be anything.
 */
#pragma once

#include <glib.h>

#define TOF_USB_IN 0x80 /* in an endpoint's address and a request's type */

#define TOF_USB_CLASS_HID 0x03
#define TOF_USB_CLASS_VIDEO 0x0E

typedef enum {
    TOF_USB_CONTROL,
    TOF_USB_ISOCHRONOUS,
    TOF_USB_BULK,
    TOF_USB_INTERRUPT,
} TofUsbTransferType;

typedef struct {
    guint8 address;
    TofUsbTransferType type;
    guint packet_bytes;
    guint interval;       /* as the descriptor codes it */
    guint interval_bytes; /* the most that an isochronous endpoint moves in one interval */
} TofUsbEndpoint;

/* One alternate setting of an interface. */
typedef struct {
    guint8 number, alternate;
    guint8 class, subclass;
    guint n_endpoints;
    TofUsbEndpoint endpoints[30];

    /* The whole descriptors up to the next interface, within the bytes that were parsed. */
    const guint8 *rest;
    gsize rest_size;
} TofUsbInterface;

/* Returns an array of TofUsbInterface. Fails with TOF_ERROR_DEVICE. */
GArray *tof_usb_parse_interfaces(const guint8 *bytes, gsize size, GError **error);

/* Returns the first such endpoint, or NULL. `direction` is TOF_USB_IN or 0. */
const TofUsbEndpoint *tof_usb_find_endpoint(const TofUsbInterface *interface,
                                            TofUsbTransferType type, guint direction);

/* A line for each interface and endpoint. */
void tof_usb_describe_interfaces(const GArray *interfaces, GString *text);

/* A number of up to four bytes, low byte first. */
static inline guint32 tof_usb_load(const guint8 *bytes, gsize size)
{
    guint32 value = 0;

    for (gsize i = 0; i < size; i++)
        value |= (guint32)bytes[i] << 8 * i;
    return value;
}

static inline void tof_usb_store(guint8 *bytes, gsize size, guint32 value)
{
    for (gsize i = 0; i < size; i++, value >>= 8)
        bytes[i] = value & 0xFF;
}
