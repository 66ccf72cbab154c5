/* The kits' parsers, against literal bytes and seeded damage. */
#include <string.h>

#include "bridges/kits/evalkit-protocol.h"
#include "bridges/kits/tofcam-datagrams.h"
#include "bridges/kits/tofcam-protocol.h"
#include "support.h"

#define BYTES(...) (const guint8[]){__VA_ARGS__}, sizeof((const guint8[]){__VA_ARGS__})
#define SERIAL_END 0xBE, 0xBA, 0xFE, 0xCA
#define SERIAL_ACKNOWLEDGE 0xFA, 0, 1, 0, 0, 0, 0, SERIAL_END
#define ETHERNET_ACKNOWLEDGE 0xFF, 0xFF, 0xAA, 0x55, 0, 0, 0, 1, 0, 0xFF, 0xFF, 0x55, 0xAA

/* Grayscale of 2x1 pixels at -1.5 degrees, with one more byte of header than usual. */
#define IMAGE                                                                                      \
    1, 0, 3, 0, 2, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0x01, 0x2C, 0, 0, 0, 0, 0xFF, 0x6A, 0, 26, 9, 0,  \
        8, 1, 8

/* Of a measurement of four bytes. */
#define DATAGRAM(number, offset, first, second)                                                    \
    0, number, 0, 0, 0, 4, 0, 2, 0, 0, 0, offset, 0, 0, 0, 2, 0, 0, 0, (offset) / 2, first, second

static void test_evalkit_replies(void)
{
    TofEvalkitBody body;
    gboolean prefixed;
    int version;
    guint mhz;

    g_assert_true(tof_evalkit_parse_version(BYTES(0xD0, 0x52), &prefixed, &version));
    g_assert_true(!prefixed && version == 21200);
    g_assert_true(tof_evalkit_parse_version(BYTES(2, 0, 0, 0, 0xD0, 0x52), &prefixed, &version));
    g_assert_true(prefixed && version == 21200);
    g_assert_false(tof_evalkit_parse_version(BYTES(0xFF, 0xFF), &prefixed, &version));
    g_assert_false(tof_evalkit_parse_version(BYTES(ETHERNET_ACKNOWLEDGE), &prefixed, &version));
    g_assert_false(tof_evalkit_parse_version(NULL, 0, &prefixed, &version));

    g_assert_false(tof_evalkit_find_body(BYTES(3, 0, 0, 0, 1, 2), TRUE, &body));
    g_assert_true(tof_evalkit_is_refusal(&(TofEvalkitBody){BYTES(0xFF, 0xFF)}));
    g_assert_true(tof_evalkit_parse_clock(&(TofEvalkitBody){BYTES(0x20, 0x4E, 0, 0)}, &mhz));
    g_assert_cmpuint(mhz, ==, 80);
    g_assert_false(tof_evalkit_parse_clock(&(TofEvalkitBody){BYTES(0, 0, 0, 0)}, &mhz));
}

static void test_forbidden_commands(void)
{
    static const guint never[] = {30, 31, 32, 33, 34, 35, 40, 41, 111, 200, 256 + 7, G_MAXUINT16};
    guint8 bytes[TOF_TOFCAM_MAX_COMMAND_BYTES];

    for (gsize i = 0; i < G_N_ELEMENTS(never); i++) {
        g_assert_cmpuint(tof_tofcam_encode(&(TofTofcamCommand){never[i]}, TRUE, bytes), ==, 0);
        g_assert_cmpuint(tof_tofcam_encode(&(TofTofcamCommand){never[i]}, FALSE, bytes), ==, 0);
    }
    g_assert_cmpuint(tof_tofcam_encode(&(TofTofcamCommand){7}, TRUE, bytes), ==, 39);
    g_assert_cmpuint(tof_tofcam_encode(&(TofTofcamCommand){7}, FALSE, bytes), ==, 46);
}

static void test_answers(void)
{
    const TofTofcamCommand ask = {TOF_TOFCAM_GET_FIRMWARE};
    guint16 values[TOF_TOFCAM_MAX_VALUES];
    GError *error = NULL;

    g_assert_true(tof_tofcam_parse_answer(&ask, BYTES(2, 0, 3, 1, 2), values, NULL));
    g_assert_true(values[0] == 3 && values[1] == 258);
    tof_tofcam_parse_answer(&ask, BYTES(1, 0, 17), values, &error);
    tof_assert_error(&error, TOF_ERROR_NACK, "\"get_firmware\" with error 17");
    tof_tofcam_parse_answer(&ask, BYTES(254), values, &error);
    tof_assert_error(&error, TOF_ERROR_DEVICE, "calibrating");
    tof_tofcam_parse_answer(&ask, BYTES(2, 0, 3, 1), values, &error);
    tof_assert_error(&error, TOF_ERROR_DEVICE, "makes no sense");
}

static void test_serial_packets(void)
{
    static const guint8 stream[] = {7, 0xFA, 1, 0x19, 0x60, 9, 0, SERIAL_ACKNOWLEDGE};
    TofTofcamPacket packet;

    for (gsize size = 2; size < sizeof stream; size++) {
        g_assert_cmpint(tof_tofcam_scan_serial(stream, size, &packet), ==, TOF_TOFCAM_INCOMPLETE);
        g_assert_cmpuint(packet.used, ==, 1);
        g_assert_false(tof_tofcam_has_serial_end(stream, size, 0));
        g_assert_true(tof_tofcam_has_serial_end(stream, sizeof stream, size));
    }
    g_assert_cmpint(tof_tofcam_scan_serial(stream, sizeof stream, &packet), ==, TOF_TOFCAM_ANSWER);
    g_assert_true(packet.body == stream + 13 && packet.size == 1 && packet.used == sizeof stream);

    tof_tofcam_scan_serial(BYTES(0xFA, 1, 0xFF, 0xFF, 0xFF, 0xFF), &packet);
    g_assert_cmpuint(packet.used, ==, 6);
}

static void test_ethernet_packets(void)
{
    static const guint8 stream[] = {ETHERNET_ACKNOWLEDGE};
    TofTofcamPacket packet;

    for (gsize size = 0; size <= sizeof stream; size++)
        g_assert_cmpint(tof_tofcam_scan_ethernet(stream, size, &packet), ==,
                        size < sizeof stream ? TOF_TOFCAM_INCOMPLETE : TOF_TOFCAM_ANSWER);
    g_assert_true(packet.body == stream + 8 && packet.size == 1 && packet.used == sizeof stream);
    g_assert_cmpint(
        tof_tofcam_scan_ethernet(BYTES(0xFF, 0xFF, 0xAA, 0x55, 0xFF, 0xFF, 0xFF, 0xFF), &packet),
        ==, TOF_TOFCAM_MALFORMED);
}

static void test_images(void)
{
    guint8 bytes[] = {IMAGE};
    TofTofcamPacket packet;
    TofTofcamImage image;

    g_assert_false(tof_tofcam_parse_image(bytes, sizeof bytes - 1, &image));
    g_assert_true(tof_tofcam_parse_image(bytes, sizeof bytes, &image));
    g_assert_true(image.width == 2 && image.height == 1 && image.time_us == 300);
    g_assert_cmpfloat(image.celsius, ==, -1.5);
    g_assert_cmpmem(image.pixels, image.pixel_bytes, "\0\x08\x01\x08", 4);

    memset(bytes + 3, 0xFF, 4);
    g_assert_cmpint(tof_tofcam_scan_image(bytes, sizeof bytes, &packet), ==, TOF_TOFCAM_MALFORMED);
}

static void test_datagrams(void)
{
    static const struct {
        guint8 bytes[22];
        TofTofcamProgress progress;
    } steps[] = {
        {{DATAGRAM(1, 0, 'x', 'x')}, TOF_TOFCAM_ADDED},
        {{DATAGRAM(2, 2, 'c', 'd')}, TOF_TOFCAM_ADDED},
        {{DATAGRAM(1, 2, 'x', 'x')}, TOF_TOFCAM_IGNORED}, /* late */
        {{DATAGRAM(2, 2, 'x', 'x')}, TOF_TOFCAM_IGNORED}, /* a repeat */
        {{DATAGRAM(2, 1, 'x', 'x')}, TOF_TOFCAM_IGNORED}, /* an overlap */
        {{DATAGRAM(3, 3, 'x', 'x')}, TOF_TOFCAM_IGNORED}, /* beyond the end */
        {{0, 3, 0xFF, 0xFF, 0xFF, 0xFF, 0, 2}, TOF_TOFCAM_IGNORED},
        {{DATAGRAM(2, 0, 'a', 'b')}, TOF_TOFCAM_FINISHED},
        {{DATAGRAM(2, 0, 'x', 'x')}, TOF_TOFCAM_IGNORED},
    };
    g_auto(TofTofcamAssembly) assembly = {0};

    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++)
        g_assert_cmpint(tof_tofcam_assemble(&assembly, steps[i].bytes, sizeof steps[i].bytes), ==,
                        steps[i].progress);
    g_assert_cmpmem(assembly.bytes, assembly.size, "abcd", 4);
}

static void parse_every_way(const guint8 *bytes, gsize size, TofTofcamAssembly *assembly)
{
    TofTofcamFound (*const scans[])(const guint8 *, gsize, TofTofcamPacket *) = {
        tof_tofcam_scan_serial, tof_tofcam_scan_ethernet, tof_tofcam_scan_image};
    guint16 values[TOF_TOFCAM_MAX_VALUES];
    TofTofcamImage image;
    gboolean prefixed;
    int version;

    for (gsize i = 0; i < G_N_ELEMENTS(scans); i++) {
        TofTofcamPacket packet;

        scans[i](bytes, size, &packet);
        g_assert_cmpuint(packet.used, <=, size);
        g_assert_true(!packet.body || packet.body + packet.size <= bytes + packet.used);
    }
    if (tof_tofcam_parse_image(bytes, size, &image))
        g_assert_true(image.pixels >= bytes + TOF_TOFCAM_HEADER_BYTES);
    tof_tofcam_assemble(assembly, bytes, size);
    g_assert_cmpuint(assembly->size, <=, TOF_TOFCAM_MAX_IMAGE_BYTES);
    tof_tofcam_parse_answer(&(TofTofcamCommand){TOF_TOFCAM_GET_TIMES}, bytes, size, values, NULL);
    tof_evalkit_parse_version(bytes, size, &prefixed, &version);
}

static void test_damage_stays_within_the_bytes(void)
{
    const TofEvalkitBody seeds[] = {{BYTES(SERIAL_ACKNOWLEDGE)},
                                    {BYTES(0xFA, 1, 30, 0, 0, 0, IMAGE, SERIAL_END)},
                                    {BYTES(ETHERNET_ACKNOWLEDGE)},
                                    {BYTES(IMAGE)},
                                    {BYTES(DATAGRAM(1, 2, 3, 4))}};
    g_autoptr(GRand) rand = g_rand_new_with_seed(660);
    g_auto(TofTofcamAssembly) assembly = {0};

    for (guint i = 0; i < 20000; i++) {
        const TofEvalkitBody *seed = &seeds[i % G_N_ELEMENTS(seeds)];
        const gint32 whole = (gint32)seed->size;
        const gint32 size = g_rand_boolean(rand) ? whole : g_rand_int_range(rand, 1, whole);
        g_autofree guint8 *bytes = g_memdup2(seed->bytes, size);

        for (gint32 n = g_rand_int_range(rand, 0, 4); n > 0; n--)
            bytes[g_rand_int_range(rand, 0, size)] = g_rand_int(rand);
        parse_every_way(bytes, size, &assembly);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/kits/evalkit-replies", test_evalkit_replies);
    g_test_add_func("/kits/forbidden-commands", test_forbidden_commands);
    g_test_add_func("/kits/answers", test_answers);
    g_test_add_func("/kits/serial-packets", test_serial_packets);
    g_test_add_func("/kits/ethernet-packets", test_ethernet_packets);
    g_test_add_func("/kits/images", test_images);
    g_test_add_func("/kits/datagrams", test_datagrams);
    g_test_add_func("/kits/damage-stays-within-the-bytes", test_damage_stays_within_the_bytes);
    return g_test_run();
}
