/* "rewired": the UVC device of fake-uvc.h, on a board that is not wired as the defaults say.
 *
 * Options: swap=A,B exchanges two data lines; invert=MASK inverts some; ir_first=1 exchanges the
 * Panasonic's depth and IR words; and pad=BYTES fills each frame up to its announced size, after
 * making each of the camera's lines of that many bytes as long as the frame's. */
#include "fake-bench.h"
#include "fake-uvc.h"

/* Less than any Bayer picture, and more than any depth picture. */
#define BAYER_BYTES 400000

typedef struct {
    FakeUvc uvc;
    const FakeFunction *plain;
    FakeFunction function;
    GByteArray *bytes;
} Rewired;

static void change_words(const FakeDevice *device, guint16 *words, gsize count)
{
    char *end;
    const guint a = g_ascii_strtoull(fake_option(device, "swap", "0,0"), &end, 10);
    const guint b = g_ascii_strtoull(end + 1, NULL, 10),
                inverted = fake_number(device, "invert", 0);
    const gboolean ir_first = fake_number(device, "ir_first", 0) && 2 * count < BAYER_BYTES;

    for (gsize i = 0; ir_first && i < count; i += 2) {
        const guint16 depth = words[i];

        words[i] = words[i + 1];
        words[i + 1] = depth;
    }
    for (gsize i = 0; i < count; i++) {
        const guint differ = (words[i] >> a ^ words[i] >> b) & 1;

        words[i] ^= (differ << a | differ << b) ^ inverted;
    }
}

static void rewire(Rewired *self, FakeFrame *frame)
{
    const FakeUvc *uvc = &self->uvc;
    const gsize padded = fake_number(&uvc->usb.device, "pad", 0);
    const gsize line = padded ? MIN(padded, frame->size) : frame->size;
    const gsize stride = 2 * uvc->widths[uvc->committed - 1];

    g_byte_array_set_size(self->bytes,
                          padded ? stride * uvc->heights[uvc->committed - 1] : frame->size);
    memset(self->bytes->data, 0x80, self->bytes->len);
    for (gsize i = 0; i < frame->size / line; i++)
        memcpy(self->bytes->data + i * stride, frame->bytes + i * line, line);
    change_words(&uvc->usb.device, (guint16 *)self->bytes->data, self->bytes->len / 2);
    *frame = (FakeFrame){self->bytes->data, self->bytes->len, frame->time_ns};
}

/* Changes the camera's frame in place before the plain device sees it. */
static int on_read(FakeUsb *usb, guint endpoint, guint8 *bytes, gsize size)
{
    Rewired *self = (Rewired *)usb;

    if (self->uvc.streaming && self->uvc.payload_sent == self->uvc.payload->len) {
        const FakeFrame *frame = fake_camera_peek(usb->device.camera);

        if (!frame)
            return -EAGAIN;
        if (frame->bytes != self->bytes->data)
            rewire(self, (FakeFrame *)frame);
    }
    return self->plain->read(usb, endpoint, bytes, size);
}

static void init(FakeDevice *device)
{
    Rewired *self = (Rewired *)device;

    fake_uvc_kind.init(device);
    self->plain = self->uvc.usb.function;
    self->function = *self->plain;
    self->function.read = on_read;
    self->uvc.usb.function = &self->function;
    self->bytes = g_byte_array_new();
}

const FakeKind fake_rewired_kind = {"rewired", sizeof(Rewired), init};
