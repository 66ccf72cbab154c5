#include "example.h"
#include "support.h"

#define MAGIC_SIZE 8
#define N_TRIALS 500

typedef struct {
    char *path;
    ExampleLayout layout;
    char *bytes;
    gsize size;
    GRand *random;
} Fixture;

static void set_up(Fixture *fixture, gconstpointer compression)
{
    fixture->path = tof_test_scratch("damaged.mcap");
    fixture->layout = example_write(fixture->path, GPOINTER_TO_INT(compression));
    fixture->random = g_rand_new_with_seed(660);
    g_assert_true(g_file_get_contents(fixture->path, &fixture->bytes, &fixture->size, NULL));
}

static void tear_down(Fixture *fixture, gconstpointer compression)
{
    g_rand_free(fixture->random);
    g_free(fixture->bytes);
    g_free(fixture->path);
}

static gsize pick(Fixture *fixture, gsize start, gsize end)
{
    return g_rand_int_range(fixture->random, start, end);
}

static void check_cut(const Fixture *fixture, gsize size)
{
    g_autoptr(TofMcapReader) reader = example_open_bytes(fixture->path, fixture->bytes, size);
    const TofMcapContents *contents = tof_mcap_reader_get_contents(reader);
    guint n_frames = 0;

    for (guint i = 0; i < EXAMPLE_CHUNKS && fixture->layout.end[i] <= size; i++)
        n_frames += EXAMPLE_FRAMES_PER_CHUNK;
    g_assert_cmpint(contents->finished, ==, size == fixture->size);
    g_assert_cmpuint(contents->n_messages, ==, 2 * n_frames);
    for (guint n = 0; n < n_frames; n++)
        g_assert_true(example_read_frame(reader, n, NULL));
    if (n_frames > 0)
        g_assert_cmpstr(tof_mcap_reader_find_metadata(reader, "camera", "model"), ==, "µ");
}

static void test_cuts(Fixture *fixture, gconstpointer compression)
{
    for (guint i = 0; i < N_TRIALS; i++)
        check_cut(fixture, pick(fixture, MAGIC_SIZE, fixture->size));
    for (guint i = 0; i < EXAMPLE_CHUNKS; i++) {
        check_cut(fixture, fixture->layout.end[i] - 1);
        check_cut(fixture, fixture->layout.end[i]);
    }
    for (gsize i = 0; i < 50; i++) {
        check_cut(fixture, MAGIC_SIZE + i);
        check_cut(fixture, fixture->size - i);
    }
}

/* Says whether the flip cost a frame, which may only be one of the chunk that it hit. */
static gboolean check_flip(Fixture *fixture, gsize size, gsize position)
{
    const char original = fixture->bytes[position];

    fixture->bytes[position] ^= 1 << pick(fixture, 0, 8);

    g_autoptr(TofMcapReader) reader = example_open_bytes(fixture->path, fixture->bytes, size);
    gboolean lost = FALSE;

    fixture->bytes[position] = original;
    for (guint n = 0; n < EXAMPLE_FRAMES; n++) {
        guint chunk = n / EXAMPLE_FRAMES_PER_CHUNK;
        GError *error = NULL;

        if (example_read_frame(reader, n, &error))
            continue;
        tof_assert_error(&error, TOF_ERROR_FORMAT, "the chunk at byte");
        g_assert_cmpuint(position, >=, fixture->layout.start[chunk]);
        g_assert_cmpuint(position, <, fixture->layout.end[chunk]);
        lost = TRUE;
    }
    return lost;
}

static void test_flips(Fixture *fixture, gconstpointer compression)
{
    const ExampleLayout *layout = &fixture->layout;
    guint n_losses = 0;

    for (guint i = 0; i < N_TRIALS; i++)
        n_losses += check_flip(fixture, fixture->size, pick(fixture, MAGIC_SIZE, fixture->size));
    g_assert_cmpuint(n_losses, >, N_TRIALS / 2);

    /* Every byte of one chunk's Message Indexes and of the next one's fields, and of the tail. */
    for (gsize position = layout->end[1]; position < layout->start[2] + 60; position++)
        check_flip(fixture, fixture->size, position);
    for (gsize position = layout->end[EXAMPLE_CHUNKS - 1]; position < fixture->size; position++)
        check_flip(fixture, fixture->size, position);
}

static void test_flips_without_a_summary(Fixture *fixture, gconstpointer compression)
{
    const ExampleLayout *layout = &fixture->layout;

    for (guint i = 0; i < N_TRIALS; i++)
        check_flip(fixture, fixture->size - 1, pick(fixture, layout->start[0], fixture->size - 1));
    for (gsize position = layout->end[1]; position < layout->start[2] + 60; position++)
        check_flip(fixture, fixture->size - 1, position);
}

/* With the summary's checksum turned off, its numbers reach the code that uses them. */
static void test_heavy_damage(Fixture *fixture, gconstpointer compression)
{
    memset(fixture->bytes + fixture->size - MAGIC_SIZE - sizeof(guint32), 0, sizeof(guint32));
    for (guint i = 0; i < N_TRIALS; i++) {
        g_autofree char *bytes = g_memdup2(fixture->bytes, fixture->size);
        gsize start = i % 2 ? MAGIC_SIZE : fixture->layout.end[EXAMPLE_CHUNKS - 1];

        for (guint n = pick(fixture, 1, 20); n > 0; n--)
            bytes[pick(fixture, start, fixture->size)] = pick(fixture, 0, 256);

        g_autoptr(TofMcapReader) reader = example_open_bytes(fixture->path, bytes, fixture->size);
        const GPtrArray *channels = tof_mcap_reader_get_contents(reader)->channels;

        for (guint c = 0; c < channels->len; c++) {
            const TofMcapChannel *channel = channels->pdata[c];

            for (guint n = 0; n < channel->n_messages; n++) {
                g_autoptr(GError) error = NULL;
                TofMcapChunk chunk;
                guint place;

                if (!tof_mcap_reader_read_message(reader, channel, n, &chunk, &place, &error))
                    g_assert_error(error, TOF_ERROR, TOF_ERROR_FORMAT);
            }
        }
    }
}

static void add_test(const char *name, void (*test)(Fixture *, gconstpointer))
{
    g_autofree char *plain = g_strconcat("/mcap/damage/uncompressed/", name, NULL);
    g_autofree char *zstd = g_strconcat("/mcap/damage/zstd/", name, NULL);

    g_test_add(plain, Fixture, GINT_TO_POINTER(TOF_MCAP_UNCOMPRESSED), set_up, test, tear_down);
    g_test_add(zstd, Fixture, GINT_TO_POINTER(TOF_MCAP_ZSTD), set_up, test, tear_down);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add_test("cuts", test_cuts);
    add_test("flips", test_flips);
    add_test("flips-without-a-summary", test_flips_without_a_summary);
    add_test("heavy-damage", test_heavy_damage);
    return g_test_run();
}
