/* The three cameras' wire formats. The first byte chooses the camera, and the next its layout. */
#include <string.h>

#include "epc660/epc660-decoder.h"
#include "fuzz.h"
#include "gc1za/gc1za-decoder.h"
#include "s110d/s110d-embedded.h"
#include "s110d/s110d-frame.h"
#include "s110d/s110d-lens.h"

#define MAX_GC1ZA_WORDS 700000

/* The bytes, over and over. */
static guint8 *tile(TofCursor input, gsize size)
{
    guint8 *bytes = g_malloc0(size);

    for (gsize done = 0; input.left > 0 && done < size; done += input.left)
        memcpy(bytes + done, input.next, MIN(input.left, size - done));
    return bytes;
}

static void decode_epc660(guint flags, TofCursor input)
{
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
    g_autofree guint8 *whole = tile(input, size);
    guint16 *const planes[] = {first, second};

    g_assert_true(tof_epc660_decode(whole, size, &encoding, &layout, planes));
    g_assert_cmpint(tof_epc660_decode(input.next, input.left, &encoding, &layout, planes), ==,
                    input.left == size);
}

static void decode_s110d(guint flags, TofCursor input)
{
    const TofS110dLayout layout = {(flags & 3) % TOF_S110D_N_MODES, flags >> 2 & 1, flags >> 3 & 7};
    g_autofree guint8 *line = tile(input, tof_s110d_line_bytes(layout.mode, layout.packed));
    g_autofree guint8 *block = tile(input, TOF_S110D_LENS_BLOCK_BYTES);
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
        g_autofree guint8 *bytes = tile(input, tof_s110d_frame_bytes(layout.mode, layout.packed));
        g_autoptr(TofPool) pool = tof_pool_new();

        tof_raw_frame_unref(tof_s110d_frame_decode(pool, &layout, bytes));
    }
}

static void on_picture(const TofGc1zaPicture *picture, gpointer unused)
{
    const gsize n_lines = picture->is_bayer ? 2 * TOF_GC1ZA_HEIGHT : TOF_GC1ZA_HEIGHT;

    tof_fuzz_touch(picture->words, n_lines * TOF_GC1ZA_LINE_WORDS * sizeof(guint16));
}

/* A picture is too long for a fuzzer to spell out. So the input is pieces of four 16-bit numbers
 * and a count: two words, each with how often it repeats, and how often those two runs do. */
static void feed_piece(TofGc1zaDecoder *decoder, TofCursor *input, gsize *n_words)
{
    g_autoptr(GByteArray) piece = g_byte_array_new();

    for (int i = 0; i < 2; i++) {
        const guint16 word = tof_take_u16(input);
        const gsize count = tof_take_u16(input) % 2048;
        g_autofree guint8 *run = tile((TofCursor){(const guint8 *)&word, 2}, 2 * count);

        g_byte_array_append(piece, run, 2 * count);
    }

    const guint times = tof_take_u16(input);
    const gsize size = piece->len - (piece->len > 0 && times >> 15);

    for (guint i = 0; size > 0 && i < times % 512 && *n_words < MAX_GC1ZA_WORDS; i++) {
        tof_gc1za_decoder_feed(decoder, piece->data, size);
        *n_words += piece->len / 2;
    }
    if (times >> 14 & 1)
        tof_gc1za_decoder_abandon(decoder);
}

static void decode_gc1za(guint flags, TofCursor input)
{
    static const char *const names[] = {"whole_frames", "ir_first", "vd_level", "hd_level"};
    static const TofGc1zaBus buses[] = {TOF_GC1ZA_BUS_14BIT, TOF_GC1ZA_BUS_14BIT,
                                        TOF_GC1ZA_BUS_16BIT, TOF_GC1ZA_BUS_36BIT};
    g_autoptr(TofSettings) switches = tof_settings_new();

    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        if (flags >> (2 + i) & 1)
            tof_settings_set(switches, names[i], 1);
    }

    const TofGc1zaBus bus = buses[flags & 3];
    g_autoptr(TofGc1zaDecoder) decoder = tof_gc1za_decoder_new(bus, switches, on_picture, NULL);

    /* The wider buses take a picture to a call. */
    if (bus != TOF_GC1ZA_BUS_14BIT) {
        const gsize size = (gsize)TOF_GC1ZA_WIDTH * TOF_GC1ZA_HEIGHT * (tof_take_u8(&input) % 9);
        g_autofree guint8 *bytes = tile(input, size);

        tof_gc1za_decoder_feed(decoder, bytes, size);
    }
    for (gsize n_words = 0; input.left > 0 && !input.failed && n_words < MAX_GC1ZA_WORDS;)
        feed_piece(decoder, &input, &n_words);
    tof_gc1za_decoder_flush(decoder);
}

void tof_fuzz(TofCursor input)
{
    static void (*const decoders[])(guint, TofCursor) = {decode_epc660, decode_s110d, decode_gc1za};
    const guint camera = tof_take_u8(&input), flags = tof_take_u8(&input);

    if (!input.failed)
        decoders[camera % G_N_ELEMENTS(decoders)](flags, input);
}
