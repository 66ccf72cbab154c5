/* The fake devices that a bare camera hangs on. tests/usb/fake.h says how they are driven. */
#pragma once

#include "fake-usb.h"

/* Every adapter reaches its camera through this bus, which also has 256 bytes of memory at 0x50.
 * It logs each transaction that only writes, as "i2c 61: 02 03".
 *
 * Options, for a camera that differs from its twin:
 *   strap=N           the epc660 is at 0x20 + N
 *   stop_first=1      it refuses a repeated start
 *   zero_checksum=1   the S110D ignores a packet with any other
 *   boot_flag=0x2DF2  it has its flag only there
 * The fault "nack" counts transactions. */
gboolean fake_bus_transact(FakeDevice *adapter, guint address, const guint8 *write, gsize n_write,
                           guint8 *read, gsize n_read);

/* A HID adapter, which logs each report that it gets without the zeros at its end. */
typedef struct FakeHid FakeHid;

struct FakeHid {
    FakeUsb usb;
    guint out, in; /* endpoints */
    void (*take)(FakeHid *hid, const guint8 *report, gsize size);
    GQueue replies;
};

int fake_hid_write(FakeUsb *usb, guint endpoint, const guint8 *bytes, gsize size);
int fake_hid_read(FakeUsb *usb, guint endpoint, guint8 *bytes, gsize size);
void fake_hid_reply(FakeHid *hid, const guint8 *report, gsize size);
void fake_hid_log(FakeHid *hid, const char *kind, const guint8 *report, gsize size);

/* A character device in that class of sysfs, whose file has `size` bytes. Returns it opened. */
int fake_node_plug(FakeDevice *device, const char *class, const char *name, gsize size,
                   FakeIoctlFunc handle);
void fake_node_unplug(const char *name);

/* Each says its options and faults in its own file. */
extern const FakeKind fake_mcp2221a_kind, fake_cp2112_kind, fake_i2c_dev_kind, fake_v4l2_kind,
    fake_rewired_kind;
