#include "depth-topic.h"

#include <string.h>

#include "ros-messages.h"

#define MAX_TOPICS_SHOWN 4

/* What counts in choosing a topic. Each outweighs all those after it together. */
enum {
    NAMED_DEPTH = 1 << 4,
    SURELY_DEPTH = 1 << 3, /* by its name or its encoding; mono16 alone may be any grey picture */
    HAS_LENS = 1 << 2,
    USUAL_ENCODING = 1 << 1,
    OWN_VIEW = 1 << 0, /* not redrawn for another camera, as aligned_depth_to_color is */
};

typedef enum {
    NAME_IS_SILENT,
    NAME_SAYS_DEPTH,
    NAME_SAYS_OTHER,
} NameHint;

static gboolean find_encoding(const char *name, TofDepthEncoding *encoding)
{
    *encoding = g_str_equal(name, "32FC1") ? TOF_DEPTH_METRES : TOF_DEPTH_MILLIMETRES;
    return *encoding == TOF_DEPTH_METRES || g_str_equal(name, "16UC1") ||
           g_str_equal(name, "mono16");
}

gboolean tof_depth_topic_decode(const TofMcapMessage *message, TofDepthImage *image,
                                gint64 *stamp_ns, GError **error)
{
    TofRosImage sent;
    TofDepthEncoding encoding;

    if (!tof_ros_image_decode(message->data, message->size, &sent, error))
        return FALSE;
    if (!find_encoding(sent.encoding, &encoding))
        return tof_fail(error, TOF_ERROR_FORMAT, "its image is not 16UC1, mono16 or 32FC1");
    if (MIN(sent.width, sent.height) == 0 || MAX(sent.width, sent.height) > TOF_MAX_PLANE_SIDE)
        return tof_fail(error, TOF_ERROR_FORMAT,
                        "its image has %ux%u pixels, and a side must have 1 to %d", sent.width,
                        sent.height, TOF_MAX_PLANE_SIDE);
    if (sent.step < sent.width * tof_depth_encoding_count_bytes(encoding))
        return tof_fail(error, TOF_ERROR_FORMAT, "its rows of %u bytes cannot hold %u pixels",
                        sent.step, sent.width);
    *image =
        (TofDepthImage){encoding, sent.big_endian, sent.width, sent.height, sent.step, sent.data};
    *stamp_ns = sent.header.stamp_ns;
    return TRUE;
}

static gboolean matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_CASELESS, 0);
}

/* The last part that says anything decides, for /depth_camera/ir/image is infrared. */
static NameHint read_name(const char *topic)
{
    g_auto(GStrv) parts = g_strsplit(topic, "/", -1);
    NameHint hint = NAME_IS_SILENT;

    for (char **part = parts; *part; part++) {
        if (matches("(?<![a-z])(n?ir|ab|gr[ae]y(scale)?)(?![a-z])|infra|amplitude|intensity|"
                    "confidence|disparity|thermal",
                    *part) &&
            !matches("depth_to_", *part))
            hint = NAME_SAYS_OTHER;
        else if (matches("depth", *part))
            hint = NAME_SAYS_DEPTH;
    }
    return hint;
}

static gboolean carries(const TofMcapReader *mcap, const TofMcapChannel *channel,
                        const TofRosType *type)
{
    const TofMcapSchema *schema = tof_mcap_reader_get_schema(mcap, channel->schema_id);

    return channel->n_messages > 0 && schema && g_str_equal(schema->name, type->name) &&
           g_str_equal(channel->encoding, TOF_ROS_MESSAGE_ENCODING);
}

/* The first that is in a whole chunk, or NULL. It lasts until the next read. */
static const TofMcapMessage *read_first(TofMcapReader *mcap, const TofMcapChannel *channel,
                                        GError **error)
{
    TofMcapChunk chunk;
    guint place;

    for (guint64 n = 0; n < channel->n_messages; n++) {
        if (tof_mcap_reader_read_message(mcap, channel, n, &chunk, &place,
                                         n + 1 == channel->n_messages ? error : NULL))
            return &chunk.messages[place];
    }
    return NULL;
}

static gboolean has_frame_id(TofMcapReader *mcap, const TofMcapChannel *channel, const char *id)
{
    const TofMcapMessage *message = read_first(mcap, channel, NULL);
    TofRosCameraInfo info;

    return message && tof_ros_camera_info_decode(message->data, message->size, &info, NULL) &&
           *id && g_str_equal(info.frame_id, id);
}

static char *name_camera_info(const char *topic)
{
    const char *slash = strrchr(topic, '/');

    return g_strdup_printf("%.*scamera_info", slash ? (int)(slash + 1 - topic) : 0, topic);
}

/* The one beside the images, as ROS has it, or else one of the same optical frame. */
static const TofMcapChannel *find_camera_info(TofMcapReader *mcap, const char *topic,
                                              const char *frame_id)
{
    const GPtrArray *channels = tof_mcap_reader_get_contents(mcap)->channels;
    g_autofree char *beside = name_camera_info(topic);
    const TofMcapChannel *found = NULL;

    for (guint i = 0; i < channels->len; i++) {
        const TofMcapChannel *channel = channels->pdata[i];

        if (!carries(mcap, channel, &tof_ros_camera_info_type))
            continue;
        if (g_str_equal(channel->topic, beside))
            return channel;
        if (!found && has_frame_id(mcap, channel, frame_id))
            found = channel;
    }
    return found;
}

/* Returns how well a channel would do, or -1. The error is set only if its images are unreadable.
 */
static int assess(TofMcapReader *mcap, const TofMcapChannel *channel, TofDepthTopic *topic,
                  GError **error)
{
    if (!carries(mcap, channel, &tof_ros_image_type))
        return -1;

    NameHint hint = read_name(channel->topic);
    const TofMcapMessage *message =
        hint == NAME_SAYS_OTHER ? NULL : read_first(mcap, channel, error);
    TofRosImage image;
    TofDepthEncoding encoding;

    if (!message || !tof_ros_image_decode(message->data, message->size, &image, error) ||
        !find_encoding(image.encoding, &encoding))
        return -1;

    gboolean named = hint == NAME_SAYS_DEPTH, usual = !g_str_equal(image.encoding, "mono16");
    g_autofree char *frame_id = g_strdup(image.header.frame_id);

    *topic = (TofDepthTopic){channel, find_camera_info(mcap, channel->topic, frame_id),
                             matches("(?<![a-z])rect(ified)?(?![a-z])[^/]*$", channel->topic)};
    return named * NAMED_DEPTH + (named || usual) * SURELY_DEPTH +
           (topic->camera_info != NULL) * HAS_LENS + usual * USUAL_ENCODING +
           !matches("_to_|registered", channel->topic) * OWN_VIEW;
}

/* Text from a file must not reach a terminal as control codes, nor at any length. */
static void append_name(GString *text, const char *name)
{
    g_autofree char *printable = g_strescape(name, NULL);

    g_string_append_printf(text, "%.80s", printable);
}

static int compare_interest(gconstpointer a, gconstpointer b)
{
    const TofMcapChannel *const *first = a, *const *second = b;

    return matches("image|depth", (*second)->topic) - matches("image|depth", (*first)->topic);
}

static void describe_contents(GString *text, const TofMcapReader *mcap)
{
    const TofMcapContents *contents = tof_mcap_reader_get_contents(mcap);
    g_autoptr(GPtrArray) channels = g_ptr_array_new();

    g_ptr_array_extend(channels, contents->channels, NULL, NULL);
    g_ptr_array_sort(channels, compare_interest);
    g_string_append(text, "It has the profile \"");
    append_name(text, contents->profile);
    g_string_append(text, channels->len > 0 ? "\" and holds " : "\" and no topics");
    for (guint i = 0; i < MIN(channels->len, MAX_TOPICS_SHOWN); i++) {
        const TofMcapChannel *channel = channels->pdata[i];
        const TofMcapSchema *schema = tof_mcap_reader_get_schema(mcap, channel->schema_id);

        g_string_append(text, i > 0 ? ", " : "");
        append_name(text, channel->topic);
        g_string_append(text, " (");
        append_name(text, schema ? schema->name : channel->encoding);
        g_string_append(text, ")");
    }
    if (channels->len > MAX_TOPICS_SHOWN)
        g_string_append_printf(text, " and %u more, which \"tofscope-cli info\" lists",
                               channels->len - MAX_TOPICS_SHOWN);
}

static gboolean refuse(const TofMcapReader *mcap, const TofMcapChannel *images,
                       const GError *unreadable, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);

    if (images) {
        g_autofree char *beside = name_camera_info(images->topic);

        g_string_append_printf(text, "its depth images have no lens: %s is missing on ",
                               tof_ros_camera_info_type.name);
        append_name(text, beside);
    } else {
        g_string_append_printf(text, "has no ROS 2 depth images (%s in 16UC1, mono16 or 32FC1)",
                               tof_ros_image_type.name);
        if (unreadable)
            g_string_append_printf(text, " that can be read: %s", unreadable->message);
    }
    g_string_append(text, ". ");
    describe_contents(text, mcap);
    return tof_fail(error, TOF_ERROR_FORMAT, "%s is not a Tofscope recording, and %s",
                    tof_mcap_reader_get_contents(mcap)->path, text->str);
}

gboolean tof_depth_topic_choose(TofMcapReader *mcap, TofDepthTopic *topic, GError **error)
{
    const GPtrArray *channels = tof_mcap_reader_get_contents(mcap)->channels;
    g_autoptr(GError) unreadable = NULL;
    int best = -1;

    *topic = (TofDepthTopic){0};
    for (guint i = 0; i < channels->len; i++) {
        TofDepthTopic candidate = {0};
        int merit = assess(mcap, channels->pdata[i], &candidate, unreadable ? NULL : &unreadable);

        if (merit > best) {
            best = merit;
            *topic = candidate;
        }
    }
    return topic->camera_info || refuse(mcap, topic->images, unreadable, error);
}
