#include "bridges/usb/usb-device.h"
#include "bridges/usb/uvc-descriptors.h"
#include "support.h"

/* An isochronous UVC 1.0 camera with a compressed and an uncompressed format. */
static const char camera[] =
    /*   0 */
    "\x09\x02\xD1\x00\x02\x01\x00\x80\xFA"
    /*   9 */ "\x09\x04\x00\x00\x01\x0E\x01\x00\x00"
    /*  18 */ "\x0D\x24\x01\x00\x01\x27\x00\x80\x8D\x5B\x00\x01\x01"
    /*  31 */ "\x1A\x24\x06\x03\x0C\x89\xB6\xAC\xB3\xA3\x60\x40\x8B\x9A\xDF\x34\xEE\xF3\x9A\x2E\x01"
    "\x01\x01\x01\x01\x00"
    /*  57 */ "\x07\x05\x82\x03\x10\x00\x06"
    /*  64 */ "\x09\x04\x01\x00\x00\x0E\x02\x00\x00"
    /*  73 */ "\x0B\x24\x06\x01\x01\x00\x01\x00\x00\x00\x00"
    /*  84 */ "\x1E\x24\x07\x01\x00\x00\x05\xD0\x02\x00\x00\x00\x00\x00\x00\x00\x00\x00\x20\x1C\x00"
    "\x15\x16\x05\x00\x01\x15\x16\x05\x00"
    /* 114 */ "\x1B\x24\x04\x02\x01YUY2\x00\x00\x10\x00\x80\x00\x00\xAA\x00\x38\x9B\x71\x10\x01\x00"
    "\x00\x00\x00"
    /* 141 */ "\x1E\x24\x05\x01\x00\x40\x06\xC1\x03\x00\x00\x00\x00\x00\x00\x00\x00\x80\xEC\x2E\x00"
    "\x15\x16\x05\x00\x01\x15\x16\x05\x00"
    /* 171 */ "\x09\x04\x01\x01\x01\x0E\x02\x00\x00"
    /* 180 */ "\x07\x05\x81\x05\x00\x14\x01"
    /* 187 */ "\x09\x04\x01\x02\x01\x0E\x02\x00\x00"
    /* 196 */ "\x07\x05\x81\x05\x00\x04\x01"
    /* 203 */ "\x06\x30\x0F\x01\x00\x80";

#define CAMERA_BYTES (sizeof camera - 1)

static TofUvcLayout *parse(const guint8 *bytes, gsize size, GError **error)
{
    g_autoptr(GArray) interfaces = tof_usb_parse_interfaces(bytes, size, error);

    return interfaces ? tof_uvc_parse(interfaces, error) : NULL;
}

static char *describe(const void *bytes, gsize size)
{
    g_autoptr(GBytes) configuration = g_bytes_new(bytes, size);
    char port[] = "1-2";

    return tof_usb_describe(&(TofUsbInfo){0x04B4, 0xF8, .port = port, .megabits = 480,
                                          .has_video = TRUE, .configuration = configuration});
}

static void test_short_tag(void)
{
    g_autofree guint8 *bytes = g_memdup2(camera, CAMERA_BYTES);

    bytes[120] = '1';
    bytes[121] = '6';
    bytes[122] = ' ';

    g_autoptr(TofUvcLayout) layout = parse(bytes, CAMERA_BYTES, NULL);

    g_assert_cmpstr(g_array_index(layout->frames, TofUvcFrame, 0).format.tag, ==, "Y16");
}

static void test_camera(void)
{
    g_autoptr(TofUvcLayout) layout = parse((const guint8 *)camera, CAMERA_BYTES, NULL);
    const TofUvcFrame *frame = &g_array_index(layout->frames, TofUvcFrame, 0);
    g_autofree char *text = describe(camera, CAMERA_BYTES);

    g_assert_cmpuint(layout->clock_hz, ==, 6000000);
    g_assert_cmpuint(layout->streaming_interface, ==, 1);
    g_assert_cmpuint(layout->pipes->len, ==, 2);
    g_assert_cmpuint(frame->format_index, ==, 2);
    g_assert_cmpuint(frame->interval, ==, 333333);
    g_assert_cmpstr(text, ==,
                    "04b4:00f8 on port 1-2, at 480 Mbit/s\n"
                    "interface 0, setting 0: class 0x0E (video), subclass 1\n"
                    "  endpoint 0x82: interrupt in, 16 bytes\n"
                    "interface 1, setting 0: class 0x0E (video), subclass 2\n"
                    "interface 1, setting 1: class 0x0E (video), subclass 2\n"
                    "  endpoint 0x81: isochronous in, 3072 bytes\n"
                    "interface 1, setting 2: class 0x0E (video), subclass 2\n"
                    "  endpoint 0x81: isochronous in, 32768 bytes\n"
                    "UVC 1.0\n"
                    "  extension unit 3: 1 controls, GUID acb6890c-a3b3-4060-8b9a-df34eef39a2e\n"
                    "  frame YUY2 1600x961: 16 bits, 3075200 bytes, 30 fps\n");
}

static void test_malformed(void)
{
    static const struct {
        gsize at;
        guint8 value;
        gsize size;
        const char *words;
    } cases[] = {
        {31, 0, CAMERA_BYTES, "at byte 31 has an impossible length"},
        {203, 7, CAMERA_BYTES, "at byte 203 has an impossible length"},
        {180, 6, CAMERA_BYTES, "at byte 180 has an impossible length"},
        {0, 9, 10, "at byte 9 has an impossible length"},
        {14, 0xFF, CAMERA_BYTES, "not a USB Video Class device"},
        {20, 2, CAMERA_BYTES, "no UVC version"},
        {31, 20, 51, "extension unit has 20 bytes, but needs 21"},
        {141, 24, 165, "frame has 24 bytes, but needs 25"},
        {116, 6, CAMERA_BYTES, "no uncompressed video"},
        {135, 0, CAMERA_BYTES, "1600x961 at 0 bits"},
        {149, 0xFF, CAMERA_BYTES, "1600x65473 at 16 bits"},
        {0, 9, 171, "no endpoint"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree guint8 *bytes = g_memdup2(camera, cases[i].size);
        GError *error = NULL;

        bytes[cases[i].at] = cases[i].value;
        g_assert_null(parse(bytes, cases[i].size, &error));
        tof_assert_error(&error, TOF_ERROR_DEVICE, cases[i].words);
    }
}

static void check_usable(const TofUvcLayout *layout)
{
    g_assert_cmpuint(layout->frames->len * layout->pipes->len, >, 0);
    for (guint i = 0; i < layout->frames->len; i++) {
        gsize size = g_array_index(layout->frames, TofUvcFrame, i).format.frame_bytes;

        g_assert_true(size > 0 && size <= TOF_UVC_MAX_FRAME_BYTES);
    }
    for (guint i = 0; i < layout->pipes->len; i++)
        g_assert_cmpuint(g_array_index(layout->pipes, TofUvcPipe, i).endpoint.packet_bytes, >, 0);
}

static void test_mutations(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    guint n_accepted = 0;

    for (guint round = 0; round < 10000; round++) {
        gsize size = round % 4 ? CAMERA_BYTES : (gsize)g_rand_int_range(random, 1, CAMERA_BYTES);
        g_autofree guint8 *bytes = g_memdup2(camera, size);
        g_autoptr(GError) error = NULL;

        for (guint i = 0; i <= round % 5; i++)
            bytes[g_rand_int_range(random, 0, size)] = g_rand_int(random) >> (24 + round % 7);

        g_autoptr(TofUvcLayout) layout = parse(bytes, size, &error);
        g_autofree char *text = describe(bytes, size);

        g_assert_true((layout == NULL) == (error != NULL));
        g_assert_true(g_utf8_validate(text, -1, NULL));
        if (layout)
            check_usable(layout);
        n_accepted += layout != NULL;
    }
    g_assert_true(n_accepted > 1000 && n_accepted < 9000);
}

static void test_ids(void)
{
    static const char *const wrong[] = {"",          "3674",       "3674:",      "3674:101",
                                        "3674-0101", "3674:0101:", "3674:01010", "0x36:0101"};
    TofUsbId id;

    g_assert_true(tof_usb_id_parse("03A4:01ff:a:b", &id, NULL));
    g_assert_cmphex(id.vendor_id, ==, 0x03A4);
    g_assert_cmphex(id.product_id, ==, 0x01FF);
    g_assert_cmpstr(id.serial, ==, "a:b");
    for (gsize i = 0; i < G_N_ELEMENTS(wrong); i++) {
        GError *error = NULL;

        g_assert_false(tof_usb_id_parse(wrong[i], &id, &error));
        tof_assert_error(&error, TOF_ERROR_USAGE, "VID:PID");
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/uvc-descriptors/camera", test_camera);
    g_test_add_func("/uvc-descriptors/malformed", test_malformed);
    g_test_add_func("/uvc-descriptors/mutations", test_mutations);
    g_test_add_func("/uvc-descriptors/ids", test_ids);
    g_test_add_func("/uvc-descriptors/short-tag", test_short_tag);
    return g_test_run();
}
