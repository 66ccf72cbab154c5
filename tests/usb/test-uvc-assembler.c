#include "bridges/usb/uvc-assembler.h"
#include "raw-frame.h"

#define CAPACITY 8

typedef struct {
    TofUvcAssembler assembler;
    GString *frames; /* each as its bytes, after "-N " for any that were lost */
    gint64 device_ns;
} Fixture;

static guint8 *on_frame(const TofWireFrame *frame, gpointer user_data)
{
    Fixture *fixture = user_data;

    g_assert_cmpuint(frame->size, >, 0);
    g_assert_cmpuint(frame->size, <=, CAPACITY);
    if (frame->lost)
        g_string_append_printf(fixture->frames, "-%u ", frame->lost);
    g_string_append_len(fixture->frames, (const char *)frame->bytes, frame->size);
    g_string_append_c(fixture->frames, ' ');
    fixture->device_ns = frame->device_ns;
    return fixture->assembler.buffer;
}

static void set_up(Fixture *fixture, gconstpointer unused)
{
    fixture->assembler =
        (TofUvcAssembler){g_malloc(CAPACITY), CAPACITY, 16, 48000000, on_frame, fixture};
    fixture->frames = g_string_new(NULL);
}

static void tear_down(Fixture *fixture, gconstpointer unused)
{
    g_free(fixture->assembler.buffer);
    g_string_free(fixture->frames, TRUE);
}

#define FEED(text, is_last)                                                                        \
    tof_uvc_assembler_feed(&fixture->assembler, (const guint8 *)(text), sizeof(text) - 1, is_last)
#define SEND(text) FEED(text, TRUE)

/* Headers for each toggle: plain, and with the end of the frame. */
#define EVEN "\x02\x80"
#define ODD "\x02\x81"
#define EVEN_END "\x02\x82"
#define ODD_END "\x02\x83"

static void test_ends(Fixture *fixture, gconstpointer unused)
{
    SEND(EVEN "ab");
    SEND(EVEN_END "cd");
    SEND(EVEN);
    SEND("");
    SEND(ODD "ef");
    SEND(EVEN "gh");
    SEND(EVEN_END);
    g_assert_cmpstr(fixture->frames->str, ==, "abcd ef gh ");
    g_assert_cmpint(fixture->device_ns, ==, TOF_NO_TIME);
}

static void test_toggle(Fixture *fixture, gconstpointer unused)
{
    SEND(EVEN_END "a");
    SEND(EVEN_END "b");
    SEND(ODD_END "c");
    SEND(ODD_END "e");
    g_assert_cmpstr(fixture->frames->str, ==, "a b c -1 e ");
}

static void test_damage(Fixture *fixture, gconstpointer unused)
{
    SEND("\x02\xC0"
         "flagged");
    SEND(EVEN_END "x");
    SEND(ODD "too");
    SEND(ODD_END "lengthy");
    g_assert_true(fixture->assembler.overflowed);
    SEND(EVEN "x");
    SEND("\x09\x80");
    SEND(ODD "x");
    SEND("\x02\x8D"
         "stamp");
    SEND(EVEN "x");
    tof_uvc_assembler_skip(&fixture->assembler);
    SEND(ODD_END "12345678");
    SEND(EVEN "x");
    tof_uvc_assembler_restart(&fixture->assembler);
    SEND(EVEN_END "new");
    g_assert_cmpstr(fixture->frames->str, ==, "-5 12345678 -1 new ");
    g_assert_false(fixture->assembler.overflowed);
}

/* A full payload is not followed by a short packet, so the next may share its transfer. */
static void test_pieces(Fixture *fixture, gconstpointer unused)
{
    fixture->assembler.payload_bytes = 6;
    FEED(EVEN "ab", FALSE);
    FEED("cd" EVEN_END, FALSE);
    FEED("ef", FALSE);
    g_assert_cmpstr(fixture->frames->str, ==, "");
    FEED("", TRUE);
    FEED(ODD_END "ghij", FALSE);
    g_assert_cmpstr(fixture->frames->str, ==, "abcdef ghij ");
}

static void test_time(Fixture *fixture, gconstpointer unused)
{
    SEND("\x06\x86\x00\x00\x00\x00x");
    g_assert_cmpint(fixture->device_ns, ==, TOF_NO_TIME);
    SEND("\x06\x87\x00\x6C\xDC\x02x");
    g_assert_cmpint(fixture->device_ns, ==, 1000000000);

    /* 90 s of a 48 MHz clock are 0x1017DF800. */
    SEND("\x06\x86\x00\x00\x00\xF0x");
    SEND("\x06\x87\x00\xF8\x7D\x01x");
    g_assert_cmpint(fixture->device_ns, ==, 90000000000);
}

static void test_any_bytes(Fixture *fixture, gconstpointer unused)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);

    for (guint round = 0; round < 50000; round++) {
        gsize size = g_rand_int_range(random, 0, 24);
        g_autofree guint8 *bytes = g_malloc(size);

        for (gsize i = 0; i < size; i++)
            bytes[i] = g_rand_int_range(random, 0, i == 0 ? 14 : 256);
        tof_uvc_assembler_feed(&fixture->assembler, bytes, size, g_rand_boolean(random));
    }
    g_assert_cmpuint(fixture->frames->len, >, 100);
    tof_uvc_assembler_restart(&fixture->assembler);
    SEND(EVEN_END "whole");
    g_assert_cmpstr(fixture->frames->str + fixture->frames->len - 6, ==, "whole ");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add("/uvc-assembler/ends", Fixture, NULL, set_up, test_ends, tear_down);
    g_test_add("/uvc-assembler/toggle", Fixture, NULL, set_up, test_toggle, tear_down);
    g_test_add("/uvc-assembler/damage", Fixture, NULL, set_up, test_damage, tear_down);
    g_test_add("/uvc-assembler/pieces", Fixture, NULL, set_up, test_pieces, tear_down);
    g_test_add("/uvc-assembler/time", Fixture, NULL, set_up, test_time, tear_down);
    g_test_add("/uvc-assembler/any-bytes", Fixture, NULL, set_up, test_any_bytes, tear_down);
    return g_test_run();
}
