/* Nobody here has seen a U300. This one does what the vendor's library implies, and where that
 * leaves a choice, whatever asks the most of the host. */
#include <string.h>

#include "fake-uvc.h"

#define MODULE 0x70
#define HEADER_BYTES 12

typedef struct {
    FakeUvc uvc;
    guint8 announced[6];
    gboolean has_announced;
    gint64 last_read_us, last_write_us;
    guint32 lanes;
} FakeU300;

static guint32 number_at(const guint8 *bytes, gsize size)
{
    guint32 number = 0;

    memcpy(&number, bytes, size);
    return GUINT32_FROM_LE(number);
}

static void check_pause(FakeU300 *board, gint64 since_us, const char *pause, guint fallback_ms)
{
    FakeDevice *device = &board->uvc.usb.device;

    if (since_us &&
        g_get_monotonic_time() - since_us < 1000 * (gint64)fake_number(device, pause, fallback_ms))
        fake_violation(device, "%s was not kept", pause);
}

static gboolean is_asleep(FakeCamera *camera)
{
    guint8 state[4] = {0};

    fake_camera_transact(camera, MODULE, (const guint8[]){0xA1, 0xB2, 0x3D, 0}, 4, state, 4);
    return state[0] == 3;
}

static int answer_read(FakeU300 *board, guint8 *data, gsize size)
{
    FakeDevice *device = &board->uvc.usb.device;
    const guint32 address = number_at(board->announced, 4);
    const guint count = number_at(board->announced + 4, 2);
    const char *name = fake_option(device, "name", NULL);

    board->last_read_us = g_get_monotonic_time();
    memset(data, 0, size);
    if (count > size || address == 0xF1F1B3A1) {
        fake_violation(device, "a read was asked for that the vendor's library never makes");
        return -EPIPE;
    }
    if (fake_number(device, "mute_asleep", 0) && is_asleep(device->camera))
        return size;
    if (address == 0xF2F0B3A1 && name)
        g_strlcpy((char *)data, name, size);
    else if (!fake_camera_transact(device->camera, MODULE, board->announced, 4, data, count))
        return -EPIPE;
    return size;
}

/* The virtual module has no register 0x7E, so the board stands in for it. */
static int take_write(FakeU300 *board, const guint8 *packet, gsize size)
{
    FakeDevice *device = &board->uvc.usb.device;
    const guint count = number_at(board->announced + 4, 2), command = number_at(packet + 4, 2);
    guint sum = 0xFF;

    check_pause(board, board->last_write_us, "write_interval", 1000);
    board->last_write_us = g_get_monotonic_time();
    fake_count(device, "writes", 1);
    if (command == 0xFFFF || (command >= 0x2D17 && command <= 0x2D23 && command != 0x2D18)) {
        fake_violation(device, "command 0x%04X must never be sent", command);
        return size;
    }
    if (count > size || count != HEADER_BYTES + number_at(packet + 2, 2) ||
        memcmp(board->announced, packet + 6, 4) != 0) {
        fake_violation(device, "a packet differs from its announcement");
        return -EPIPE;
    }
    for (gsize i = HEADER_BYTES; i < size; i++)
        sum += packet[i];
    if (sum != number_at(packet + 10, 2))
        fake_violation(device, "a packet has a wrong checksum, or padding that is not zero");
    if (command == 0x09)
        fake_violation(device, "command 0x09 was sent over USB");
    if (command == 0x06 && number_at(packet + 6, 4) == 0x7E) {
        if (!board->uvc.streaming || board->uvc.committed == 1)
            fake_violation(device, "0x7E was written other than after a start in mode 1 or 2");
        board->lanes = number_at(packet + HEADER_BYTES, 4);
        board->uvc.mangles = board->lanes != 0x30;
        return size;
    }
    if (command == 0x0D && packet[HEADER_BYTES] != 0)
        board->lanes = 0;
    return fake_camera_transact(device->camera, MODULE, packet, count, NULL, 0) ? (int)size
                                                                                : -EPIPE;
}

static int on_extension(FakeUvc *uvc, const FakeSetup *setup, guint8 *data)
{
    static const guint sizes[] = {[1] = 268, [2] = 256, [4] = 64, [5] = 6, [6] = 76};
    FakeU300 *board = (FakeU300 *)uvc;
    FakeDevice *device = &uvc->usb.device;
    const guint selector = setup->value >> 8;
    const gboolean reads = selector == 2 || selector == 4, was_announced = board->has_announced;

    board->has_announced = selector == 5;
    if (selector >= G_N_ELEMENTS(sizes) || setup->length != sizes[selector] ||
        setup->request != (reads ? 0x81 : 0x01) || (selector != 5 && !was_announced)) {
        fake_violation(device, "a malformed request went to selector %u", selector);
        return -EPIPE;
    }

    g_autofree char *hex = fake_hex(data, reads ? 0 : setup->length);

    fake_log(device, "%u: %s", selector, reads ? "read" : hex);
    if (selector != 5)
        return reads ? answer_read(board, data, setup->length)
                     : take_write(board, data, setup->length);
    check_pause(board, board->last_read_us, "read_pause", 100);
    check_pause(board, board->last_write_us, "write_pause", 100);
    memcpy(board->announced, data, sizeof board->announced);
    return setup->length;
}

/* The frame that was committed chooses the module's mode. */
static void on_commit(FakeUvc *uvc)
{
    const guint width = uvc->widths[uvc->committed - 1];
    const guint8 mode = width == 1600 ? 0 : width == 800 ? 1 : 2;
    const guint8 packet[] = {0xA1, 0xB0, 4, 0, 0x09, 0, 0, 0, 0, 0, 0, 0, mode, 0, 0, 0};

    if (mode != 0)
        check_pause((FakeU300 *)uvc, ((FakeU300 *)uvc)->last_write_us, "commit_pause", 0);
    fake_camera_transact(uvc->usb.device.camera, MODULE, packet, sizeof packet, NULL, 0);
    uvc->mangles = mode != 0 && ((FakeU300 *)uvc)->lanes != 0x30;
}

static void init(FakeDevice *device)
{
    static const FakeUvcBoard board = {"3674:0101", "U300", "1600x961,800x961,400x961",
                                       on_extension, on_commit};

    fake_uvc_init((FakeUvc *)device, &board);
}

const FakeKind fake_u300_kind = {"u300", sizeof(FakeU300), init};
