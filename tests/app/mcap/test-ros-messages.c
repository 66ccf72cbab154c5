#include "mcap-records.h"
#include "ros-messages.h"
#include "ros-point-cloud.h"
#include "support.h"

/* Stamp 1 s + 2 ns, frame "cam", 1 row of 2 pixels, "16UC1", samples 1000 and 0. Foxglove's encoder
 * gives these bytes. */
static const char image_vector[] = "\0\1\0\0"
                                   "\1\0\0\0\2\0\0\0\4\0\0\0cam\0"
                                   "\1\0\0\0\2\0\0\0\6\0\0\0"
                                   "16UC1\0\0\0"
                                   "\4\0\0\0\4\0\0\0\xe8\3\0\0";
#define IMAGE_SIZE 52

static void test_image_vector(void)
{
    g_autoptr(GByteArray) payload = g_byte_array_new();
    TofRosImage image = {{1000000002, "cam"}, 1, 2, "16UC1", FALSE, 4};

    tof_ros_image_encode_head(payload, &image);
    tof_put_u16(payload, 1000);
    tof_put_u16(payload, 0);
    g_assert_cmpmem(payload->data, payload->len, image_vector, IMAGE_SIZE);
    g_assert_cmphex(tof_mcap_crc(0, payload->data, payload->len), ==, 0x135d36c4);

    image = (TofRosImage){.big_endian = TRUE};
    g_assert_true(tof_ros_image_decode(payload->data, payload->len, &image, NULL));
    g_assert_cmpint(image.header.stamp_ns, ==, 1000000002);
    g_assert_cmpstr(image.header.frame_id, ==, "cam");
    g_assert_cmpstr(image.encoding, ==, "16UC1");
    g_assert_true(image.height == 1 && image.width == 2 && image.step == 4 && !image.big_endian);
    g_assert_true(image.data == payload->data + 48);
}

/* One point at (0, 0, 1). Foxglove's encoder gives these bytes. */
static void test_point_cloud_vector(void)
{
    static const char vector[] = "\0\1\0\0"
                                 "\1\0\0\0\2\0\0\0\4\0\0\0cam\0"
                                 "\1\0\0\0\1\0\0\0\3\0\0\0"
                                 "\2\0\0\0x\0\0\0\0\0\0\0\7\0\0\0\1\0\0\0"
                                 "\2\0\0\0y\0\0\0\4\0\0\0\7\0\0\0\1\0\0\0"
                                 "\2\0\0\0z\0\0\0\x08\0\0\0\7\0\0\0\1\0\0\0"
                                 "\0\0\0\0\x0c\0\0\0\x0c\0\0\0\x0c\0\0\0"
                                 "\0\0\0\0\0\0\0\0\0\0\x80\x3f\1";
    const char *const fields[] = {"x", "y", "z"};
    float point[] = {0, 0, 1};
    g_autoptr(GByteArray) payload = g_byte_array_new();

    tof_ros_point_cloud_encode(payload, &(TofRosHeader){1000000002, "cam"},
                               &(TofPointRecords){1, 1, fields, 3, TRUE, (guint8 *)point});
    g_assert_cmpmem(payload->data, payload->len, vector, 121);
    g_assert_cmphex(tof_mcap_crc(0, payload->data, payload->len), ==, 0x0c389df5);
}

static void test_stamp_before_1970(void)
{
    g_autoptr(GByteArray) payload = g_byte_array_new();
    TofRosImage image = {{-1, ""}, .encoding = ""};

    tof_ros_image_encode_head(payload, &image);
    g_assert_cmpmem(payload->data + 4, 8, "\xff\xff\xff\xff\xff\xc9\x9a\x3b", 8);
    g_assert_true(tof_ros_image_decode(payload->data, payload->len, &image, NULL));
    g_assert_cmpint(image.header.stamp_ns, ==, -1);
}

static void test_cut_images(void)
{
    for (gsize size = 0; size < IMAGE_SIZE; size++) {
        g_autofree guint8 *cut = g_memdup2(image_vector, size);
        GError *error = NULL;
        TofRosImage image;

        g_assert_false(tof_ros_image_decode(cut, size, &image, &error));
        tof_assert_error(&error, TOF_ERROR_FORMAT, "not a whole sensor_msgs/msg/Image");
    }
}

static void test_strings(void)
{
    static const guint8 malformed[][11] = {
        "\0\1\0\0\2\0\0\0ab",           /* no terminator */
        "\0\1\0\0\xff\xff\xff\xff\0\0", /* longer than the payload */
        "\0\0\0\0\0\0\0\2a\0",          /* big-endian */
    };
    g_autoptr(GByteArray) payload = g_byte_array_new();
    GError *error = NULL;

    tof_ros_string_encode(payload, "something longer");
    tof_ros_string_encode(payload, "hi");
    g_assert_cmpmem(payload->data, payload->len, "\0\1\0\0\3\0\0\0hi\0", 11);
    g_assert_cmpstr(tof_ros_string_decode(payload->data, payload->len, NULL), ==, "hi");
    g_assert_cmpstr(tof_ros_string_decode((const guint8 *)"\0\1\0\0\0\0\0\0", 8, NULL), ==, "");
    for (guint i = 0; i < G_N_ELEMENTS(malformed); i++) {
        g_assert_null(tof_ros_string_decode(malformed[i], sizeof malformed[i] - 1, &error));
        tof_assert_error(&error, TOF_ERROR_FORMAT, "not a whole std_msgs/msg/String");
    }
}

/* The CRC is that of the bytes that Foxglove's encoder gives for this message. */
static void test_camera_info(void)
{
    g_autoptr(GByteArray) payload = g_byte_array_new();

    tof_ros_camera_info_encode(payload, &(TofRosHeader){1000000002, "cam"},
                               &(TofLens){320, 240, 200, 200, 160, 120, TOF_LENS_PLUMB_BOB});
    g_assert_cmpuint(payload->len, ==, 357);
    g_assert_cmphex(tof_mcap_crc(0, payload->data, payload->len), ==, 0xD5A4FAF2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/ros/image-vector", test_image_vector);
    g_test_add_func("/ros/point-cloud-vector", test_point_cloud_vector);
    g_test_add_func("/ros/stamp-before-1970", test_stamp_before_1970);
    g_test_add_func("/ros/cut-images", test_cut_images);
    g_test_add_func("/ros/strings", test_strings);
    g_test_add_func("/ros/camera-info", test_camera_info);
    return g_test_run();
}
