#include "example.h"
#include "support.h"

static void test_empty_file_vector(void)
{
    static const char expected[] = "\x89MCAP0\r\n"
                                   "\x01\x0c\0\0\0\0\0\0\0\4\0\0\0ros2\0\0\0\0"
                                   "\x0f\x04\0\0\0\0\0\0\0\xfe\x24\x9b\x9a"
                                   "\x02\x14\0\0\0\0\0\0\0"
                                   "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\xb0\xc9\xc4\x6f"
                                   "\x89MCAP0\r\n";
    g_autofree char *path = tof_test_scratch("empty.mcap");
    g_autoptr(TofOutput) output = tof_output_new(path, TOF_OUTPUT_GROWING, FALSE, NULL);
    g_autoptr(TofMcapWriter) writer = tof_mcap_writer_new(output, "ros2", "", TOF_MCAP_ZSTD, NULL);
    g_autofree char *bytes = NULL;
    gsize size;

    g_assert_true(tof_mcap_writer_finish(writer, NULL));
    g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
    g_assert_cmpmem(bytes, size, expected, 79);
    g_assert_cmpuint(tof_mcap_writer_get_bytes_written(writer), ==, 79);
}

static guint64 count_messages(const char *path)
{
    g_autoptr(TofMcapReader) reader = example_open(path);

    return tof_mcap_reader_get_contents(reader)->n_messages;
}

static void test_the_caller_closes_chunks(void)
{
    g_autofree char *path = tof_test_scratch("growing.mcap");
    g_autoptr(TofOutput) output = tof_output_new(path, TOF_OUTPUT_GROWING, FALSE, NULL);
    g_autoptr(TofMcapWriter) writer = tof_mcap_writer_new(output, "", "", TOF_MCAP_ZSTD, NULL);
    TofMcapMessage message = {tof_mcap_writer_add_channel(writer, 0, "/early", "text", NULL)};
    GError *error = NULL;

    g_assert_true(tof_mcap_writer_add_message(writer, &message, "abc", 3, NULL));
    message.channel_id = tof_mcap_writer_add_channel(writer, 0, "/late", "text", NULL);
    g_assert_true(tof_mcap_writer_add_message(writer, &message, NULL, 0, NULL));
    g_assert_false(
        tof_mcap_writer_add_message(writer, &message, "", TOF_MCAP_MAX_CHUNK_SIZE, &error));
    tof_assert_error(&error, TOF_ERROR_FILE, "256 MiB");
    g_assert_cmpuint(tof_mcap_writer_get_chunk_size(writer), ==, 2 * (9 + 22) + 3);
    g_assert_cmpuint(count_messages(path), ==, 0);

    g_assert_true(tof_mcap_writer_close_chunk(writer, NULL));
    g_assert_cmpuint(tof_mcap_writer_get_chunk_size(writer), ==, 0);
    g_assert_cmpuint(count_messages(path), ==, 2);
}

static void test_full_disk(void)
{
    g_autoptr(TofOutput) output = tof_output_new("/dev/full", TOF_OUTPUT_GROWING, FALSE, NULL);
    GError *error = NULL;

    g_assert_null(tof_mcap_writer_new(output, "", "", TOF_MCAP_ZSTD, &error));
    tof_assert_error(&error, TOF_ERROR_FILE, "/dev/full: No space left");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/mcap/writer/empty-file-vector", test_empty_file_vector);
    g_test_add_func("/mcap/writer/the-caller-closes-chunks", test_the_caller_closes_chunks);
    g_test_add_func("/mcap/writer/full-disk", test_full_disk);
    return g_test_run();
}
