#include "standard-topics.h"

#include "processor.h"
#include "words.h"

struct TofStandardTopics {
    TofProcessor *processor;
    GArray *words; /* guint16 */
};

TofStandardTopics *tof_standard_topics_new(const TofDriver *driver)
{
    TofStandardTopics *topics = g_new(TofStandardTopics, 1);

    topics->processor = tof_processor_new(driver);
    topics->words = g_array_new(FALSE, FALSE, sizeof(guint16));
    return topics;
}

void tof_standard_topics_free(TofStandardTopics *topics)
{
    tof_processor_free(topics->processor);
    g_array_unref(topics->words);
    g_free(topics);
}

/* ROS looks for an image's lens on the topic camera_info beside it. */
static gboolean send_picture(TofRosWriter *writer, const char *name, const TofRawFrame *raw,
                             TofRosImage image, GError **error)
{
    const TofRosMoment moment = {raw->wall_ns, raw->sequence};
    const TofLens lens = tof_lens_resize(&raw->lens, image.width, image.height);
    char image_topic[64], lens_topic[64];

    g_snprintf(image_topic, sizeof image_topic, "/tofscope/%s/image_raw", name);
    g_snprintf(lens_topic, sizeof lens_topic, "/tofscope/%s/camera_info", name);
    tof_ros_camera_info_encode(writer->payload,
                               &(TofRosHeader){raw->wall_ns, TOF_ROS_OPTICAL_FRAME}, &lens);
    return tof_ros_writer_send(writer, lens_topic, &tof_ros_camera_info_type, moment, NULL, 0,
                               error) &&
           tof_ros_writer_send_image(writer, image_topic, moment, image, error);
}

static TofRosImage round_plane(TofStandardTopics *topics, const TofDepthFrame *frame,
                               const float *plane, const char *encoding)
{
    g_array_set_size(topics->words, tof_depth_frame_count_pixels(frame));
    tof_round_to_words(plane, topics->words->len, (guint16 *)topics->words->data);
    return (TofRosImage){.height = frame->height,
                         .width = frame->width,
                         .encoding = encoding,
                         .step = frame->width * sizeof(guint16),
                         .data = (const guint8 *)topics->words->data};
}

gboolean tof_standard_topics_send(TofStandardTopics *topics, TofRosWriter *writer, TofRawFrame *raw,
                                  GError **error)
{
    g_autoptr(TofDepthFrame) frame = tof_processor_run(topics->processor, raw);
    const TofRosImage color = {.height = frame->color_height,
                               .width = frame->color_width,
                               .encoding = "rgb8",
                               .step = 3 * frame->color_width,
                               .data = frame->color};

    if (!send_picture(writer, "depth", raw, round_plane(topics, frame, frame->depth, "16UC1"),
                      error))
        return FALSE;
    if (frame->amplitude_full_scale > 0 &&
        !send_picture(writer, "amplitude", raw,
                      round_plane(topics, frame, frame->amplitude, "mono16"), error))
        return FALSE;
    return !frame->color || send_picture(writer, "color", raw, color, error);
}
