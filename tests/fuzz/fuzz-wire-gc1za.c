/* The CDM-GCGC1ZA's bus words. The first byte chooses the bus and the bridge's switches. */
#include "fuzz.h"
#include "gc1za/gc1za-decoder.h"

#define MAX_WORDS 700000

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
        g_autofree guint8 *run = tof_fuzz_tile((TofCursor){(const guint8 *)&word, 2}, 2 * count);

        g_byte_array_append(piece, run, 2 * count);
    }

    const guint times = tof_take_u16(input);
    const gsize size = piece->len - (piece->len > 0 && times >> 15);

    for (guint i = 0; size > 0 && i < times % 512 && *n_words < MAX_WORDS; i++) {
        tof_gc1za_decoder_feed(decoder, piece->data, size);
        *n_words += piece->len / 2;
    }
    if (times >> 14 & 1)
        tof_gc1za_decoder_abandon(decoder);
}

void tof_fuzz(TofCursor input)
{
    const guint flags = tof_take_u8(&input);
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
        g_autofree guint8 *bytes = tof_fuzz_tile(input, size);

        tof_gc1za_decoder_feed(decoder, bytes, size);
    }
    for (gsize n_words = 0; input.left > 0 && !input.failed && n_words < MAX_WORDS;)
        feed_piece(decoder, &input, &n_words);
    tof_gc1za_decoder_flush(decoder);
}
