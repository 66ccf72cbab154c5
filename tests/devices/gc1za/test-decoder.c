/* The three bus formats, from bytes that are laid out here. */
#include <math.h>
#include <string.h>

#include "gc1za/gc1za-frame.h"
#include "processor.h"

#define LINE_BYTES 1280

/* The top bytes of a pixel word, and of the words between lines and between pictures. */
typedef struct {
    guint8 pixel, line_gap, picture_gap;
} Sync;

static const Sync usual = {0xC0, 0x80, 0x00};

typedef struct {
    TofSettings *switches;
    TofPool *pool;
    TofRawFrame *frame; /* the last pictures of each kind */
    GString *seen;      /* D or B for each picture, after a ! if it follows damage */
    GByteArray *wire;
} Fixture;

static void set_up(Fixture *f, gconstpointer unused)
{
    *f =
        (Fixture){tof_settings_new(), tof_pool_new(), NULL, g_string_new(NULL), g_byte_array_new()};
    f->frame = tof_gc1za_frame_new(f->pool, TRUE);
    f->frame->settings = tof_settings_new();
    f->frame->host = tof_settings_new();
}

static void tear_down(Fixture *f, gconstpointer unused)
{
    tof_settings_unref(f->switches);
    tof_raw_frame_unref(f->frame);
    tof_pool_unref(f->pool);
    g_string_free(f->seen, TRUE);
    g_byte_array_unref(f->wire);
}

static void on_picture(const TofGc1zaPicture *picture, gpointer user_data)
{
    Fixture *f = user_data;

    g_string_append_printf(f->seen, "%s%c", picture->follows_damage ? "!" : "",
                           picture->is_bayer ? 'B' : 'D');
    tof_gc1za_frame_put(f->frame, picture, f->switches);
}

static void repeat(GByteArray *wire, const guint8 *bytes, gsize size, gsize count)
{
    gsize start = wire->len;

    g_byte_array_set_size(wire, start + size * count);
    for (gsize i = 0; i < size * count; i++)
        wire->data[start + i] = bytes[i % size];
}

/* D is depth 0x1234 with IR 0x56, and B is red 0xABC, green 0x789 and blue 0x123. The first word of
 * each picture is one more, to mark its top. Blanking goes before each picture and after each line.
 */
static void add_pictures(GByteArray *wire, const char *kinds, Sync sync, gsize gap)
{
    const guint8 s = sync.pixel;
    const guint8 depth[] = {0x34, 0x12 | s, 0x56, 0x00 | s};
    const guint8 bayer[2][4] = {{0xBC, 0x0A | s, 0x89, 0x07 | s}, {0x89, 0x07 | s, 0x23, 0x01 | s}};

    for (; *kinds; kinds++) {
        repeat(wire, (guint8[]){0, sync.picture_gap}, 2, gap);

        gsize start = wire->len;

        for (int line = 0; line < (*kinds == 'D' ? 240 : 480); line++) {
            repeat(wire, *kinds == 'D' ? depth : bayer[line % 2], 4, 320);
            repeat(wire, (guint8[]){0, sync.line_gap}, 2, gap);
        }
        wire->data[start]++;
    }
}

static const char *decode(Fixture *f, const guint8 *bytes, gsize size, gsize piece)
{
    g_autoptr(TofGc1zaDecoder) decoder =
        tof_gc1za_decoder_new(TOF_GC1ZA_BUS_14BIT, f->switches, on_picture, f);

    g_string_truncate(f->seen, 0);
    for (gsize i = 0; i < size; i += piece)
        tof_gc1za_decoder_feed(decoder, bytes + i, MIN(piece, size - i));
    tof_gc1za_decoder_flush(decoder);
    if (tof_gc1za_decoder_abandon(decoder) > 0)
        g_string_append_c(f->seen, '!');
    return f->seen->str;
}

static const char *decode_all(Fixture *f)
{
    return decode(f, f->wire->data, f->wire->len, 100001);
}

static void assert_planes(const Fixture *f)
{
    const TofPlane *planes = f->frame->planes;

    g_assert_cmphex(planes[0].samples[0], ==, 0x1235);
    g_assert_cmphex(planes[0].samples[320 * 240 - 1], ==, 0x1234);
    g_assert_cmphex(planes[1].samples[320 * 240 - 1], ==, 0x56);
    g_assert_cmphex(planes[2].samples[0], ==, 0xABD);
    g_assert_cmphex(planes[2].samples[1], ==, 0x789);
    g_assert_cmphex(planes[2].samples[640 * 480 - 1], ==, 0x123);
}

static void test_any_blanking_and_any_pieces(Fixture *f, gconstpointer unused)
{
    static const gsize cases[][2] = {{1, 4096}, {7, 1}, {640, 1023}, {2000, G_MAXINT}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_byte_array_set_size(f->wire, 0);
        add_pictures(f->wire, "DB", usual, cases[i][0]);
        g_assert_cmpstr(decode(f, f->wire->data, f->wire->len, cases[i][1]), ==, "DB");
        assert_planes(f);
    }
}

/* Also where the gaps are as long as a line, and whatever HD does between pictures. */
static void test_detects_order_and_polarity(Fixture *f, gconstpointer unused)
{
    for (guint i = 0; i < 16; i++) {
        guint8 pixel = (i & 3) << 6, hd = i & 4 ? 0x80 : 0x40, vd = 0xC0 ^ hd;

        g_byte_array_set_size(f->wire, 0);
        add_pictures(f->wire, "DB", (Sync){pixel, pixel ^ hd, pixel ^ vd ^ (i & 8 ? hd : 0)},
                     i % 3 ? 5 : 640);
        g_assert_cmpstr(decode_all(f), ==, "DB");
        assert_planes(f);
    }
}

static void test_switches_force_the_sync(Fixture *f, gconstpointer unused)
{
    add_pictures(f->wire, "DB", (Sync){0x80, 0x00, 0xC0}, 3);
    tof_settings_set(f->switches, "vd_bit", 14);
    tof_settings_set(f->switches, "vd_level", 0);
    tof_settings_set(f->switches, "hd_level", 1);
    g_assert_cmpstr(decode_all(f), ==, "DB");
    tof_settings_set(f->switches, "vd_bit", 15);
    g_assert_null(strpbrk(decode_all(f), "DB"));
}

/* Half a Bayer picture must not pass for depth, at either end. */
static void test_starts_and_ends_anywhere(Fixture *f, gconstpointer unused)
{
    const gsize line = LINE_BYTES + 8, depth = 8 + 240 * line, bayer = 8 + 480 * line;
    const struct {
        gsize cut_start, cut_end;
        const char *seen;
    } cases[] = {
        {8, 8, "DBDB"},    {1000, 0, "!BDB"},
        {1001, 0, "!BDB"}, {depth + 8 + 240 * line, 240 * line, "!D!"},
        {0, bayer, "DBD"}, {0, bayer + 11, "DB!"},
    };

    add_pictures(f->wire, "DBDB", usual, 4);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        gsize size = f->wire->len - cases[i].cut_start - cases[i].cut_end;

        g_assert_cmpstr(decode(f, f->wire->data + cases[i].cut_start, size, 65536), ==,
                        cases[i].seen);
    }
}

static void splice(GByteArray *wire, gsize at, gsize n_lost, const guint8 *strays, gsize n_strays)
{
    gsize tail = wire->len - at - n_lost;

    g_byte_array_set_size(wire, wire->len + n_strays);
    memmove(wire->data + at + n_strays, wire->data + at + n_lost, tail);
    memcpy(wire->data + at, strays, n_strays);
    g_byte_array_set_size(wire, at + n_strays + tail);
}

static void test_damage_costs_one_picture(Fixture *f, gconstpointer unused)
{
    const gsize line = LINE_BYTES + 8, second = 16 + 720 * line,
                its_bayer = second + 8 + 240 * line;
    const struct {
        gsize at, n_lost, n_strays;
        guint8 strays[2];
        const char *seen;
    } cases[] = {
        {second + 5000, 2, 0, {0}, "DB!BD"},
        {second + 5000, 1, 0, {0}, "DB!BD"},
        {second + 5000, 0, 1, {0xFF}, "DB!BD"},
        {second + 5000, 0, 2, {0xFF, 0xFF}, "DB!BD"},
        {second + 5000, 0, 2, {0x00, 0x00}, "DB!BD"},
        {second + 5000, line, 0, {0}, "DB!BD"},
        {its_bayer + 5000, 240 * line, 0, {0}, "DBD!D"},
        {its_bayer + 4 + 240 * line, 0, 2, {0x00, 0x00}, "DBD!D"},
        {its_bayer + 4, 0, 2, {0xFF, 0xFF}, "DBDBD"},
        {second + 2, 1, 0, {0}, "DB!DBD"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_byte_array_set_size(f->wire, 0);
        add_pictures(f->wire, "DBDBD", usual, 4);
        splice(f->wire, cases[i].at, cases[i].n_lost, cases[i].strays, cases[i].n_strays);
        g_assert_cmpstr(decode_all(f), ==, cases[i].seen);
        assert_planes(f);
    }
}

/* A cut depth picture, a whole one, and a Bayer picture whose unused lines are high. */
static void feed_framed(Fixture *f, TofGc1zaBus bus, const guint8 *pixel, gsize pixel_bytes)
{
    g_autoptr(TofGc1zaDecoder) decoder = tof_gc1za_decoder_new(bus, f->switches, on_picture, f);

    g_string_truncate(f->seen, 0);
    g_byte_array_set_size(f->wire, 0);
    repeat(f->wire, pixel, pixel_bytes, 320 * 240);
    tof_gc1za_decoder_feed(decoder, f->wire->data, f->wire->len - 2);
    tof_gc1za_decoder_feed(decoder, f->wire->data, f->wire->len);
    g_byte_array_set_size(f->wire, 0);
    repeat(f->wire, (guint8[]){0xBC, 0xFA}, 2, 640 * 480);
    tof_gc1za_decoder_feed(decoder, f->wire->data, f->wire->len);

    g_assert_cmpstr(f->seen->str, ==, "!DB");
    g_assert_cmphex(f->frame->planes[1].samples[777], ==, 0x56);
    g_assert_cmphex(f->frame->planes[2].samples[777], ==, 0xABC);
}

static void test_formats_without_blanking(Fixture *f, gconstpointer unused)
{
    const guint16 *depth = f->frame->planes[0].samples;

    feed_framed(f, TOF_GC1ZA_BUS_36BIT, (guint8[]){0x34, 0xD2, 0x56}, 3);
    g_assert_cmphex(depth[777], ==, 0xD234);
    feed_framed(f, TOF_GC1ZA_BUS_16BIT, (guint8[]){0x35, 0xD2, 0x56, 0xFF}, 4);
    g_assert_cmphex(depth[777], ==, 0xD235);

    tof_settings_set(f->switches, "whole_frames", 1);
    tof_settings_set(f->switches, "ir_first", 1);
    feed_framed(f, TOF_GC1ZA_BUS_14BIT, (guint8[]){0x56, 0xC0, 0x36, 0xD2}, 4);
    g_assert_cmphex(depth[777], ==, 0x1236);
}

static void test_flips(Fixture *f, gconstpointer unused)
{
    tof_settings_set(f->switches, "flip_depth", 1);
    tof_settings_set(f->switches, "flip_color", 1);
    add_pictures(f->wire, "DB", usual, 1);
    decode_all(f);
    g_assert_cmphex(f->frame->planes[0].samples[239 * 320], ==, 0x1235);
    g_assert_cmphex(f->frame->planes[2].samples[0], ==, 0xABC);
    g_assert_cmphex(f->frame->planes[2].samples[478 * 640], ==, 0xABD);
}

static void test_codes_and_colour(Fixture *f, gconstpointer unused)
{
    static const struct {
        double output_sel, out_of_depth_range;
        guint16 depth, ir;
        TofPixelStatus status;
    } cases[] = {
        {1, 0, 200, 255, TOF_PIXEL_VALID},         {1, 0, 0, 9, TOF_PIXEL_NO_RETURN},
        {1, 0, 0, 255, TOF_PIXEL_SATURATED},       {1, 0, 0x3FFF, 9, TOF_PIXEL_OUT_OF_RANGE},
        {3, 0, 0xFFFF, 9, TOF_PIXEL_OUT_OF_RANGE}, {1, 1, 0x3FFF, 9, TOF_PIXEL_NO_RETURN},
        {0, 2, 200, 9, TOF_PIXEL_NO_RETURN},       {0, 2, 201, 9, TOF_PIXEL_VALID},
        {1, 0, 1000, 4, TOF_PIXEL_LOW_AMPLITUDE},
    };
    g_autoptr(TofProcessor) processor = tof_processor_new(&tof_gc1za_driver);

    add_pictures(f->wire, "DB", usual, 1);
    decode_all(f);
    tof_settings_set(f->frame->host, "host.min_amplitude", 5);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        tof_settings_set(f->frame->settings, "output_sel", cases[i].output_sel);
        tof_settings_set(f->frame->settings, "out_of_depth_range", cases[i].out_of_depth_range);
        f->frame->planes[0].samples[0] = cases[i].depth;
        f->frame->planes[1].samples[0] = cases[i].ir;

        g_autoptr(TofDepthFrame) frame = tof_processor_run(processor, f->frame);

        g_assert_cmpint(frame->status[0], ==, cases[i].status);
        g_assert_true(cases[i].status ? isnan(frame->depth[0]) : frame->depth[0] == cases[i].depth);
        g_assert_cmpmem(tof_depth_frame_get_color(frame, 9, 9), 3, "\xAB\x78\x12", 3);
    }
}

/* 1.1.1. */
static void test_field_of_view(Fixture *f, gconstpointer unused)
{
    double right[3], bottom[3];

    tof_lens_unproject(&f->frame->lens, 319.5, 119.5, right);
    tof_lens_unproject(&f->frame->lens, 159.5, 239.5, bottom);
    g_assert_cmpfloat_with_epsilon(2 * acos(right[2]) * 180 / G_PI, 54.6, 0.1);
    g_assert_cmpfloat_with_epsilon(2 * acos(bottom[2]) * 180 / G_PI, 41.4, 0.1);
}

/* Whatever came before, the second frame after it is whole. */
static void test_no_bytes_crash_it(Fixture *f, gconstpointer unused)
{
    static const TofGc1zaBus buses[] = {TOF_GC1ZA_BUS_14BIT, TOF_GC1ZA_BUS_16BIT,
                                        TOF_GC1ZA_BUS_36BIT};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    guint8 junk[3000];

    for (int round = 0; round < (g_test_thorough() ? 1000 : 12); round++) {
        g_byte_array_set_size(f->wire, 0);
        add_pictures(f->wire, "DBD", usual, g_rand_int_range(random, 1, 30));
        for (int n = g_rand_int_range(random, 1, 6); n > 0; n--) {
            for (gsize i = 0; i < sizeof junk; i++)
                junk[i] = g_rand_int(random);
            splice(f->wire, g_rand_int_range(random, 0, (gint32)f->wire->len - 9000),
                   g_rand_int_range(random, 0, 9000), junk,
                   g_rand_int_range(random, 0, sizeof junk));
        }
        add_pictures(f->wire, "BDB", usual, 2);

        tof_settings_set(f->switches, "whole_frames", 1);
        g_autoptr(TofGc1zaDecoder) framed =
            tof_gc1za_decoder_new(buses[round % 3], f->switches, on_picture, f);

        for (gsize size = 0; size <= 640 * 480 * 2; size += 76800)
            tof_gc1za_decoder_feed(framed, f->wire->data + round, size);

        tof_settings_set(f->switches, "whole_frames", 0);
        decode(f, f->wire->data, f->wire->len, g_rand_int_range(random, 100, 9000));
        g_assert_true(g_str_has_suffix(f->seen->str, "DB"));
        assert_planes(f);
    }
}

#define ADD(name, test) g_test_add("/gc1za/decoder/" name, Fixture, NULL, set_up, test, tear_down)

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ADD("any-blanking-and-any-pieces", test_any_blanking_and_any_pieces);
    ADD("detects-order-and-polarity", test_detects_order_and_polarity);
    ADD("switches-force-the-sync", test_switches_force_the_sync);
    ADD("starts-and-ends-anywhere", test_starts_and_ends_anywhere);
    ADD("damage-costs-one-picture", test_damage_costs_one_picture);
    ADD("formats-without-blanking", test_formats_without_blanking);
    ADD("flips", test_flips);
    ADD("codes-and-colour", test_codes_and_colour);
    ADD("field-of-view", test_field_of_view);
    ADD("no-bytes-crash-it", test_no_bytes_crash_it);
    return g_test_run();
}
