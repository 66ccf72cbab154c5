#include "ros-writer.h"

#include <string.h>

TofRosWriter *tof_ros_writer_new(TofOutput *output, GError **error)
{
    TofMcapWriter *mcap =
        tof_mcap_writer_new(output, TOF_ROS_PROFILE, "Tofscope " TOF_VERSION, TOF_MCAP_ZSTD, error);

    if (!mcap)
        return NULL;

    TofRosWriter *writer = g_new0(TofRosWriter, 1);

    writer->mcap = mcap;
    writer->payload = g_byte_array_new();
    writer->schemas = g_hash_table_new(NULL, NULL);
    writer->channels = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return writer;
}

void tof_ros_writer_free(TofRosWriter *writer)
{
    tof_mcap_writer_free(writer->mcap);
    g_byte_array_unref(writer->payload);
    g_hash_table_unref(writer->schemas);
    g_hash_table_unref(writer->channels);
    g_free(writer);
}

static guint16 find_schema(TofRosWriter *writer, const TofRosType *type)
{
    guint16 id = GPOINTER_TO_UINT(g_hash_table_lookup(writer->schemas, type));

    if (!id) {
        id = tof_mcap_writer_add_schema(writer->mcap, type->name, TOF_ROS_SCHEMA_ENCODING,
                                        type->definition, strlen(type->definition));
        g_hash_table_insert(writer->schemas, (gpointer)type, GUINT_TO_POINTER(id));
    }
    return id;
}

static guint16 find_channel(TofRosWriter *writer, const char *topic, const TofRosType *type)
{
    guint16 id = GPOINTER_TO_UINT(g_hash_table_lookup(writer->channels, topic));

    if (!id) {
        id = tof_mcap_writer_add_channel(writer->mcap, find_schema(writer, type), topic,
                                         TOF_ROS_MESSAGE_ENCODING,
                                         (const char *const[]){TOF_ROS_QOS_KEY, "", NULL});
        g_hash_table_insert(writer->channels, g_strdup(topic), GUINT_TO_POINTER(id));
    }
    return id;
}

gboolean tof_ros_writer_send(TofRosWriter *writer, const char *topic, const TofRosType *type,
                             TofRosMoment moment, gconstpointer body, gsize body_size,
                             GError **error)
{
    writer->last_log_ns = MAX(writer->last_log_ns, (guint64)moment.stamp_ns);

    const TofMcapMessage message = {
        .channel_id = find_channel(writer, topic, type),
        .sequence = (guint32)moment.sequence,
        .log_ns = writer->last_log_ns,
        .publish_ns = (guint64)moment.stamp_ns,
        .data = writer->payload->data,
        .size = writer->payload->len,
    };

    return tof_mcap_writer_add_message(writer->mcap, &message, body, body_size, error);
}

gboolean tof_ros_writer_send_string(TofRosWriter *writer, const char *topic, TofRosMoment moment,
                                    const char *text, GError **error)
{
    tof_ros_string_encode(writer->payload, text);
    return tof_ros_writer_send(writer, topic, &tof_ros_string_type, moment, NULL, 0, error);
}

gboolean tof_ros_writer_send_image(TofRosWriter *writer, const char *topic, TofRosMoment moment,
                                   TofRosImage image, GError **error)
{
    image.header = (TofRosHeader){moment.stamp_ns, TOF_ROS_OPTICAL_FRAME};
    image.big_endian = G_BYTE_ORDER == G_BIG_ENDIAN;
    tof_ros_image_encode_head(writer->payload, &image);
    return tof_ros_writer_send(writer, topic, &tof_ros_image_type, moment, image.data,
                               (gsize)image.step * image.height, error);
}
