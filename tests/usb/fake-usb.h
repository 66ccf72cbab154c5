/* A USB device as libusb sees it through sysfs and usbfs. What the device does is its function.
 *
 * Options: id=VID:PID, serial=TEXT, speed=MBITS, driver=NAME (the kernel's; "none" for none), and
 * patch=AT:BYTE[,AT:BYTE...], which changes bytes of the configuration descriptor.
 *
 * Faults, and the events that they count:
 *   denied                                 plugs; its node then cannot be opened
 *   busy                                   claims of an interface
 *   no_bandwidth                           choices of an alternate setting other than 0
 *   no_memory                              URBs submitted, other than control ones
 *   unplug                                 URBs submitted
 *   control_unplug, _stall, _timeout       control URBs
 *   out_unplug, _stall, _timeout, _error   bulk and interrupt OUT URBs
 *   in_unplug, _stall, _timeout, _error    IN URBs or isochronous packets for which there are bytes
 *   in_overflow
 *   cancel_unplug                          URBs discarded
 *
 * Counters: urbs, bound (interfaces that the kernel's driver has now), detached, claimed (now),
 * peak_bytes (in URBs at once). */
#pragma once

#include <errno.h>

#include "fake.h"

/* The bytes of a number within a descriptor. */
#define FAKE_U16(n) ((n)&0xFF), ((n) >> 8 & 0xFF)
#define FAKE_U32(n) FAKE_U16(n), FAKE_U16((n) >> 16)

typedef struct FakeUsb FakeUsb;

typedef struct {
    guint8 type, request;
    guint16 value, index, length;
} FakeSetup;

/* Any may be NULL. The first three return a count of bytes, or -EPIPE to stall. */
typedef struct {
    /* `data` has setup->length bytes, which a request that reads fills in. -EAGAIN puts it off. */
    int (*control)(FakeUsb *usb, const FakeSetup *setup, guint8 *data);

    int (*write)(FakeUsb *usb, guint endpoint, const guint8 *bytes, gsize size);

    /* One URB's or isochronous packet's bytes, or -EAGAIN to be asked again in a moment. */
    int (*read)(FakeUsb *usb, guint endpoint, guint8 *bytes, gsize size);

    void (*select)(FakeUsb *usb, guint interface, guint alternate);
    void (*clear_halt)(FakeUsb *usb, guint endpoint);

    /* It has lost its power. */
    void (*reset)(FakeUsb *usb);
} FakeFunction;

/* A function puts this first in its own struct. */
struct FakeUsb {
    FakeDevice device;
    const FakeFunction *function;
    guint vendor_id, product_id, megabits;

    /* The rest is the usbfs layer's. */
    const char *product, *driver;
    GByteArray *descriptors;
    guint n_interfaces;
    guint address;
    int bell; /* see fake-usb.c */
    gboolean ringing, present, ticking;
    guint32 bound, halted;
    GPtrArray *connections;
    gint64 isochronous_us;
};

typedef struct {
    const char *id; /* "VID:PID"; this, the driver and the speed are the options' defaults */
    const char *product, *driver;
    guint megabits;

    /* The configuration's descriptors, without the nine bytes of its own. */
    const guint8 *interfaces;
    gsize size;
} FakeUsbModel;

/* For a kind's init(). It copies the descriptors. */
void fake_usb_init(FakeUsb *usb, const FakeFunction *function, const FakeUsbModel *model);
