/* "cp2112". Options: version=1, which has no repeated start; and abandoned=1, with which its last
 * user left a transfer under way and a reply unread.
 *
 * Faults, which count transfers: stuck, which stays busy until a cancel; and failed, which ends
 * with the detail `failure` (default 1). not_ready counts status requests, and answers "busy". */
#include "fake-bench.h"

typedef struct {
    FakeHid hid;
    guint8 configuration[14];
    guint state, detail;
    GByteArray *to_read;
} Cp2112;

static int on_control(FakeUsb *usb, const FakeSetup *setup, guint8 *data)
{
    Cp2112 *self = (Cp2112 *)usb;
    const gboolean gets = setup->type == 0xA1 && setup->request == 1 && setup->index == 0;
    const gboolean sets = setup->type == 0x21 && setup->request == 9 && setup->index == 0;

    if (gets && setup->value == 0x305 && setup->length == 3) {
        memcpy(data, (guint8[]){0x05, 0x0C, fake_number(&usb->device, "version", 2)}, 3);
    } else if (gets && setup->value == 0x306 && setup->length == 14) {
        memcpy(data, self->configuration, 14);
    } else if (sets && setup->value == 0x306 && setup->length == 14 && data[0] == 6) {
        memcpy(self->configuration, data, 14);
        fake_hid_log(&self->hid, "feature", data, 14);
    } else {
        fake_violation(&usb->device, "request 0x%02X for report 0x%04X", setup->request,
                       setup->value);
        return -EPIPE;
    }
    return setup->length;
}

/* Without a limit on its retries it would call a silent address for ever. */
static void transfer(Cp2112 *self, guint address, const guint8 *write, gsize n_write, gsize n_read)
{
    FakeDevice *device = &self->hid.usb.device;

    if (self->state == 1 || (address & 1) || self->configuration[6] || n_read > 512)
        fake_violation(device, "a transfer was malformed or untimely");
    g_byte_array_set_size(self->to_read, n_read);
    self->detail = 0;
    if (fake_strikes(device, "stuck")) {
        self->state = 1;
    } else if (fake_strikes(device, "failed")) {
        self->state = 3;
        self->detail = fake_number(device, "failure", 1);
    } else if (fake_bus_transact(device, address >> 1, write, n_write, self->to_read->data,
                                 n_read)) {
        self->state = 2;
    } else {
        self->state = self->configuration[12] | self->configuration[13] ? 3 : 1;
    }
}

static void give_status(Cp2112 *self)
{
    const guint state =
        self->state && fake_strikes(&self->hid.usb.device, "not_ready") ? 1 : self->state;
    const guint count = self->to_read->len;

    fake_hid_reply(&self->hid, (guint8[]){0x16, state, self->detail, 0, 0, count >> 8, count}, 7);
    if (state != 1)
        self->state = 0;
}

static void give_data(Cp2112 *self, guint wanted)
{
    const guint count = MIN(MIN(wanted, 61), self->to_read->len);
    guint8 reply[64] = {0x13, 2, count};

    memcpy(reply + 3, self->to_read->data, count);
    g_byte_array_remove_range(self->to_read, 0, count);
    fake_hid_reply(&self->hid, reply, sizeof reply);
}

static void take(FakeHid *hid, const guint8 *report, gsize size)
{
    Cp2112 *self = (Cp2112 *)hid;
    const gboolean can_restart = fake_number(&hid->usb.device, "version", 2) > 1;

    if (report[0] == 0x14 && report[2] <= 61 && size >= 3u + report[2])
        transfer(self, report[1], report + 3, report[2], 0);
    else if (report[0] == 0x10 && size >= 4)
        transfer(self, report[1], NULL, 0, report[2] << 8 | report[3]);
    else if (report[0] == 0x11 && can_restart && report[4] <= 16 && size >= 5u + report[4])
        transfer(self, report[1], report + 5, report[4], report[2] << 8 | report[3]);
    else if (report[0] == 0x15 && report[1] == 1)
        give_status(self);
    else if (report[0] == 0x12 && size >= 3)
        give_data(self, report[1] << 8 | report[2]);
    else if (report[0] == 0x17 && report[1] == 1)
        self->state = 0;
    else
        fake_violation(&hid->usb.device, "report 0x%02X was wrong", report[0]);
}

static void reset(FakeUsb *usb)
{
    Cp2112 *self = (Cp2112 *)usb;

    memcpy(self->configuration, (guint8[14]){0x06, 0x00, 0x01, 0x86, 0xA0, 0x02}, 14);
    self->state = 0;
    g_queue_clear(&self->hid.replies);
}

static void init(FakeDevice *device)
{
    static const FakeFunction function = {on_control, fake_hid_write, fake_hid_read,
                                          .reset = reset};
    static const char interfaces[] = "\x09\x04\x00\x00\x02\x03\x00\x00\x00"
                                     "\x09\x21\x01\x01\x00\x01\x22\x00\x01"
                                     "\x07\x05\x81\x03\x40\x00\x01"
                                     "\x07\x05\x01\x03\x40\x00\x01";
    Cp2112 *self = (Cp2112 *)device;

    self->hid.out = 0x01;
    self->hid.in = 0x81;
    self->hid.take = take;
    self->to_read = g_byte_array_sized_new(512);
    fake_usb_init(&self->hid.usb, &function,
                  &(FakeUsbModel){"10c4:ea90", "CP2112", "usbhid", 12, (const guint8 *)interfaces,
                                  sizeof interfaces - 1});
    reset(&self->hid.usb);
    if (fake_number(device, "abandoned", 0)) {
        self->state = 1;
        fake_hid_reply(&self->hid, (guint8[7]){0x16, 2}, 7);
    }
}

const FakeKind fake_cp2112_kind = {"cp2112", sizeof(Cp2112), init};
