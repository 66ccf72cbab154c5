#include "example.h"

#include "ros-messages.h"

#define WIDTH 41
#define HEIGHT 30
#define NS_PER_SECOND G_GINT64_CONSTANT(1000000000)

enum {
    NOTE_CHANNEL = 1,
    IMAGE_CHANNEL,
};

typedef struct {
    char note[16];
    guint16 samples[WIDTH * HEIGHT];
} Frame;

static Frame make_frame(guint n)
{
    Frame frame;

    g_snprintf(frame.note, sizeof frame.note, "frame %u", n);
    for (guint i = 0; i < WIDTH * HEIGHT; i++)
        frame.samples[i] = (1000 * n + 7 * i) % 4096;
    return frame;
}

static void add_topic(TofMcapWriter *writer, const char *topic, const TofRosType *type)
{
    guint16 schema = tof_mcap_writer_add_schema(writer, type->name, TOF_ROS_SCHEMA_ENCODING,
                                                type->definition, strlen(type->definition));

    tof_mcap_writer_add_channel(writer, schema, topic, TOF_ROS_MESSAGE_ENCODING,
                                (const char *[]){TOF_ROS_QOS_KEY, "", NULL});
}

static void add_frame(TofMcapWriter *writer, guint n)
{
    g_autoptr(GByteArray) head = g_byte_array_new();
    Frame frame = make_frame(n);
    gint64 ns = (n + 1) * NS_PER_SECOND;
    TofRosImage image = {{ns - 5, "tof_optical"}, HEIGHT, WIDTH, "16UC1", FALSE, 2 * WIDTH};

    tof_ros_string_encode(head, frame.note);
    g_assert_true(tof_mcap_writer_add_message(
        writer, &(TofMcapMessage){NOTE_CHANNEL, n, ns, ns, head->data, head->len}, NULL, 0, NULL));
    tof_ros_image_encode_head(head, &image);
    g_assert_true(tof_mcap_writer_add_message(
        writer, &(TofMcapMessage){IMAGE_CHANNEL, n, ns, ns - 5, head->data, head->len},
        frame.samples, sizeof frame.samples, NULL));
}

ExampleLayout example_write(const char *path, TofMcapCompression compression)
{
    /* For each of two channels: the prefix, the id, the list's size, and its entries. */
    const gsize indexes_span = 2 * (9 + 2 + 4 + 16 * EXAMPLE_FRAMES_PER_CHUNK);
    g_autoptr(TofOutput) output = tof_output_new(path, TOF_OUTPUT_GROWING, TRUE, NULL);
    g_autoptr(TofMcapWriter) writer =
        tof_mcap_writer_new(output, TOF_ROS_PROFILE, "example", compression, NULL);
    ExampleLayout layout;

    add_topic(writer, "/note", &tof_ros_string_type);
    add_topic(writer, "/image", &tof_ros_image_type);
    tof_mcap_writer_add_metadata(writer, "camera", (const char *[]){"model", "µ", "a", "", NULL});
    tof_mcap_writer_add_attachment(writer, &(TofMcapAttachment){"lens.yaml", "application/yaml", 1,
                                                                2, (const guint8 *)"fx: 200", 7});
    g_assert_true(tof_mcap_writer_close_chunk(writer, NULL));
    for (guint chunk = 0; chunk < EXAMPLE_CHUNKS; chunk++) {
        layout.start[chunk] = tof_mcap_writer_get_bytes_written(writer);
        for (guint i = 0; i < EXAMPLE_FRAMES_PER_CHUNK; i++)
            add_frame(writer, chunk * EXAMPLE_FRAMES_PER_CHUNK + i);
        g_assert_true(tof_mcap_writer_close_chunk(writer, NULL));
        layout.end[chunk] = tof_mcap_writer_get_bytes_written(writer) - indexes_span;
    }
    tof_mcap_writer_add_metadata(writer, "totals", (const char *[]){"dropped", "3", NULL});
    g_assert_true(tof_mcap_writer_finish(writer, NULL));
    g_assert_true(tof_output_commit(output, NULL));
    return layout;
}

gboolean example_read_frame(TofMcapReader *reader, guint n, GError **error)
{
    const TofMcapChannel *notes = tof_mcap_reader_find_channel(reader, "/note");
    Frame frame = make_frame(n);
    TofMcapChunk chunk;
    TofRosImage image;
    guint place;

    g_assert_nonnull(notes);
    if (!tof_mcap_reader_read_message(reader, notes, n, &chunk, &place, error))
        return FALSE;
    g_assert_cmpuint(place + 1, <, chunk.n_messages);

    const TofMcapMessage *note = &chunk.messages[place], *next = note + 1;

    g_assert_cmpuint(note->sequence, ==, n);
    g_assert_cmpstr(tof_ros_string_decode(note->data, note->size, NULL), ==, frame.note);
    g_assert_true(tof_ros_image_decode(next->data, next->size, &image, NULL));
    g_assert_cmpmem(image.data, image.step * image.height, frame.samples, sizeof frame.samples);
    return TRUE;
}

TofMcapReader *example_open(const char *path)
{
    GError *error = NULL;
    TofMcapReader *reader = tof_mcap_reader_open(path, &error);

    g_assert_no_error(error);
    return reader;
}

TofMcapReader *example_open_bytes(const char *path, gconstpointer bytes, gsize size)
{
    g_autoptr(TofOutput) output = tof_output_new(path, TOF_OUTPUT_GROWING, TRUE, NULL);

    g_assert_true(tof_output_write(output, bytes, size, NULL));
    return example_open(path);
}
