/* There are sixteen ways to read a 14-bit stream: two alignments of the bytes, two orders of VD and
 * HD, and two polarities of each. All are followed until one yields a whole picture. After that
 * only its twin on the other alignment is kept, and runs only while the leader is not inside a
 * sound picture. So a slipped byte costs the picture that it falls in, and no more. */
#include "gc1za-decoder.h"

#include <string.h>

#define LINE TOF_GC1ZA_LINE_WORDS
#define DEPTH_LINES TOF_GC1ZA_HEIGHT
#define BAYER_LINES (2 * TOF_GC1ZA_HEIGHT)

#define SYNC_BITS 0xC000
#define DATA_BITS 0x3FFF
#define N_READINGS 16

/* Less than a line, so that no reading gets far ahead of another. */
#define BLOCK_WORDS 512
#define STRIDE_WORDS 32

typedef struct {
    guint alignment;    /* 1 if words start at odd bytes */
    guint16 pixel_sync; /* the top bits of a pixel word */
    guint16 vd;
    gboolean allowed; /* by the switches */

    guint16 *words;
    gsize n_lines, n_in_line;
    gboolean broken;      /* the picture under way cannot become whole */
    gboolean saw_opening; /* it came after vertical blanking, so it lacks no lines at its top */
    gsize n_taken;        /* pixel words since the last picture, with those of the one under way */
} Reading;

struct TofGc1zaDecoder {
    TofGc1zaBus bus;
    gboolean ir_first, whole_frames;
    TofGc1zaPictureFunc func;
    gpointer user_data;

    /* Neighbours differ only in their alignment. The first is the likeliest. */
    Reading readings[N_READINGS];
    Reading *leader; /* NULL until the sync is known */
    guint64 n_bytes;
    guint8 last_byte;

    gboolean saw_bayer, saw_narrow_ir, last_was_depth;
};

static gboolean agrees(const TofSettings *switches, const char *name, guint value)
{
    return tof_settings_get(switches, name, value) == value;
}

TofGc1zaDecoder *tof_gc1za_decoder_new(TofGc1zaBus bus, const TofSettings *switches,
                                       TofGc1zaPictureFunc func, gpointer user_data)
{
    TofGc1zaDecoder *decoder = g_new(TofGc1zaDecoder, 1);

    *decoder = (TofGc1zaDecoder){
        .bus = bus,
        .ir_first = bus != TOF_GC1ZA_BUS_36BIT && !agrees(switches, "ir_first", 0),
        .whole_frames = bus != TOF_GC1ZA_BUS_14BIT || !agrees(switches, "whole_frames", 0),
        .func = func,
        .user_data = user_data,
    };
    for (guint i = 0; i < N_READINGS; i++) {
        guint vd_bit = i & 2 ? 14 : 15, hd_bit = i & 2 ? 15 : 14;
        guint vd_level = !(i & 4), hd_level = !(i & 8);

        decoder->readings[i] = (Reading){
            .alignment = i & 1,
            .pixel_sync = vd_level << vd_bit | hd_level << hd_bit,
            .vd = 1 << vd_bit,
            .allowed = agrees(switches, "vd_bit", vd_bit) &&
                       agrees(switches, "vd_level", vd_level) &&
                       agrees(switches, "hd_level", hd_level),
        };
    }
    return decoder;
}

void tof_gc1za_decoder_free(TofGc1zaDecoder *decoder)
{
    for (guint i = 0; i < N_READINGS; i++)
        g_free(decoder->readings[i].words);
    g_free(decoder);
}

/* Most readings never get as far as needing a buffer. */
static guint16 *get_words(Reading *reading)
{
    if (!reading->words)
        reading->words = g_new(guint16, LINE * BAYER_LINES);
    return reading->words;
}

static void restart(Reading *reading, gboolean saw_opening)
{
    reading->n_lines = reading->n_in_line = 0;
    reading->broken = FALSE;
    reading->saw_opening = saw_opening;
}

/* Half a Bayer picture has as many lines as a depth picture. But IR has 8 bits to Bayer's 12, and
 * the two kinds alternate. The unused data lines count only where they are known to be low, or
 * where an end of the picture was not seen. */
static gboolean is_depth(TofGc1zaDecoder *decoder, const Reading *reading, gboolean saw_both_ends)
{
    guint16 bits[2] = {0};

    for (gsize i = 0; i < (gsize)LINE * DEPTH_LINES; i += 2) {
        bits[0] |= reading->words[i];
        bits[1] |= reading->words[i + 1];
    }

    gboolean narrow = bits[!decoder->ir_first] <= G_MAXUINT8;
    gboolean bayer_is_due = decoder->saw_bayer && decoder->last_was_depth &&
                            reading->n_taken == reading->n_lines * LINE;

    if (!saw_both_ends && (!narrow || bayer_is_due))
        return FALSE;
    decoder->saw_narrow_ir |= narrow;
    return narrow || !decoder->saw_narrow_ir;
}

static gboolean is_whole(TofGc1zaDecoder *decoder, const Reading *reading, gboolean saw_both_ends)
{
    return !reading->broken &&
           (reading->n_lines == BAYER_LINES ||
            (reading->n_lines == DEPTH_LINES && is_depth(decoder, reading, saw_both_ends)));
}

static Reading *get_twin(TofGc1zaDecoder *decoder, const Reading *reading)
{
    return &decoder->readings[(reading - decoder->readings) ^ 1];
}

static void pass_on(TofGc1zaDecoder *decoder, Reading *reading)
{
    gsize n_skipped = reading->n_taken - reading->n_lines * LINE;
    const TofGc1zaPicture picture = {
        .is_bayer = reading->n_lines == BAYER_LINES,
        .ir_first = decoder->ir_first,
        .words = reading->words,
        .n_skipped = n_skipped,
        .follows_damage = n_skipped >= LINE || (decoder->leader && decoder->leader != reading),
    };

    decoder->saw_bayer |= picture.is_bayer;
    decoder->last_was_depth = !picture.is_bayer;
    reading->n_taken = get_twin(decoder, reading)->n_taken = 0;
    decoder->func(&picture, decoder->user_data);
}

static void end_line(Reading *reading)
{
    if (reading->n_in_line == LINE)
        reading->n_lines++;
    else if (reading->n_in_line > 0)
        reading->broken = TRUE;
    reading->n_in_line = 0;
}

/* Blanking as long as a line looks like a picture to a wrong reading, though an empty one. */
static gboolean is_uniform(const Reading *reading)
{
    return memcmp(reading->words, reading->words + 1,
                  (reading->n_lines * LINE - 1) * sizeof(guint16)) == 0;
}

static void end_picture(TofGc1zaDecoder *decoder, Reading *reading, gboolean saw_closing)
{
    end_line(reading);
    if (is_whole(decoder, reading, reading->saw_opening && saw_closing)) {
        gboolean convincing = decoder->leader || !is_uniform(reading);

        if (convincing || reading == decoder->readings)
            pass_on(decoder, reading);
        if (convincing)
            decoder->leader = reading;
    }
    restart(reading, saw_closing);
}

static void add_pixels(Reading *reading, const guint16 *restrict words, gsize count)
{
    reading->n_taken += count;
    reading->broken |= reading->n_lines == BAYER_LINES || reading->n_in_line + count > LINE;
    if (reading->broken)
        return;

    guint16 *restrict line = get_words(reading) + reading->n_lines * LINE + reading->n_in_line;

    for (gsize i = 0; i < count; i++)
        line[i] = words[i] & DATA_BITS;
    reading->n_in_line += count;
}

/* How many words share the first one's sync bits. */
static gsize measure_run(const guint16 *words, gsize count)
{
    gsize length = 0;

    for (; length + STRIDE_WORDS <= count; length += STRIDE_WORDS) {
        guint16 differences = 0;

        for (gsize i = 0; i < STRIDE_WORDS; i++)
            differences |= words[length + i] ^ words[0];
        if (differences & SYNC_BITS)
            break;
    }
    while (length < count && !((words[length] ^ words[0]) & SYNC_BITS))
        length++;
    return length;
}

static void take_run(TofGc1zaDecoder *decoder, Reading *reading, const guint16 *words, gsize length)
{
    guint16 inactive = (words[0] & SYNC_BITS) ^ reading->pixel_sync;

    if (inactive & reading->vd)
        end_picture(decoder, reading, TRUE);
    else if (inactive)
        end_line(reading);
    else
        add_pixels(reading, words, length);
}

static void take_words(TofGc1zaDecoder *decoder, guint alignment, const guint16 *words, gsize count)
{
    for (gsize length; count > 0; words += length, count -= length) {
        Reading *leader = decoder->leader;

        length = measure_run(words, count);
        if (leader)
            take_run(decoder, leader->alignment == alignment ? leader : get_twin(decoder, leader),
                     words, length);
        for (guint i = alignment; i < N_READINGS && !decoder->leader; i += 2) {
            if (decoder->readings[i].allowed)
                take_run(decoder, &decoder->readings[i], words, length);
        }
    }
}

static void load_words(const guint8 *restrict bytes, gsize count, guint16 mask,
                       guint16 *restrict words)
{
    for (gsize i = 0; i < count; i++)
        words[i] = (bytes[2 * i] | bytes[2 * i + 1] << 8) & mask;
}

/* Takes the words of one alignment that end within these bytes. */
static void take_block(TofGc1zaDecoder *decoder, guint alignment, const guint8 *bytes, gsize size)
{
    guint16 words[BLOCK_WORDS + 1];
    gsize straddles = (decoder->n_bytes + alignment) % 2;
    gsize count = (size - straddles) / 2;
    gsize first = straddles && decoder->n_bytes > 0 ? 0 : 1;

    words[0] = decoder->last_byte | bytes[0] << 8;
    load_words(bytes + straddles, count, G_MAXUINT16, words + 1);
    take_words(decoder, alignment, words + first, count + 1 - first);
}

static void feed_stream(TofGc1zaDecoder *decoder, const guint8 *bytes, gsize size)
{
    for (gsize block; size > 0; bytes += block, size -= block) {
        guint alignment = decoder->leader ? decoder->leader->alignment : 0;

        block = MIN(size, BLOCK_WORDS * sizeof(guint16));
        take_block(decoder, alignment, bytes, block);

        Reading *leader = decoder->leader;

        if (leader && leader->n_lines > 0 && !leader->broken)
            restart(get_twin(decoder, leader), FALSE);
        else
            take_block(decoder, !alignment, bytes, block);
        decoder->n_bytes += block;
        decoder->last_byte = bytes[block - 1];
    }
}

static void load_24bit_pixels(const guint8 *restrict bytes, guint16 *restrict words)
{
    for (gsize i = 0; i < (gsize)TOF_GC1ZA_WIDTH * DEPTH_LINES; i++) {
        words[2 * i] = bytes[3 * i] | bytes[3 * i + 1] << 8;
        words[2 * i + 1] = bytes[3 * i + 2];
    }
}

/* The lines of a picture of that size without blanking, or 0. */
static gsize count_lines(TofGc1zaBus bus, gsize size)
{
    const gsize line_bytes = LINE * sizeof(guint16);

    if (size == DEPTH_LINES * (bus == TOF_GC1ZA_BUS_36BIT ? 3 * TOF_GC1ZA_WIDTH : line_bytes))
        return DEPTH_LINES;
    return size == BAYER_LINES * line_bytes ? BAYER_LINES : 0;
}

static void feed_picture(TofGc1zaDecoder *decoder, const guint8 *bytes, gsize size)
{
    gsize n_lines = count_lines(decoder->bus, size);
    Reading *reading = decoder->leader ? decoder->leader : decoder->readings;

    if (decoder->bus == TOF_GC1ZA_BUS_36BIT && n_lines == DEPTH_LINES)
        load_24bit_pixels(bytes, get_words(reading));
    else
        load_words(bytes, n_lines * LINE,
                   decoder->bus == TOF_GC1ZA_BUS_14BIT ? DATA_BITS : G_MAXUINT16,
                   get_words(reading));

    reading->n_lines = n_lines;
    reading->n_taken += n_lines > 0 ? n_lines * LINE : size / sizeof(guint16);
    if (is_whole(decoder, reading, TRUE))
        pass_on(decoder, reading);
    restart(reading, TRUE);
}

static void end_pictures(TofGc1zaDecoder *decoder, gboolean saw_closing)
{
    for (guint i = 0; i < N_READINGS; i++) {
        Reading *reading = &decoder->readings[i], *leader = decoder->leader;

        if (!leader || reading == leader || reading == get_twin(decoder, leader))
            end_picture(decoder, reading, saw_closing);
    }
}

void tof_gc1za_decoder_feed(TofGc1zaDecoder *decoder, const guint8 *bytes, gsize size)
{
    if (!decoder->whole_frames) {
        feed_stream(decoder, bytes, size);
    } else if (decoder->bus != TOF_GC1ZA_BUS_14BIT || count_lines(decoder->bus, size) > 0) {
        feed_picture(decoder, bytes, size);
    } else {
        decoder->n_bytes = 0;
        feed_stream(decoder, bytes, size);
        end_pictures(decoder, TRUE);
    }
}

void tof_gc1za_decoder_flush(TofGc1zaDecoder *decoder)
{
    end_pictures(decoder, FALSE);
}

gsize tof_gc1za_decoder_abandon(TofGc1zaDecoder *decoder)
{
    for (guint i = 0; i < N_READINGS; i++)
        restart(&decoder->readings[i], FALSE);
    decoder->n_bytes = 0;
    decoder->last_was_depth = FALSE;
    return (decoder->leader ? decoder->leader : decoder->readings)->n_taken;
}
