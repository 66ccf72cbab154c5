/* Cuts and damages a recording, and reads it back both directly and through a recovered copy. */
#include <string.h>
#include <unistd.h>

#include "byte-fields.h"
#include "depth-images/depth-images.h"
#include "facts.h"
#include "recording-format.h"
#include "recording-reader.h"
#include "recording-writer.h"
#include "recovery.h"
#include "ros-messages.h"
#include "support.h"

#define WIDTH 16
#define HEIGHT 12
#define N_CHUNKS 8
#define FRAMES_PER_CHUNK 3
#define N_FRAMES (N_CHUNKS * FRAMES_PER_CHUNK)
#define N_TRIALS 400

/* The bridge lost two frames before this one. */
#define FRAME_AFTER_GAP 10
#define GAP 2

/* Each frame from this one on follows a marker that holds its number. */
#define FIRST_MARKED 12

#define MAGIC_SIZE 8
#define PREFIX_SIZE 9
#define CHUNK_FIELDS_SIZE 44
#define OPCODE_CHUNK 6
#define OPCODE_METADATA 12

/* Sets of chunks have a bit for each. */
#define ALL_CHUNKS ((1u << N_CHUNKS) - 1)

typedef struct {
    char *path, *copy;
    guint8 *bytes;
    gsize size;
    gsize start[N_CHUNKS], end[N_CHUNKS]; /* of each Chunk record */
    gsize tail;                           /* where what is written on finishing starts */
    guint16 samples[N_FRAMES][WIDTH * HEIGHT];
    GRand *random;
    GPtrArray *warnings; /* of the last recovery */
} Fixture;

static const atomic_bool never = FALSE;

/* The linker sends the program's calls here. */
static _Atomic gsize n_bytes_read;

ssize_t __real_pread64(int fd, void *buffer, size_t size, off_t position);
ssize_t __wrap_pread64(int fd, void *buffer, size_t size, off_t position);

ssize_t __wrap_pread64(int fd, void *buffer, size_t size, off_t position)
{
    n_bytes_read += size;
    return __real_pread64(fd, buffer, size, position);
}

static guint sequence_of(guint n)
{
    return n < FRAME_AFTER_GAP ? n : n + GAP;
}

static gsize pick(Fixture *fixture, gsize start, gsize end)
{
    return g_rand_int_range(fixture->random, start, end);
}

static void add_frame(Fixture *fixture, TofRecordingWriter *writer, TofPool *pool, guint n)
{
    const TofDepthImage image = {TOF_DEPTH_MILLIMETRES,
                                 G_BYTE_ORDER == G_BIG_ENDIAN,
                                 WIDTH,
                                 HEIGHT,
                                 2 * WIDTH,
                                 (const guint8 *)fixture->samples[n]};
    g_autofree char *number = g_strdup_printf("%u", n);
    g_autofree TofEvent *marker = tof_event_new(TOF_EVENT_MARKER, n, number);

    for (guint i = 0; i < WIDTH * HEIGHT; i++)
        fixture->samples[n][i] = pick(fixture, 0, 65536);

    g_autoptr(TofRawFrame) frame = tof_depth_image_to_frame(&image, pool);

    frame->sequence = sequence_of(n);
    frame->wall_ns = frame->monotonic_ns = n;
    frame->lens = (TofLens){WIDTH, HEIGHT, 10 + n, 10, 8, 6};
    frame->settings = tof_depth_encoding_describe(image.encoding);
    frame->host = tof_settings_new();
    g_assert_true(n < FIRST_MARKED || tof_recording_writer_add_event(writer, marker, NULL));
    g_assert_true(tof_recording_writer_add(writer, frame, NULL));
}

static void find_records(Fixture *fixture)
{
    TofCursor rest = {fixture->bytes + MAGIC_SIZE, fixture->size - MAGIC_SIZE};

    for (guint chunk = 0; fixture->tail == 0;) {
        gsize start = fixture->size - rest.left;
        guint8 opcode = tof_take_u8(&rest);

        g_assert_nonnull(tof_take_bytes(&rest, tof_take_u64(&rest)));
        if (opcode == OPCODE_CHUNK && chunk < N_CHUNKS) {
            fixture->start[chunk] = start;
            fixture->end[chunk++] = fixture->size - rest.left;
        } else if (opcode == OPCODE_METADATA && chunk == N_CHUNKS) {
            fixture->tail = start;
        }
    }
}

static void set_up(Fixture *fixture, gconstpointer unused)
{
    fixture->path = tof_test_scratch("damaged.mcap");
    fixture->copy = tof_test_scratch("copy.mcap");
    fixture->random = g_rand_new_with_seed(5);
    fixture->warnings = g_ptr_array_new_with_free_func(g_free);

    g_autoptr(TofPool) pool = tof_pool_new();
    g_autoptr(GPtrArray) identity = tof_facts_new();
    g_autoptr(TofRecordingWriter) writer = tof_recording_writer_new(
        tof_output_new(fixture->path, TOF_OUTPUT_GROWING, TRUE, NULL),
        &(TofRecordingOrigin){&tof_depth_images_driver, "test", identity}, FALSE, NULL);

    for (guint n = 0; n < N_FRAMES; n++) {
        add_frame(fixture, writer, pool, n);
        g_assert_true((n + 1) % FRAMES_PER_CHUNK != 0 || tof_recording_writer_flush(writer, NULL));
    }
    g_assert_true(tof_recording_writer_finish(writer, &(TofDrops){.bridge = GAP}, NULL));
    g_assert_true(
        g_file_get_contents(fixture->path, (char **)&fixture->bytes, &fixture->size, NULL));
    find_records(fixture);
}

static void tear_down(Fixture *fixture, gconstpointer unused)
{
    g_ptr_array_unref(fixture->warnings);
    g_rand_free(fixture->random);
    g_free(fixture->bytes);
    g_free(fixture->copy);
    g_free(fixture->path);
}

static void put_file(const Fixture *fixture, gconstpointer bytes, gsize size)
{
    g_autoptr(TofOutput) output = tof_output_new(fixture->path, TOF_OUTPUT_GROWING, TRUE, NULL);

    g_assert_true(tof_output_write(output, bytes, size, NULL));
}

/* Returns the chunks whose frames came back. Every frame that does is exact, and none is alone. */
static guint read_frames(const Fixture *fixture, const char *path, gboolean keeps_numbers)
{
    g_autoptr(TofRecordingReader) reader = tof_recording_reader_open(path, NULL);
    guint chunks = 0, count = 0;

    for (guint64 i = 0; reader && i < tof_recording_reader_get_info(reader)->n_frames; i++) {
        g_autoptr(TofRawFrame) frame = tof_recording_reader_read(reader, i, NULL);

        if (!frame)
            continue;

        gint64 n = frame->monotonic_ns;

        g_assert_true(!keeps_numbers || (guint64)n == i);
        g_assert_cmpuint(frame->sequence, ==, sequence_of(n));
        g_assert_cmpfloat(frame->lens.fx, ==, 10 + n);
        g_assert_cmpmem(frame->planes[0].samples, tof_plane_count_bytes(&frame->planes[0]),
                        fixture->samples[n], sizeof fixture->samples[n]);
        chunks |= 1u << n / FRAMES_PER_CHUNK;
        count++;
    }
    g_assert_cmpuint(count, ==, FRAMES_PER_CHUNK * __builtin_popcount(chunks));
    return chunks;
}

/* Each marker of the copy leads to the frame that it named. Returns how many there are. */
static guint64 check_markers(const Fixture *fixture)
{
    g_autoptr(TofMcapReader) mcap = tof_mcap_reader_open(fixture->copy, NULL);
    g_autoptr(TofRecordingReader) reader = tof_recording_reader_new(mcap, NULL);
    const TofMcapChannel *markers = tof_mcap_reader_find_channel(mcap, "/tofscope/marker");
    TofMcapChunk chunk;
    guint place;

    g_assert_true(tof_mcap_reader_get_contents(mcap)->finished);
    for (guint64 i = 0; markers && i < markers->n_messages; i++) {
        g_assert_true(tof_mcap_reader_read_message(mcap, markers, i, &chunk, &place, NULL));

        const TofMcapMessage *marker = &chunk.messages[place];
        gint64 named =
            g_ascii_strtoll(tof_ros_string_decode(marker->data, marker->size, NULL), NULL, 10);
        g_autoptr(TofRawFrame) frame = tof_recording_reader_read(reader, marker->sequence, NULL);

        g_assert_cmpint(frame->monotonic_ns, ==, named);
    }
    return markers ? markers->n_messages : 0;
}

/* Asserts that the file gives the wanted chunks at least, and its copy the same. Returns those. */
static guint check_recovery(Fixture *fixture, guint wanted, gboolean keeps_numbers,
                            TofRecoveryReport *report)
{
    const guint chunks = read_frames(fixture, fixture->path, keeps_numbers);

    g_assert_cmphex(chunks & wanted, ==, wanted);
    g_ptr_array_set_size(fixture->warnings, 0);
    g_assert_true(tof_recover(&(TofRecoveryRequest){fixture->path, fixture->copy, TRUE, &never},
                              report, fixture->warnings, NULL));
    g_assert_cmphex(read_frames(fixture, fixture->copy, FALSE), ==, chunks);
    g_assert_true(report->has_frame_count);
    g_assert_cmpuint(report->frames, ==, FRAMES_PER_CHUNK * __builtin_popcount(chunks));
    check_markers(fixture);
    return chunks;
}

static void check_cut(Fixture *fixture, gsize size)
{
    guint whole = 0;
    TofRecoveryReport report;

    for (guint i = 0; i < N_CHUNKS; i++)
        whole |= (guint)(fixture->end[i] <= size) << i;
    put_file(fixture, fixture->bytes, size);
    g_assert_cmphex(check_recovery(fixture, whole, TRUE, &report), ==, whole);
    g_assert_cmpuint(tof_drops_count_unrecorded(&report.drops), ==,
                     report.frames > FRAME_AFTER_GAP ? GAP : 0);
    g_assert_true(size > fixture->tail || report.drops.bridge == 0);
    g_assert_true(size < fixture->size || report.drops.unknown == 0);

    /* A cut is not damage. */
    g_assert_cmpuint(fixture->warnings->len, ==, whole == 0);
    g_assert_true(whole != 0 || strstr(fixture->warnings->pdata[0], "holds no whole frame"));
}

static void test_cuts(Fixture *fixture, gconstpointer unused)
{
    for (guint i = 0; i < N_TRIALS; i++)
        check_cut(fixture, pick(fixture, MAGIC_SIZE, fixture->size));
    for (gsize i = 0; i < PREFIX_SIZE + CHUNK_FIELDS_SIZE; i++) {
        check_cut(fixture, MAGIC_SIZE + i);
        check_cut(fixture, fixture->start[1] + i);
        check_cut(fixture, fixture->end[1] - 1 + i);
    }
    check_cut(fixture, fixture->size);
}

static guint find_untouched(const Fixture *fixture, gsize start, gsize end)
{
    guint chunks = 0;

    for (guint i = 0; i < N_CHUNKS; i++)
        chunks |= (guint)(end <= fixture->start[i] || start >= fixture->end[i]) << i;
    return chunks;
}

static guint check_flip(Fixture *fixture, gsize size, gsize position, guint8 bits)
{
    TofRecoveryReport report;

    fixture->bytes[position] ^= bits;
    put_file(fixture, fixture->bytes, size);
    fixture->bytes[position] ^= bits;

    guint chunks =
        check_recovery(fixture, find_untouched(fixture, position, position + 1), TRUE, &report);

    g_assert_true(chunks == ALL_CHUNKS || fixture->warnings->len == 1);
    if (position < fixture->tail)
        g_assert_cmpuint(report.frames + tof_drops_count_unrecorded(&report.drops), ==,
                         N_FRAMES + GAP);
    return chunks;
}

/* No checksum guards what comes before the first chunk, and without it there is no recording. */
static void check_flips(Fixture *fixture, gsize size)
{
    guint n_losses = 0;

    for (guint i = 0; i < N_TRIALS; i++)
        n_losses += check_flip(fixture, size, pick(fixture, fixture->start[0], size),
                               pick(fixture, 1, 256)) != ALL_CHUNKS;
    g_assert_cmpuint(n_losses, >, N_TRIALS / 3);

    /* Every bit of the prefixes of a chunk and of its first Message Index costs nothing. */
    for (guint bit = 0; bit < 8 * PREFIX_SIZE; bit++) {
        g_assert_cmphex(check_flip(fixture, size, fixture->start[2] + bit / 8, 1 << bit % 8), ==,
                        ALL_CHUNKS);
        check_flip(fixture, size, fixture->end[2] + bit / 8, 1 << bit % 8);
    }
    for (gsize i = PREFIX_SIZE; i < PREFIX_SIZE + CHUNK_FIELDS_SIZE; i++)
        check_flip(fixture, size, fixture->start[2] + i, pick(fixture, 1, 256));
}

static void test_flips_when_finished(Fixture *fixture, gconstpointer unused)
{
    check_flips(fixture, fixture->size);
}

static void test_flips_when_unfinished(Fixture *fixture, gconstpointer unused)
{
    check_flips(fixture, fixture->tail);
}

/* Zeros or noise over the end of one record and the start of the next, as a bad sector leaves. */
static void test_bursts(Fixture *fixture, gconstpointer unused)
{
    for (guint i = 0; i < N_TRIALS; i++) {
        g_autofree guint8 *bytes = g_memdup2(fixture->bytes, fixture->size);
        guint chunk = pick(fixture, 1, N_CHUNKS);
        gsize edge = i % 3 ? fixture->start[chunk] : fixture->end[chunk];
        gsize start = edge - pick(fixture, 0, 60), end = edge + pick(fixture, 1, i % 5 ? 60 : 600);
        gsize size = i % 4 ? fixture->tail : fixture->size;
        TofRecoveryReport report;

        end = MIN(end, fixture->tail);
        for (gsize at = start; at < end; at++)
            bytes[at] = i % 2 ? pick(fixture, 0, 256) : 0;
        put_file(fixture, bytes, size);
        if (check_recovery(fixture, find_untouched(fixture, start, end), FALSE, &report) !=
            ALL_CHUNKS)
            g_assert_cmpuint(fixture->warnings->len, >, 0);
    }
}

/* The markers' channel is declared between the damage and the next chunk. */
static void test_a_channel_after_damage_is_found(Fixture *fixture, gconstpointer unused)
{
    const guint chunk = FIRST_MARKED / FRAMES_PER_CHUNK - 1;
    TofRecoveryReport report;

    memset(fixture->bytes + fixture->start[chunk], 0,
           fixture->end[chunk] + 20 - fixture->start[chunk]);
    put_file(fixture, fixture->bytes, fixture->tail);
    check_recovery(fixture, ALL_CHUNKS & ~(1u << chunk), FALSE, &report);
    g_assert_cmpuint(check_markers(fixture), ==, N_FRAMES - FIRST_MARKED);
    g_assert_cmpuint(report.drops.unknown, ==, FRAMES_PER_CHUNK + GAP);
}

static void test_a_chunk_past_the_limit(Fixture *fixture, gconstpointer unused)
{
    const gsize plain_size = PREFIX_SIZE + 16, stored_size = PREFIX_SIZE + CHUNK_FIELDS_SIZE - 8;
    guint8 *chunk = fixture->bytes + fixture->start[5];
    TofRecoveryReport report;

    /* A terabyte more, in all three places that tell its size. */
    chunk[1 + 5] = chunk[plain_size + 5] = chunk[stored_size + 5] = 1;
    for (int finished = 0; finished < 2; finished++) {
        put_file(fixture, fixture->bytes, finished ? fixture->size : fixture->tail);
        check_recovery(fixture, ALL_CHUNKS & ~(1u << 5), TRUE, &report);
        g_assert_cmpuint(fixture->warnings->len, ==, 1);
        g_assert_nonnull(strstr(fixture->warnings->pdata[0], "the limit is 256 MiB"));
    }
}

/* Nothing but prefixes that promise a record of half the file, and do not keep the promise. */
static void test_the_search_is_linear(Fixture *fixture, gconstpointer unused)
{
    const gsize junk_size = 1 << 19;
    g_autoptr(GByteArray) file = g_byte_array_new();

    tof_put_bytes(file, fixture->bytes, fixture->start[1]);
    tof_put_u8(file, 0);
    while (file->len < junk_size) {
        tof_put_u8(file, OPCODE_CHUNK);
        tof_put_u64(file, junk_size / 2);
    }
    tof_put_bytes(file, fixture->bytes + fixture->start[1], fixture->tail - fixture->start[1]);
    put_file(fixture, file->data, file->len);
    n_bytes_read = 0;
    g_assert_cmphex(read_frames(fixture, fixture->path, TRUE), ==, ALL_CHUNKS);
    g_assert_cmpuint(n_bytes_read, <, 4 * junk_size);
}

static void test_seeking_reads_no_frames_between(Fixture *fixture, gconstpointer unused)
{
    gsize outside_chunks = fixture->size;

    for (guint i = 0; i < N_CHUNKS; i++)
        outside_chunks -= fixture->end[i] - fixture->start[i];
    n_bytes_read = 0;

    g_autoptr(TofRecordingReader) reader = tof_recording_reader_open(fixture->path, NULL);

    /* The sizes of a few fields are read twice; that is far less than any chunk. */
    g_assert_cmpuint(n_bytes_read, <, outside_chunks + 200);
    for (guint chunk = N_CHUNKS - 1; chunk < N_CHUNKS; chunk -= 3) {
        n_bytes_read = 0;
        tof_raw_frame_unref(tof_recording_reader_read(reader, chunk * FRAMES_PER_CHUNK + 1, NULL));
        g_assert_cmpuint(n_bytes_read, ==, fixture->end[chunk] - fixture->start[chunk]);
    }
}

static void assert_same_message(TofMcapReader *a, const TofMcapMessage *first, TofMcapReader *b,
                                const TofMcapMessage *second)
{
    const TofMcapChannel *from = tof_mcap_reader_get_channel(a, first->channel_id);
    const TofMcapChannel *to = tof_mcap_reader_get_channel(b, second->channel_id);

    g_assert_cmpstr(from->topic, ==, to->topic);
    g_assert_cmpstrv(from->metadata, to->metadata);
    g_assert_true(g_bytes_equal(tof_mcap_reader_get_schema(a, from->schema_id)->definition,
                                tof_mcap_reader_get_schema(b, to->schema_id)->definition));
    g_assert_true(first->sequence == second->sequence && first->log_ns == second->log_ns &&
                  first->publish_ns == second->publish_ns);
    g_assert_cmpmem(first->data, first->size, second->data, second->size);
}

static void check_sample(Fixture *fixture, const char *name, guint n_messages)
{
    g_autofree char *path = tof_test_sample(name);
    TofRecoveryReport report;

    if (!path)
        return;
    g_assert_true(tof_recover(&(TofRecoveryRequest){path, fixture->copy, TRUE, &never}, &report,
                              fixture->warnings, NULL));
    g_assert_cmpuint(report.messages, ==, n_messages);
    g_assert_cmpuint(fixture->warnings->len, ==, 0);

    g_autoptr(TofMcapReader) original = tof_mcap_reader_open(path, NULL);
    g_autoptr(TofMcapReader) copy = tof_mcap_reader_open(fixture->copy, NULL);
    TofMcapChunk from, to;

    for (guint number = 0; tof_mcap_reader_read_chunk(original, number, &from, NULL); number++) {
        g_assert_true(tof_mcap_reader_read_chunk(copy, number, &to, NULL));
        g_assert_cmpuint(from.n_messages, ==, to.n_messages);
        for (guint i = 0; i < from.n_messages; i++, n_messages--)
            assert_same_message(original, &from.messages[i], copy, &to.messages[i]);
    }
    g_assert_cmpuint(n_messages, ==, 0);
}

static void test_samples_keep_every_message(Fixture *fixture, gconstpointer unused)
{
    check_sample(fixture, "mcap-recordings/ouster_ros1.mcap", 273);
    check_sample(fixture, "mcap-recordings/ros2_all_types.mcap", 188);
    check_sample(fixture, "mcap-recordings/ros2_talker.mcap", 20);
}

static void add_test(const char *name, void (*test)(Fixture *, gconstpointer))
{
    g_autofree char *path = g_strconcat("/recovery/", name, NULL);

    g_test_add(path, Fixture, NULL, set_up, test, tear_down);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add_test("cuts", test_cuts);
    add_test("flips-when-finished", test_flips_when_finished);
    add_test("flips-when-unfinished", test_flips_when_unfinished);
    add_test("bursts", test_bursts);
    add_test("a-channel-after-damage-is-found", test_a_channel_after_damage_is_found);
    add_test("a-chunk-past-the-limit", test_a_chunk_past_the_limit);
    add_test("the-search-is-linear", test_the_search_is_linear);
    add_test("seeking-reads-no-frames-between", test_seeking_reads_no_frames_between);
    add_test("samples-keep-every-message", test_samples_keep_every_message);
    return g_test_run();
}
