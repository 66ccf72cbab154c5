/* The epc660's wire format. The first bytes choose its encoding and layout. */
#include "epc660/epc660-decoder.h"
#include "fuzz.h"

void tof_fuzz(TofCursor input)
{
    const guint flags = tof_take_u8(&input);
    const TofEpc660Encoding encoding = {flags & 3, flags >> 2 & 1, tof_take_u16(&input),
                                        flags >> 3 & 1};
    TofEpc660Layout layout = {.paired = flags >> 4 & 1, .top_only = flags >> 5 & 1};

    layout.sends_top_only = layout.top_only && flags >> 6 & 1;
    layout.width = 1 + tof_take_u8(&input) % 40;
    layout.half_lines = (1 + tof_take_u8(&input) % 8) << layout.paired;
    layout.gap = tof_take_u8(&input) % 4 * 2;

    const gsize n_samples = (gsize)layout.width * tof_epc660_count_rows(&layout);
    const gsize size = (gsize)layout.width * tof_epc660_count_lines(&layout) *
                       tof_epc660_bytes_per_pixel(encoding.packing);
    g_autofree guint16 *first = g_new(guint16, n_samples), *second = g_new(guint16, n_samples);
    g_autofree guint8 *whole = tof_fuzz_tile(input, size);
    guint16 *const planes[] = {first, second};

    g_assert_true(tof_epc660_decode(whole, size, &encoding, &layout, planes));
    g_assert_cmpint(tof_epc660_decode(input.next, input.left, &encoding, &layout, planes), ==,
                    input.left == size);
}
