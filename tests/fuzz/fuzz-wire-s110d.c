/* The S110D's frame, embedded line and lens block. The first byte chooses the layout. */
#include "fuzz.h"
#include "s110d/s110d-embedded.h"
#include "s110d/s110d-frame.h"
#include "s110d/s110d-lens.h"

void tof_fuzz(TofCursor input)
{
    const guint flags = tof_take_u8(&input);
    const TofS110dLayout layout = {(flags & 3) % TOF_S110D_N_MODES, flags >> 2 & 1, flags >> 3 & 7};
    g_autofree guint8 *line =
        tof_fuzz_tile(input, tof_s110d_line_bytes(layout.mode, layout.packed));
    g_autofree guint8 *block = tof_fuzz_tile(input, TOF_S110D_LENS_BLOCK_BYTES);
    const TofS110dEmbedded embedded = tof_s110d_embedded_read(&layout, line);
    GError *error = NULL;
    TofLens lens;

    tof_settings_unref(tof_s110d_embedded_get_settings(&embedded, NULL));
    g_assert_cmpuint(tof_s110d_embedded_get_temperatures(&embedded).count, <=,
                     TOF_MAX_TEMPERATURES);
    g_assert_true(tof_s110d_embedded_settings_equal(&embedded, &embedded));
    tof_fuzz_check(tof_s110d_parse_lens(block, &lens, &error), &error);

    /* A whole frame is slow, and no pixel's value decides anything in it. */
    if (flags >> 6 == 3 && input.left == 7) {
        g_autofree guint8 *bytes =
            tof_fuzz_tile(input, tof_s110d_frame_bytes(layout.mode, layout.packed));
        g_autoptr(TofPool) pool = tof_pool_new();

        tof_raw_frame_unref(tof_s110d_frame_decode(pool, &layout, bytes));
    }
}
