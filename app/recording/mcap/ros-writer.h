/* Sends ROS 2 messages into an MCAP file by their topic, declaring each topic and type when it is
 * first used. One thread at a time may use it. */
#pragma once

#include "mcap-writer.h"
#include "ros-messages.h"

typedef struct {
    TofMcapWriter *mcap; /* for metadata, closing chunks and finishing */
    GByteArray *payload; /* encode a message here, then send it */

    GHashTable *schemas, *channels;
    guint64 last_log_ns;
} TofRosWriter;

/* What stays the same for the messages that make one frame. */
typedef struct {
    gint64 stamp_ns; /* Unix time */
    guint64 sequence;
} TofRosMoment;

/* Compresses with zstd. `output` stays the caller's, and outlives the writer. */
TofRosWriter *tof_ros_writer_new(TofOutput *output, GError **error);
void tof_ros_writer_free(TofRosWriter *writer);

/* Sends `writer->payload`, followed by `body` if there is one. The stamp is the publish time. It is
 * the log time too, unless that would go backwards, which readers complain of. */
gboolean tof_ros_writer_send(TofRosWriter *writer, const char *topic, const TofRosType *type,
                             TofRosMoment moment, gconstpointer body, gsize body_size,
                             GError **error);

gboolean tof_ros_writer_send_string(TofRosWriter *writer, const char *topic, TofRosMoment moment,
                                    const char *text, GError **error);

/* Fills in the image's header and byte order. */
gboolean tof_ros_writer_send_image(TofRosWriter *writer, const char *topic, TofRosMoment moment,
                                   TofRosImage image, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofRosWriter, tof_ros_writer_free)
