#include "event-reader.h"

#include "recording-format.h"
#include "ros-messages.h"

static void read_event(TofMcapReader *mcap, const TofMcapMessage *message, guint kinds,
                       TofRecordedEventFunc func, gpointer user_data)
{
    const char *topic = tof_mcap_reader_get_channel(mcap, message->channel_id)->topic;

    for (TofEventKind kind = 0; kind < TOF_N_EVENT_KINDS; kind++) {
        if (!(kinds & 1u << kind) || !g_str_equal(topic, tof_event_topics[kind]))
            continue;

        const char *text = tof_ros_string_decode(message->data, message->size, NULL);
        g_autofree TofEvent *event =
            tof_event_new(kind, (gint64)message->publish_ns, text ? text : "");

        func(event, message->sequence, user_data);
    }
}

void tof_recording_read_events(TofMcapReader *mcap, guint kinds, TofRecordedEventFunc func,
                               gpointer user_data, GPtrArray *damage)
{
    const char *topics[TOF_N_EVENT_KINDS + 1] = {NULL};

    for (guint kind = 0, count = 0; kind < TOF_N_EVENT_KINDS; kind++) {
        if (kinds & 1u << kind)
            topics[count++] = tof_event_topics[kind];
    }

    g_autofree gboolean *wanted = tof_mcap_reader_find_chunks(mcap, topics);

    for (guint number = 0; number < tof_mcap_reader_get_contents(mcap)->n_chunks; number++) {
        g_autoptr(GError) error = NULL;
        TofMcapChunk chunk = {0};

        if (wanted[number] && !tof_mcap_reader_read_chunk(mcap, number, &chunk, &error) && damage)
            g_ptr_array_add(damage, g_strdup(error->message));
        for (guint i = 0; i < chunk.n_messages; i++)
            read_event(mcap, &chunk.messages[i], kinds, func, user_data);
    }
}
