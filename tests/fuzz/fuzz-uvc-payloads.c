/* A stream's sizes and clock, and then its transfers, each behind a byte of its kind and length. */
#include "bridges/usb/uvc-assembler.h"
#include "fuzz.h"

enum {
    PIECE,
    LAST_PIECE,
    SKIP,
    RESTART
};

static guint8 *on_frame(const TofWireFrame *frame, gpointer data)
{
    const TofUvcAssembler *assembler = data;

    g_assert_true(frame->size > 0 && frame->size <= assembler->capacity);
    tof_fuzz_touch(frame->bytes, frame->size);
    return assembler->buffer;
}

void tof_fuzz(TofCursor input)
{
    const gsize capacity = 1 + tof_take_u8(&input), payload_bytes = 1 + tof_take_u8(&input);
    g_autofree guint8 *buffer = g_malloc(capacity);
    TofUvcAssembler assembler = {buffer,   capacity,  payload_bytes, tof_take_u32(&input),
                                 on_frame, &assembler};

    while (input.left > 0 && !input.failed) {
        const guint head = tof_take_u8(&input), kind = head >> 6;

        if (kind == SKIP) {
            tof_uvc_assembler_skip(&assembler);
        } else if (kind == RESTART) {
            tof_uvc_assembler_restart(&assembler);
        } else {
            g_autoptr(GBytes) piece = tof_fuzz_take(&input, head & 63);

            tof_uvc_assembler_feed(&assembler, g_bytes_get_data(piece, NULL),
                                   g_bytes_get_size(piece), kind == LAST_PIECE);
        }
    }
}
