#include "depth-topic-reader.h"

#include "camera-info.h"

typedef struct {
    TofRosCameraInfo info;
    guint64 log_ns;
    gboolean whole;
} Calibration;

/* A CameraInfo of another chunk, kept so that one sent once is not read again for every frame. */
typedef struct {
    guint64 number;
    Calibration calibration;
} Neighbour;

/* When an image was taken, and where it lies. */
typedef struct {
    gint64 stamp_ns;
    guint64 log_ns;
    guint chunk;
} Exposure;

struct TofDepthTopicReader {
    TofMcapReader *mcap;
    TofDepthTopic topic;
    TofPool *pool;
    TofSettings *settings[TOF_DEPTH_METRES + 1]; /* by encoding */
    TofSettings *host;
    Neighbour before, after;
};

TofDepthTopicReader *tof_depth_topic_reader_new(TofMcapReader *mcap, const TofDepthTopic *topic)
{
    TofDepthTopicReader *reader = g_new(TofDepthTopicReader, 1);

    *reader = (TofDepthTopicReader){
        .mcap = mcap,
        .topic = *topic,
        .pool = tof_pool_new(),
        .host = tof_register_map_host_defaults(tof_driver_get_map(&tof_depth_images_driver)),
    };
    for (gsize i = 0; i < G_N_ELEMENTS(reader->settings); i++)
        reader->settings[i] = tof_depth_encoding_describe(i);
    return reader;
}

void tof_depth_topic_reader_free(TofDepthTopicReader *reader)
{
    for (gsize i = 0; i < G_N_ELEMENTS(reader->settings); i++)
        tof_settings_unref(reader->settings[i]);
    tof_settings_unref(reader->host);
    tof_pool_unref(reader->pool);
    g_free(reader);
}

static Calibration decode_calibration(const TofMcapMessage *message)
{
    Calibration calibration = {.log_ns = message->log_ns};

    calibration.whole =
        tof_ros_camera_info_decode(message->data, message->size, &calibration.info, NULL);
    return calibration;
}

static gboolean belongs_to(const Calibration *calibration, const Exposure *exposure)
{
    return calibration->whole && exposure->stamp_ns != 0 &&
           calibration->info.stamp_ns == exposure->stamp_ns;
}

/* The image's own CameraInfo if its chunk has that, or else the last there that came before it. */
static Calibration search_chunk(TofDepthTopicReader *reader, const Exposure *exposure)
{
    Calibration found = {0};
    TofMcapChunk chunk = {0};

    tof_mcap_reader_read_chunk(reader->mcap, exposure->chunk, &chunk, NULL);
    for (guint i = 0; i < chunk.n_messages; i++) {
        if (chunk.messages[i].channel_id != reader->topic.camera_info->id)
            continue;

        Calibration calibration = decode_calibration(&chunk.messages[i]);

        if (belongs_to(&calibration, exposure))
            return calibration;
        if (calibration.whole && calibration.log_ns <= exposure->log_ns)
            found = calibration;
    }
    return found;
}

/* How many CameraInfo messages the chunks before that one hold. */
static guint64 count_before(const TofDepthTopicReader *reader, guint chunk)
{
    guint64 low = 0, high = reader->topic.camera_info->n_messages;

    while (low < high) {
        guint64 middle = low + (high - low) / 2;

        if (tof_mcap_reader_locate(reader->mcap, reader->topic.camera_info, middle) < chunk)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The first whole CameraInfo from `number` on, going that way. Either end stops it. */
static Calibration read_neighbour(TofDepthTopicReader *reader, guint64 number, int direction)
{
    const TofMcapChannel *channel = reader->topic.camera_info;
    Neighbour *kept = direction < 0 ? &reader->before : &reader->after;
    TofMcapChunk chunk;
    guint place;

    if (kept->number != number)
        *kept = (Neighbour){number};
    for (; !kept->calibration.whole && number < channel->n_messages; number += direction) {
        if (tof_mcap_reader_read_message(reader->mcap, channel, number, &chunk, &place, NULL))
            kept->calibration = decode_calibration(&chunk.messages[place]);
    }
    return kept->calibration;
}

/* The one with the image's stamp, which may be a chunk away; else the last before the image; else
 * the first after it. */
static Calibration find_calibration(TofDepthTopicReader *reader, const Exposure *exposure)
{
    Calibration near = search_chunk(reader, exposure);

    if (belongs_to(&near, exposure))
        return near;

    Calibration after = read_neighbour(reader, count_before(reader, exposure->chunk + 1), 1);

    if (belongs_to(&after, exposure))
        return after;

    guint64 n_before = count_before(reader, exposure->chunk);
    Calibration before = read_neighbour(reader, n_before - 1, -1);

    if (belongs_to(&before, exposure) || (before.whole && !near.whole))
        return before;
    return near.whole ? near : read_neighbour(reader, n_before, 1);
}

TofRawFrame *tof_depth_topic_reader_decode(TofDepthTopicReader *reader, guint64 index,
                                           const TofMcapMessage *message, GError **error)
{
    Exposure exposure = {
        .log_ns = message->log_ns,
        .chunk = tof_mcap_reader_locate(reader->mcap, reader->topic.images, index),
    };
    TofDepthImage image;

    if (!tof_depth_topic_decode(message, &image, &exposure.stamp_ns, error))
        return NULL;

    /* The pixels first, since the lens may need another chunk. */
    g_autoptr(TofRawFrame) frame = tof_depth_image_to_frame(&image, reader->pool);
    const Calibration calibration = find_calibration(reader, &exposure);

    if (!calibration.whole) {
        g_set_error(error, TOF_ERROR, TOF_ERROR_FORMAT, "no CameraInfo for it is whole");
        return NULL;
    }
    if (!tof_camera_info_to_lens(&calibration.info, reader->topic.rectified, image.width,
                                 image.height, &frame->lens, error))
        return NULL;

    frame->sequence = index;
    frame->wall_ns =
        exposure.stamp_ns > 0 ? exposure.stamp_ns : (gint64)MIN(exposure.log_ns, G_MAXINT64);
    frame->monotonic_ns = frame->wall_ns;
    frame->settings = tof_settings_ref(reader->settings[image.encoding]);
    frame->host = tof_settings_ref(reader->host);
    return g_steal_pointer(&frame);
}
