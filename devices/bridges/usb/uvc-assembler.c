#include "uvc-assembler.h"

#include <string.h>

#include "raw-frame.h"
#include "usb-descriptors.h"

/* A header's second byte. */
enum {
    FRAME_TOGGLE = 1 << 0,
    END_OF_FRAME = 1 << 1,
    HAS_STAMP = 1 << 2,
    HAS_CLOCK = 1 << 3,
    HAS_ERROR = 1 << 6,
};

/* The stamp has 32 bits and wraps round. Firmware made from Cypress's FX3 example claims to send
 * one, but leaves it at 0. */
static gint64 tell_time(TofUvcAssembler *self)
{
    if (!self->has_stamp || !self->clock_hz || self->stamp == self->last_stamp)
        return TOF_NO_TIME;
    self->ticks += (guint32)(self->stamp - self->last_stamp);
    self->last_stamp = self->stamp;

    guint64 ns = self->ticks / self->clock_hz * 1000000000 +
                 self->ticks % self->clock_hz * 1000000000 / self->clock_hz;

    return (gint64)(ns & G_MAXINT64);
}

static void close_frame(TofUvcAssembler *self)
{
    if (self->is_damaged) {
        self->lost++;
    } else {
        const TofWireFrame frame = {self->buffer, self->size, self->lost, tell_time(self)};

        self->buffer = self->deliver(&frame, self->user_data);
        self->lost = 0;
        self->overflowed = FALSE;
    }
    self->is_open = self->is_damaged = self->has_stamp = FALSE;
    self->size = 0;
}

/* Where the toggle is known to work, two frames with the same one had another between them. */
static void open_frame(TofUvcAssembler *self, guint8 toggle)
{
    if (self->has_begun && toggle != self->toggle)
        self->toggles = TRUE;
    else if (self->has_begun && self->toggles)
        self->lost++;
    self->is_open = self->has_begun = TRUE;
    self->toggle = toggle;
}

/* Returns the header's length, or 0 if these bytes start with none. */
static gsize take_header(TofUvcAssembler *self, const guint8 *bytes, gsize size)
{
    if (size < 2 || bytes[0] > size ||
        bytes[0] < 2 + (bytes[1] & HAS_STAMP ? 4 : 0) + (bytes[1] & HAS_CLOCK ? 6 : 0))
        return 0;

    const gboolean breaks_in = self->is_open && (bytes[1] & FRAME_TOGGLE) != self->toggle;

    /* The tail of an oversized bulk payload can pass for a header. One that would cut a whole frame
     * short is believed only if it is as long as the one that began that frame. */
    if (breaks_in && !self->is_damaged && bytes[0] != self->first_header_bytes)
        return 0;
    self->flags = bytes[1];
    if (breaks_in)
        close_frame(self);

    /* Between frames, an isochronous device may send bare headers. */
    if (!self->is_open && size > bytes[0]) {
        open_frame(self, self->flags & FRAME_TOGGLE);
        self->first_header_bytes = bytes[0];
    }
    if (self->is_open && (self->flags & HAS_ERROR))
        self->is_damaged = TRUE;
    if (self->is_open && (self->flags & HAS_STAMP) && !self->has_stamp) {
        self->has_stamp = TRUE;
        self->stamp = tof_usb_load(bytes + 2, 4);
    }
    return bytes[0];
}

static void take_piece(TofUvcAssembler *self, const guint8 *bytes, gsize size)
{
    gsize header = 0;

    if (self->payload_size == 0) {
        header = take_header(self, bytes, size);
        self->is_unreadable = header == 0;
    }
    self->payload_size += size;

    if (self->is_unreadable) {
        self->is_damaged = TRUE;
    } else if (size - header > self->capacity - self->size) {
        self->is_damaged = self->overflowed = TRUE;
    } else if (self->is_open) {
        memcpy(self->buffer + self->size, bytes + header, size - header);
        self->size += size - header;
    }
}

static void end_payload(TofUvcAssembler *self)
{
    if (self->is_open && !self->is_unreadable && (self->flags & END_OF_FRAME))
        close_frame(self);
    self->payload_size = 0;
}

void tof_uvc_assembler_feed(TofUvcAssembler *assembler, const guint8 *bytes, gsize size,
                            gboolean is_last)
{
    while (size > 0) {
        gsize room = assembler->payload_bytes - assembler->payload_size, piece = MIN(size, room);

        take_piece(assembler, bytes, piece);
        if (piece == room)
            end_payload(assembler);
        bytes += piece;
        size -= piece;
    }
    if (is_last && assembler->payload_size > 0)
        end_payload(assembler);
}

/* Between frames, what went missing may have been the start of the next. */
void tof_uvc_assembler_skip(TofUvcAssembler *assembler)
{
    assembler->is_damaged = TRUE;
    assembler->payload_size = 0;
}

void tof_uvc_assembler_restart(TofUvcAssembler *assembler)
{
    tof_uvc_assembler_skip(assembler);
    close_frame(assembler);
    assembler->has_begun = FALSE;
}
