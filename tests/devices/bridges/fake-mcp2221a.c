/* "mcp2221a". With abandoned=1 its last user left the bus held and a reply unread.
 *
 * Faults: stuck, which counts transfers and leaves the engine in the state `stuck_in` (default
 * 0x12) until a cancel; not_ready, which counts commands and fetches, and turns them down; and
 * stale, which counts fetches, and gives an old count and old bytes while the engine still reads.
 */
#include "fake-bench.h"

typedef struct {
    FakeHid hid;
    guint state;
    GByteArray *written, *to_read;
} Mcp2221a;

static void cancel(Mcp2221a *self)
{
    self->state = 0;
    g_byte_array_set_size(self->written, 0);
    g_byte_array_set_size(self->to_read, 0);
}

static void give_status(Mcp2221a *self, const guint8 *report, guint8 *reply)
{
    if (report[2] == 0x10) {
        reply[2] = self->state ? 0x10 : 0x11;
        cancel(self);
    }
    if (report[3] == 0x20)
        reply[3] = self->state ? 0x21 : 0x20;
    reply[8] = self->state;
    reply[20] = self->state == 0x25 ? 0x40 : 0;
}

static gboolean gets_stuck(Mcp2221a *self)
{
    FakeDevice *device = &self->hid.usb.device;
    gboolean stuck = fake_strikes(device, "stuck");

    if (stuck)
        self->state = fake_number(device, "stuck_in", 0x12);
    return stuck;
}

static void take_piece(Mcp2221a *self, const guint8 *report)
{
    const guint total = report[1] | report[2] << 8;
    GByteArray *written = self->written;

    g_byte_array_append(written, report + 4, MIN(total - written->len, 60));
    self->state = 0x41;
    if (written->len < total || gets_stuck(self))
        return;
    if (report[0] == 0x94) {
        self->state = 0x45;
        return;
    }
    self->state =
        fake_bus_transact(&self->hid.usb.device, report[3] >> 1, written->data, total, NULL, 0)
            ? 0
            : 0x25;
    g_byte_array_set_size(written, 0);
}

static void begin_read(Mcp2221a *self, const guint8 *report)
{
    GByteArray *to_read = self->to_read;

    if (gets_stuck(self))
        return;
    g_byte_array_set_size(to_read, report[1] | report[2] << 8);
    self->state = fake_bus_transact(&self->hid.usb.device, report[3] >> 1, self->written->data,
                                    self->written->len, to_read->data, to_read->len)
                      ? 0x55
                      : 0x25;
    g_byte_array_set_size(self->written, 0);
}

static void fetch(Mcp2221a *self, guint8 *reply)
{
    const guint count = MIN(self->to_read->len, 60);

    reply[2] = self->state;
    if (fake_strikes(&self->hid.usb.device, "stale")) {
        memcpy(reply + 2, (guint8[]){self->state == 0x55 ? 0x50 : self->state, 1, 0xEE}, 3);
        return;
    }
    if (self->state != 0x55 || fake_strikes(&self->hid.usb.device, "not_ready")) {
        reply[1] = 0x41;
        reply[3] = 127;
        return;
    }
    reply[2] = count < self->to_read->len ? 0x54 : 0x55;
    reply[3] = count;
    memcpy(reply + 4, self->to_read->data, count);
    g_byte_array_remove_range(self->to_read, 0, count);
    self->state = self->to_read->len > 0 ? 0x55 : 0;
}

static gboolean is_ready_for(Mcp2221a *self, guint command)
{
    const gboolean writes = command == 0x90 || command == 0x94;

    return (self->state == (command == 0x93 ? 0x45 : 0) || (writes && self->state == 0x41)) &&
           !fake_strikes(&self->hid.usb.device, "not_ready");
}

static void take(FakeHid *hid, const guint8 *report, gsize size)
{
    Mcp2221a *self = (Mcp2221a *)hid;
    const guint command = report[0];
    guint8 reply[64] = {command};

    if (size != 64)
        fake_violation(&hid->usb.device, "a report had %zu bytes", size);
    if (command == 0x10) {
        give_status(self, report, reply);
    } else if (command == 0x40) {
        fetch(self, reply);
    } else if (command != 0x90 && command != 0x91 && command != 0x93 && command != 0x94) {
        fake_violation(&hid->usb.device, "command 0x%02X is not for I2C", command);
    } else if (is_ready_for(self, command)) {
        (command & 1 ? begin_read : take_piece)(self, report);
    } else {
        reply[1] = 1;
        reply[2] = self->state;
    }
    fake_hid_reply(hid, reply, sizeof reply);
}

static void reset(FakeUsb *usb)
{
    cancel((Mcp2221a *)usb);
    g_queue_clear(&((FakeHid *)usb)->replies);
}

/* A serial port comes before the HID interface. */
static void init(FakeDevice *device)
{
    static const FakeFunction function = {
        .write = fake_hid_write, .read = fake_hid_read, .reset = reset};
    static const char interfaces[] = "\x09\x04\x00\x00\x01\x02\x02\x01\x00"
                                     "\x07\x05\x81\x03\x08\x00\x02"
                                     "\x09\x04\x01\x00\x02\x0A\x00\x00\x00"
                                     "\x07\x05\x02\x02\x10\x00\x00"
                                     "\x07\x05\x82\x02\x10\x00\x00"
                                     "\x09\x04\x02\x00\x02\x03\x00\x00\x00"
                                     "\x09\x21\x11\x01\x00\x01\x22\x1C\x00"
                                     "\x07\x05\x83\x03\x40\x00\x01"
                                     "\x07\x05\x03\x03\x40\x00\x01";
    Mcp2221a *self = (Mcp2221a *)device;

    self->hid.out = 0x03;
    self->hid.in = 0x83;
    self->hid.take = take;
    self->written = g_byte_array_new();
    self->to_read = g_byte_array_new();
    fake_usb_init(&self->hid.usb, &function,
                  &(FakeUsbModel){"04d8:00dd", "MCP2221", "usbhid", 12, (const guint8 *)interfaces,
                                  sizeof interfaces - 1});
    if (fake_number(device, "abandoned", 0)) {
        self->state = 0x45;
        fake_hid_reply(&self->hid, (guint8[64]){0x10}, 64);
    }
}

const FakeKind fake_mcp2221a_kind = {"mcp2221a", sizeof(Mcp2221a), init};
