#include <lz4frame.h>
#include <sys/stat.h>
#include <unistd.h>

#include "example.h"
#include "mcap-encoding.h"
#include "support.h"

#define PRIVATE_OPCODE 0x80

/* Every range of bytes that the reader asks the system for, while `reads` is set. */
typedef struct {
    gsize start, end;
} Range;

static GArray *reads;
G_LOCK_DEFINE_STATIC(reads);

ssize_t __real_pread64(int fd, void *buffer, size_t size, off_t position);
ssize_t __wrap_pread64(int fd, void *buffer, size_t size, off_t position);

ssize_t __wrap_pread64(int fd, void *buffer, size_t size, off_t position)
{
    Range range = {position, position + size};

    G_LOCK(reads);
    if (reads)
        g_array_append_val(reads, range);
    G_UNLOCK(reads);
    return __real_pread64(fd, buffer, size, position);
}

static guint count_reads_within(gsize start, gsize end)
{
    guint n = 0;

    for (guint i = 0; i < reads->len; i++) {
        const Range *range = &g_array_index(reads, Range, i);

        n += range->start < end && range->end > start;
    }
    return n;
}

static void test_seeking_reads_one_chunk_once(void)
{
    g_autofree char *path = tof_test_scratch("example.mcap");
    ExampleLayout layout = example_write(path, TOF_MCAP_ZSTD);

    reads = g_array_new(FALSE, FALSE, sizeof(Range));

    g_autoptr(TofMcapReader) reader = example_open(path);

    g_assert_true(example_read_frame(reader, 9, NULL));
    g_assert_true(example_read_frame(reader, 8, NULL));
    for (guint i = 0; i < EXAMPLE_CHUNKS; i++)
        g_assert_cmpuint(count_reads_within(layout.start[i], layout.end[i]), ==, i == 4);
    g_clear_pointer(&reads, g_array_unref);
}

static void test_contents(void)
{
    g_autofree char *path = tof_test_scratch("example.mcap");

    example_write(path, TOF_MCAP_UNCOMPRESSED);

    g_autoptr(TofMcapReader) reader = example_open(path);
    const TofMcapContents *contents = tof_mcap_reader_get_contents(reader);
    GError *error = NULL;
    TofMcapChunk chunk;

    g_assert_true(contents->finished);
    g_assert_cmpstr(contents->library, ==, "example");
    g_assert_cmpuint(contents->n_messages, ==, 24);
    g_assert_cmpstr(tof_mcap_reader_find_metadata(reader, "totals", "dropped"), ==, "3");
    g_assert_null(tof_mcap_reader_find_metadata(reader, "camera", "dropped"));
    g_assert_null(tof_mcap_reader_find_channel(reader, "/absent"));
    g_assert_false(example_read_frame(reader, EXAMPLE_FRAMES, &error));
    tof_assert_error(&error, TOF_ERROR_USAGE, "has no message 12 on /note");
    g_assert_false(tof_mcap_reader_read_chunk(reader, EXAMPLE_CHUNKS, &chunk, &error));
    tof_assert_error(&error, TOF_ERROR_USAGE, "has no chunk 6");

    g_assert_no_errno(truncate(path, 100));
    g_assert_false(example_read_frame(reader, 0, &error));
    tof_assert_error(&error, TOF_ERROR_FILE, "shrunk");
}

static GByteArray *begin_file(void)
{
    GByteArray *file = g_byte_array_new();

    tof_put_bytes(file, TOF_MCAP_MAGIC, TOF_MCAP_MAGIC_SIZE);

    guint start = tof_mcap_begin_record(file, TOF_MCAP_OP_CHANNEL);

    tof_put_u16(file, 7);
    tof_put_u16(file, 0);
    tof_mcap_put_string(file, "not \xff UTF-8");
    tof_mcap_put_string(file, "text");
    tof_mcap_put_pairs(file, NULL);
    tof_mcap_end_record(file, start);
    return file;
}

static void put_message(GByteArray *bytes, guint16 channel_id, const char *text)
{
    static const guint8 sequence_and_times[20];
    guint start = tof_mcap_begin_record(bytes, TOF_MCAP_OP_MESSAGE);

    tof_put_u16(bytes, channel_id);
    tof_put_bytes(bytes, sequence_and_times, sizeof sequence_and_times);
    tof_put_bytes(bytes, text, strlen(text));
    tof_mcap_end_record(bytes, start);
}

/* With no checksum. */
static void put_chunk(GByteArray *file, const char *compression, guint64 plain_size,
                      gconstpointer stored, gsize size)
{
    guint start = tof_mcap_begin_record(file, TOF_MCAP_OP_CHUNK);

    tof_put_u64(file, 0);
    tof_put_u64(file, 0);
    tof_put_u64(file, plain_size);
    tof_put_u32(file, 0);
    tof_mcap_put_string(file, compression);
    tof_put_u64(file, size);
    tof_put_bytes(file, stored, size);
    tof_mcap_end_record(file, start);
}

static void put_lz4_chunk(GByteArray *file, const char *text, int size_error, gsize bytes_cut)
{
    g_autoptr(GByteArray) plain = g_byte_array_new();

    tof_mcap_put_prefix(plain, PRIVATE_OPCODE, 0);
    put_message(plain, 99, "on a channel that was never defined");
    put_message(plain, 7, text);

    gsize room = LZ4F_compressFrameBound(plain->len, NULL);
    g_autofree guint8 *stored = g_malloc(room);
    gsize size = LZ4F_compressFrame(stored, room, plain->data, plain->len, NULL);

    put_chunk(file, "lz4", plain->len + size_error, stored, size - bytes_cut);
}

static void assert_messages(TofMcapReader *reader, const char *const *texts)
{
    const TofMcapChannel *channel = tof_mcap_reader_get_channel(reader, 7);
    TofMcapChunk chunk;
    guint n, place;

    for (n = 0; texts[n]; n++) {
        g_assert_true(tof_mcap_reader_read_message(reader, channel, n, &chunk, &place, NULL));
        g_assert_cmpmem(chunk.messages[place].data, chunk.messages[place].size, texts[n],
                        strlen(texts[n]));
    }
    g_assert_cmpuint(tof_mcap_reader_get_contents(reader)->n_messages, ==, n);
}

static void test_lz4_bare_messages_and_unknown_records(void)
{
    g_autofree char *path = tof_test_scratch("mixed.mcap");
    g_autofree char *large = g_strnfill(700000, 'x');
    g_autoptr(GByteArray) file = begin_file();

    put_message(file, 7, "first");
    put_lz4_chunk(file, large, 0, 0);
    put_chunk(file, "zstd", 0, NULL, 0);
    tof_mcap_put_prefix(file, PRIVATE_OPCODE, 0);
    put_message(file, 7, large);
    put_message(file, 7, "in the same run");
    put_message(file, 7, large);

    g_autoptr(TofMcapReader) reader = example_open_bytes(path, file->data, file->len);

    assert_messages(reader,
                    (const char *[]){"first", large, large, "in the same run", large, NULL});
    g_assert_cmpuint(tof_mcap_reader_get_contents(reader)->n_chunks, ==, 5);
    g_assert_cmpstr(tof_mcap_reader_get_channel(reader, 7)->topic, ==, "not \uFFFD UTF-8");
}

static void test_unreadable_chunks(void)
{
    static const char *const reasons[] = {
        "the limit is 256 MiB", "compressed with \"bz2\"", "is not whole",
        "does not decompress",  "does not decompress",     "does not decompress",
        "does not decompress",
    };
    g_autofree char *path = tof_test_scratch("unreadable.mcap");
    g_autoptr(GByteArray) file = begin_file();

    put_chunk(file, "zstd", G_MAXUINT64, "junk", 4);
    put_chunk(file, "bz2", 4, "junk", 4);
    put_chunk(file, "", 4, "junk", 4);
    put_chunk(file, "zstd", 4, "junk", 4);
    put_lz4_chunk(file, "longer than claimed", -1, 0);
    put_lz4_chunk(file, "shorter than claimed", 1, 0);
    put_lz4_chunk(file, "with no end mark", 0, 4);
    put_lz4_chunk(file, "sound", 0, 0);

    g_autoptr(TofMcapReader) reader = example_open_bytes(path, file->data, file->len);
    GError *error = NULL;
    TofMcapChunk chunk;

    for (guint i = 0; i < G_N_ELEMENTS(reasons); i++) {
        g_assert_false(tof_mcap_reader_read_chunk(reader, i, &chunk, &error));
        tof_assert_error(&error, TOF_ERROR_FORMAT, reasons[i]);
    }
    assert_messages(reader, (const char *[]){"sound", NULL});
}

static void assert_refused(const char *path, TofError code, const char *words)
{
    GError *error = NULL;

    g_assert_null(tof_mcap_reader_open(path, &error));
    tof_assert_error(&error, (int)code, words);
}

static void test_other_files(void)
{
    g_autofree char *path = tof_test_scratch("a.mcap");

    assert_refused(path, TOF_ERROR_FILE, "a.mcap: No such file");
    assert_refused(g_get_tmp_dir(), TOF_ERROR_FILE, "Is a directory");
    g_assert_no_errno(mkfifo(path, 0600));
    assert_refused(path, TOF_ERROR_FILE, "not a regular file");
    g_assert_no_errno(unlink(path));
    g_assert_true(g_file_set_contents(path, "", -1, NULL));
    assert_refused(path, TOF_ERROR_FORMAT, "a.mcap is empty");
    g_assert_true(g_file_set_contents(path, "\x89MCAP", -1, NULL));
    assert_refused(path, TOF_ERROR_FORMAT, "a.mcap is not an MCAP file");
    g_assert_true(g_file_set_contents(path, "#ROSBAG V2.0\n", -1, NULL));
    assert_refused(path, TOF_ERROR_FORMAT, "a.mcap is not an MCAP file");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/mcap/reader/seeking-reads-one-chunk-once", test_seeking_reads_one_chunk_once);
    g_test_add_func("/mcap/reader/contents", test_contents);
    g_test_add_func("/mcap/reader/lz4-bare-messages-and-unknown-records",
                    test_lz4_bare_messages_and_unknown_records);
    g_test_add_func("/mcap/reader/unreadable-chunks", test_unreadable_chunks);
    g_test_add_func("/mcap/reader/other-files", test_other_files);
    return g_test_run();
}
