#include "fake-uvc.h"

#include <string.h>

#define ENDPOINT 0x83
#define HEADER_BYTES 12
#define CLOCK_HZ 48000000
#define FRAME_RATE 30
#define INTERVAL (10000000 / FRAME_RATE) /* in units of 100 ns */

#define APPEND(array, ...)                                                                         \
    g_byte_array_append(array, (const guint8[]){__VA_ARGS__}, sizeof((const guint8[]){__VA_ARGS__}))

static guint count_frame_bytes(const FakeUvc *uvc, guint index)
{
    return 2 * uvc->widths[index - 1] * uvc->heights[index - 1];
}

/* A camera terminal, extension unit 3 and a streaming terminal, in a chain. */
static void describe_control(const FakeUvc *uvc, GByteArray *bytes)
{
    APPEND(bytes, 8, 11, 0, 2, 14, 3, 0, 0);
    APPEND(bytes, 9, 4, 0, 0, 0, 14, 1, 0, 0);
    APPEND(bytes, 13, 0x24, 1, FAKE_U16(uvc->version), FAKE_U16(66), FAKE_U32(CLOCK_HZ), 1, 1);
    APPEND(bytes, 18, 0x24, 2, 1, FAKE_U16(0x201), 0, 0, 0, 0, 0, 0, 0, 0, 3, 0, 0, 0);
    APPEND(bytes, 26, 0x24, 6, 3, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 6, 1, 1, 1,
           0x3F, 0);
    APPEND(bytes, 9, 0x24, 3, 4, FAKE_U16(0x101), 0, 3, 0);
}

static void describe_frames(const FakeUvc *uvc, GByteArray *bytes)
{
    APPEND(bytes, 9, 4, 1, 0, !uvc->is_isochronous, 14, 2, 0, 0);
    APPEND(bytes, 14, 0x24, 1, 1, FAKE_U16(41 + 30 * uvc->n_frames), ENDPOINT, 0, 4, 0, 0, 0, 1, 0);
    APPEND(bytes, 27, 0x24, 4, 1, uvc->n_frames, 'Y', 'U', 'Y', '2', 0, 0, 0x10, 0, 0x80, 0, 0,
           0xAA, 0, 0x38, 0x9B, 0x71, 16, 1, 0, 0, 0, 0);
    for (guint i = 0; i < uvc->n_frames; i++) {
        const guint size = count_frame_bytes(uvc, i + 1), bits = size * 8 * FRAME_RATE;

        APPEND(bytes, 30, 0x24, 5, i + 1, 0, FAKE_U16(uvc->widths[i]), FAKE_U16(uvc->heights[i]),
               FAKE_U32(bits), FAKE_U32(bits), FAKE_U32(size), FAKE_U32(INTERVAL), 1,
               FAKE_U32(INTERVAL));
    }
}

/* Isochronous setting n is n times as wide as the first. */
static guint count_interval_bytes(const FakeUvc *uvc, guint alternate)
{
    return alternate * (uvc->usb.megabits > 480 ? 16384 : 1024);
}

static void describe_endpoints(const FakeUvc *uvc, GByteArray *bytes)
{
    const gboolean is_super = uvc->usb.megabits > 480;

    if (!uvc->is_isochronous) {
        APPEND(bytes, 7, 5, ENDPOINT, 2, FAKE_U16(is_super ? 1024 : 512), 0);
        if (is_super)
            APPEND(bytes, 6, 0x30, 15, 0, 0, 0);
    }
    for (guint n = 1; uvc->is_isochronous && n <= 3; n++) {
        APPEND(bytes, 9, 4, 1, n, 1, 14, 2, 0, 0);
        APPEND(bytes, 7, 5, ENDPOINT, 5, FAKE_U16(1024 | (is_super ? 0 : n - 1) << 11), 1);
        if (is_super)
            APPEND(bytes, 6, 0x30, 15, n - 1, FAKE_U16(count_interval_bytes(uvc, n)));
    }
}

static void set_streaming(FakeUvc *uvc, gboolean streaming)
{
    if (uvc->streaming && !streaming)
        fake_log(&uvc->usb.device, "stop");
    uvc->streaming = streaming;
    uvc->is_sending = FALSE;
    uvc->payload_sent = uvc->payload->len;
    if (uvc->usb.device.camera)
        fake_camera_listen(uvc->usb.device.camera, streaming);
}

static int answer_probe(FakeUvc *uvc, guint8 *data, gsize size)
{
    guint index = uvc->probed + fake_strikes(&uvc->usb.device, "other_frame");
    const guint8 block[48] = {
        [2] = 1,
        index,
        FAKE_U32(INTERVAL),
        [18] = FAKE_U32(count_frame_bytes(uvc, uvc->probed)),
        FAKE_U32(uvc->payload_bytes),
        FAKE_U32(CLOCK_HZ),
    };

    memcpy(data, block, size);
    if (fake_strikes(&uvc->usb.device, "no_frame"))
        data[2] = data[3] = 0;
    return size;
}

/* Probe and commit. */
static int negotiate(FakeUvc *uvc, const FakeSetup *setup, guint8 *data)
{
    const guint size = uvc->version == 0x100 ? 26 : uvc->version == 0x110 ? 34 : 48;

    if (setup->length != size)
        return -EPIPE;
    if (setup->type == 0xA1)
        return answer_probe(uvc, data, size);
    if (setup->request != 1 || data[2] != 1 || data[3] < 1 || data[3] > uvc->n_frames)
        return -EPIPE;
    if (setup->value == 0x200 && fake_strikes(&uvc->usb.device, "slow_commit"))
        uvc->busy_until_us = g_get_monotonic_time() + 1200000;
    if (g_get_monotonic_time() < uvc->busy_until_us)
        return -EAGAIN;
    uvc->probed = data[3];
    if (setup->value == 0x200) {
        uvc->committed = data[3];
        fake_log(&uvc->usb.device, "commit %ux%u", uvc->widths[data[3] - 1],
                 uvc->heights[data[3] - 1]);
        if (uvc->board->committed)
            uvc->board->committed(uvc);
        set_streaming(uvc, !uvc->is_isochronous);
    }
    return size;
}

static int on_control(FakeUsb *usb, const FakeSetup *setup, guint8 *data)
{
    FakeUvc *uvc = (FakeUvc *)usb;

    if ((setup->type & 0x7F) != 0x21)
        return -EPIPE;
    if (setup->index == 1 && (setup->value == 0x100 || setup->value == 0x200))
        return negotiate(uvc, setup, data);
    if (setup->index == 0x300 && uvc->board->extension)
        return uvc->board->extension(uvc, setup, data);
    return -EPIPE;
}

static void on_select(FakeUsb *usb, guint interface, guint alternate)
{
    FakeUvc *uvc = (FakeUvc *)usb;

    if (alternate > 0) {
        fake_log(&usb->device, "setting %u", alternate);
        if (!uvc->committed || count_interval_bytes(uvc, alternate) < uvc->payload_bytes)
            fake_violation(&usb->device, "setting %u does not fit what was committed", alternate);
    }
    if (interface == 1)
        set_streaming(uvc, alternate > 0);
}

static void on_reset(FakeUsb *usb)
{
    set_streaming((FakeUvc *)usb, FALSE);
}

static void on_clear_halt(FakeUsb *usb, guint endpoint)
{
    if (endpoint == ENDPOINT)
        on_reset(usb);
}

static gboolean has_fault(const FakeUvc *uvc, const char *fault)
{
    return g_strcmp0(uvc->fault, fault) == 0;
}

static void begin_frame(FakeUvc *uvc, const FakeFrame *frame)
{
    static const char *const faults[] = {"skip",      "flagged", "short",  "long",
                                         "oversized", "garbled", "unended"};

    uvc->fault = NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        if (fake_strikes(&uvc->usb.device, faults[i]))
            uvc->fault = faults[i];
    }
    uvc->is_sending = !has_fault(uvc, "skip");
    uvc->frame_size = uvc->mangles || has_fault(uvc, "short") ? frame->size / 2 : frame->size;
    uvc->frame_sent = uvc->n_payloads = 0;
    uvc->toggle ^= 1;
    fake_count(&uvc->usb.device, "frames", 1);
}

static void make_payload(FakeUvc *uvc, const FakeFrame *frame)
{
    const gboolean is_second = ++uvc->n_payloads == 2;
    const gsize room =
        uvc->payload_bytes - HEADER_BYTES + (is_second && has_fault(uvc, "oversized") ? 1000 : 0);
    const gsize size = MIN(room, uvc->frame_size - uvc->frame_sent);
    const guint32 stamp = frame->time_ns * (CLOCK_HZ / 1000000) / 1000;
    const guint8 *data = frame->bytes + uvc->frame_sent;
    guint8 flags = 0x8C | uvc->toggle;

    if (!is_second || !has_fault(uvc, "long"))
        uvc->frame_sent += size;
    uvc->is_sending = uvc->frame_sent < uvc->frame_size;
    if (!uvc->is_sending && !has_fault(uvc, "unended"))
        flags |= 0x02;
    if (is_second && has_fault(uvc, "flagged"))
        flags |= 0x40;

    g_byte_array_set_size(uvc->payload, 0);
    APPEND(uvc->payload, is_second && has_fault(uvc, "garbled") ? 1 : HEADER_BYTES, flags,
           FAKE_U32(stamp), FAKE_U32(stamp), 0, 0);
    g_byte_array_append(uvc->payload, data, size);
    uvc->payload_sent = 0;
}

/* A payload that is longer than the URB goes on in the next. */
static int on_read(FakeUsb *usb, guint endpoint, guint8 *bytes, gsize size)
{
    FakeUvc *uvc = (FakeUvc *)usb;
    FakeCamera *camera = usb->device.camera;

    while (uvc->payload_sent == uvc->payload->len) {
        const FakeFrame *frame = uvc->streaming && camera ? fake_camera_peek(camera) : NULL;

        if (!frame)
            return -EAGAIN;
        if (!uvc->is_sending)
            begin_frame(uvc, frame);
        if (uvc->is_sending)
            make_payload(uvc, frame);
        if (!uvc->is_sending)
            fake_camera_release(camera);
    }
    size = MIN(size, uvc->payload->len - uvc->payload_sent);
    memcpy(bytes, uvc->payload->data + uvc->payload_sent, size);
    uvc->payload_sent += size;
    return size;
}

void fake_uvc_init(FakeUvc *uvc, const FakeUvcBoard *board)
{
    static const FakeFunction function = {on_control, NULL,          on_read,
                                          on_select,  on_clear_halt, on_reset};
    const FakeDevice *device = &uvc->usb.device;
    g_auto(GStrv) sides = g_strsplit_set(fake_option(device, "frames", board->frames), "x,", 0);
    g_autoptr(GByteArray) bytes = g_byte_array_new();

    for (char **side = sides; side[0] && side[1]; side += 2) {
        g_assert_cmpuint(uvc->n_frames, <, FAKE_UVC_MAX_FRAMES);
        uvc->widths[uvc->n_frames] = g_ascii_strtoull(side[0], NULL, 10);
        uvc->heights[uvc->n_frames++] = g_ascii_strtoull(side[1], NULL, 10);
    }
    uvc->board = board;
    uvc->probed = 1;
    uvc->version = fake_number(device, "version", 0x110);
    uvc->is_isochronous = fake_number(device, "isochronous", 0) != 0;
    uvc->payload_bytes = fake_number(device, "payload", uvc->is_isochronous ? 32768 : 262144);
    uvc->payload = g_byte_array_new();
    uvc->usb.megabits = fake_number(device, "speed", 5000);

    describe_control(uvc, bytes);
    describe_frames(uvc, bytes);
    describe_endpoints(uvc, bytes);
    fake_usb_init(&uvc->usb, &function,
                  &(FakeUsbModel){board->id, board->product, "uvcvideo", uvc->usb.megabits,
                                  bytes->data, bytes->len});
}

static void init(FakeDevice *device)
{
    static const FakeUvcBoard board = {"04b4:00f9", "FX3", "640x480"};

    fake_uvc_init((FakeUvc *)device, &board);
}

const FakeKind fake_uvc_kind = {"uvc", sizeof(FakeUvc), init};
