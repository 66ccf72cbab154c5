/* Other people's files: the official conformance set, and recordings by three other writers. */
#include <glob.h>
#include <json-glib/json-glib.h>

#include "example.h"
#include "ros-messages.h"
#include "support.h"

/* An expected record lists its fields as [name, value], with numbers as strings. */
static JsonNode *get_field(JsonObject *record, const char *name)
{
    JsonArray *fields = json_object_get_array_member(record, "fields");

    for (guint i = 0; i < json_array_get_length(fields); i++) {
        JsonArray *field = json_array_get_array_element(fields, i);

        if (g_str_equal(json_array_get_string_element(field, 0), name))
            return json_array_get_element(field, 1);
    }
    g_error("no field %s", name);
}

static const char *get_text(JsonObject *record, const char *name)
{
    return json_node_get_string(get_field(record, name));
}

static guint64 get_number(JsonObject *record, const char *name)
{
    return g_ascii_strtoull(get_text(record, name), NULL, 10);
}

static void assert_data(JsonObject *record, const guint8 *data, gsize size)
{
    JsonArray *expected = json_node_get_array(get_field(record, "data"));

    g_assert_cmpuint(size, ==, json_array_get_length(expected));
    for (guint i = 0; i < size; i++)
        g_assert_cmpuint(data[i], ==,
                         g_ascii_strtoull(json_array_get_string_element(expected, i), NULL, 10));
}

static void assert_pairs(JsonObject *record, GStrv pairs)
{
    JsonObject *expected = json_node_get_object(get_field(record, "metadata"));

    g_assert_cmpuint(g_strv_length(pairs), ==, 2 * json_object_get_size(expected));
    for (; *pairs; pairs += 2)
        g_assert_cmpstr(pairs[1], ==, json_object_get_string_member(expected, pairs[0]));
}

static void check_schema(TofMcapReader *reader, JsonObject *record)
{
    const TofMcapSchema *schema = tof_mcap_reader_get_schema(reader, get_number(record, "id"));

    g_assert_cmpstr(schema->name, ==, get_text(record, "name"));
    g_assert_cmpstr(schema->encoding, ==, get_text(record, "encoding"));
    assert_data(record, g_bytes_get_data(schema->definition, NULL),
                g_bytes_get_size(schema->definition));
}

static void check_channel(TofMcapReader *reader, JsonObject *record)
{
    const TofMcapChannel *channel = tof_mcap_reader_get_channel(reader, get_number(record, "id"));

    g_assert_cmpuint(channel->schema_id, ==, get_number(record, "schema_id"));
    g_assert_cmpstr(channel->topic, ==, get_text(record, "topic"));
    g_assert_cmpstr(channel->encoding, ==, get_text(record, "message_encoding"));
    assert_pairs(record, channel->metadata);
}

/* No conformance file has more than one channel. */
static void check_message(TofMcapReader *reader, JsonObject *record, guint n)
{
    const TofMcapChannel *channel =
        tof_mcap_reader_get_channel(reader, get_number(record, "channel_id"));
    TofMcapChunk chunk;
    guint place;

    g_assert_true(tof_mcap_reader_read_message(reader, channel, n, &chunk, &place, NULL));

    const TofMcapMessage *message = &chunk.messages[place];

    g_assert_cmpuint(message->sequence, ==, get_number(record, "sequence"));
    g_assert_cmpuint(message->log_ns, ==, get_number(record, "log_time"));
    g_assert_cmpuint(message->publish_ns, ==, get_number(record, "publish_time"));
    assert_data(record, message->data, message->size);
}

static void check_metadata(const GPtrArray *records, JsonObject *record, guint n)
{
    g_assert_cmpuint(n, <, records->len);

    const TofMcapMetadata *metadata = records->pdata[n];

    g_assert_cmpstr(metadata->name, ==, get_text(record, "name"));
    assert_pairs(record, metadata->pairs);
}

static void check_attachment(TofMcapReader *reader, JsonObject *record, guint n)
{
    TofMcapAttachment attachment;

    g_assert_true(tof_mcap_reader_read_attachment(reader, n, &attachment, NULL));
    g_assert_cmpstr(attachment.name, ==, get_text(record, "name"));
    g_assert_cmpstr(attachment.media_type, ==, get_text(record, "media_type"));
    g_assert_cmpuint(attachment.log_ns, ==, get_number(record, "log_time"));
    g_assert_cmpuint(attachment.created_ns, ==, get_number(record, "create_time"));
    assert_data(record, attachment.data, attachment.size);
}

static void check_records(TofMcapReader *reader, JsonArray *records)
{
    const TofMcapContents *contents = tof_mcap_reader_get_contents(reader);
    JsonObject *header = json_array_get_object_element(records, 0);
    guint n_messages = 0, n_metadata = 0, n_attachments = 0;

    g_assert_true(contents->finished);
    g_assert_cmpstr(contents->profile, ==, get_text(header, "profile"));
    g_assert_cmpstr(contents->library, ==, get_text(header, "library"));
    for (guint i = 1; i < json_array_get_length(records); i++) {
        JsonObject *record = json_array_get_object_element(records, i);
        const char *type = json_object_get_string_member(record, "type");

        if (g_str_equal(type, "Schema"))
            check_schema(reader, record);
        else if (g_str_equal(type, "Channel"))
            check_channel(reader, record);
        else if (g_str_equal(type, "Message"))
            check_message(reader, record, n_messages++);
        else if (g_str_equal(type, "Metadata"))
            check_metadata(contents->metadata, record, n_metadata++);
        else if (g_str_equal(type, "Attachment"))
            check_attachment(reader, record, n_attachments++);
    }
    g_assert_cmpuint(contents->n_messages, ==, n_messages);
    g_assert_cmpuint(contents->metadata->len, ==, n_metadata);
    g_assert_cmpuint(contents->n_attachments, ==, n_attachments);
    g_assert_cmpuint(contents->damage->len, ==, 0);
}

static void check_conformance_file(const char *path)
{
    g_autofree char *stem = g_strndup(path, strlen(path) - strlen(".mcap"));
    g_autofree char *expectations = g_strconcat(stem, ".json", NULL);
    g_autoptr(JsonParser) parser = json_parser_new();
    g_autoptr(TofMcapReader) reader = example_open(path);

    g_assert_true(json_parser_load_from_file(parser, expectations, NULL));
    check_records(reader, json_object_get_array_member(
                              json_node_get_object(json_parser_get_root(parser)), "records"));
}

static void test_conformance(void)
{
    g_autofree char *pattern = tof_test_sample("mcap-conformance/*/*.mcap");
    glob_t found;

    if (!pattern)
        return;
    g_assert_cmpint(glob(pattern, 0, NULL, &found), ==, 0);
    g_assert_cmpuint(found.gl_pathc, ==, 416);
    for (gsize i = 0; i < found.gl_pathc; i++)
        check_conformance_file(found.gl_pathv[i]);
    globfree(&found);
}

/* Also checks that the chunks hold as many messages as the index counted. */
static TofMcapReader *open_recording(const char *name, const char *profile, guint n_messages)
{
    g_autofree char *path = tof_test_sample(name);

    if (!path)
        return NULL;

    TofMcapReader *reader = example_open(path);
    const TofMcapContents *contents = tof_mcap_reader_get_contents(reader);
    guint n_read = 0;

    g_assert_true(contents->finished);
    g_assert_cmpstr(contents->profile, ==, profile);
    g_assert_cmpuint(contents->n_messages, ==, n_messages);
    for (guint i = 0; i < contents->n_chunks; i++) {
        TofMcapChunk chunk;

        g_assert_true(tof_mcap_reader_read_chunk(reader, i, &chunk, NULL));
        n_read += chunk.n_messages;
    }
    g_assert_cmpuint(n_read, ==, n_messages);
    return reader;
}

static const TofMcapMessage *read_last_of_type(TofMcapReader *reader, const char *type)
{
    const GPtrArray *channels = tof_mcap_reader_get_contents(reader)->channels;
    TofMcapChunk chunk;
    guint place;

    for (guint i = 0; i < channels->len; i++) {
        const TofMcapChannel *channel = channels->pdata[i];

        if (g_str_equal(tof_mcap_reader_get_schema(reader, channel->schema_id)->name, type) &&
            tof_mcap_reader_read_message(reader, channel, channel->n_messages - 1, &chunk, &place,
                                         NULL))
            return &chunk.messages[place];
    }
    g_error("no message of type %s", type);
}

static void test_ouster(void)
{
    g_autoptr(TofMcapReader) reader =
        open_recording("mcap-recordings/ouster_ros1.mcap", "ros1", 273);

    if (reader)
        g_assert_cmpuint(read_last_of_type(reader, "sensor_msgs/PointCloud2")->size, >,
                         2048 * 64 * 48);
}

static void test_talker(void)
{
    g_autoptr(TofMcapReader) reader =
        open_recording("mcap-recordings/ros2_talker.mcap", "ros2", 20);

    if (!reader)
        return;

    const TofMcapMessage *message = read_last_of_type(reader, tof_ros_string_type.name);

    g_assert_cmpstr(tof_ros_string_decode(message->data, message->size, NULL), ==,
                    "Hello, world! 9");
}

static void test_all_types(void)
{
    g_autoptr(TofMcapReader) reader =
        open_recording("mcap-recordings/ros2_all_types.mcap", "ros2", 2 * 94);
    GError *error = NULL;
    TofRosImage image;

    if (!reader)
        return;

    const TofMcapMessage *message = read_last_of_type(reader, tof_ros_image_type.name);

    g_assert_false(tof_ros_image_decode(message->data, message->size, &image, &error));
    tof_assert_error(&error, TOF_ERROR_FORMAT, "480 rows of 1920 bytes, but holds 30 bytes");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/mcap/samples/conformance", test_conformance);
    g_test_add_func("/mcap/samples/ouster", test_ouster);
    g_test_add_func("/mcap/samples/talker", test_talker);
    g_test_add_func("/mcap/samples/all-types", test_all_types);
    return g_test_run();
}
