#include <stdio.h>
#include <string.h>

#include "command.h"
#include "recording-format.h"
#include "recording-reader.h"
#include "result.h"
#include "ros-messages.h"

static gboolean i2c_option;

static void add_event(JsonArray *events, const char *topic, const TofMcapMessage *message)
{
    const char *text = tof_ros_string_decode(message->data, message->size, NULL);
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    JsonObject *event = tof_result_append_object(events);

    json_object_set_int_member(event, "frame", message->sequence);
    json_object_set_string_member(event, "kind", strrchr(topic, '/') + 1);
    json_object_set_string_member(event, "text", valid);
    json_object_set_int_member(event, "time_ns", (gint64)message->publish_ns);
}

static gboolean run_events(TofCall *call, GError **error)
{
    g_autoptr(TofMcapReader) mcap = tof_mcap_reader_open(call->arguments[0], error);
    const char *topics[TOF_N_EVENT_KINDS + 1] = {NULL};

    if (!mcap || !tof_recording_check_version(mcap, error))
        return FALSE;
    tof_warn_of_damage(tof_mcap_reader_get_contents(mcap));
    for (int kind = 0, count = 0; kind < TOF_N_EVENT_KINDS; kind++) {
        if (kind != TOF_EVENT_I2C || i2c_option)
            topics[count++] = tof_event_topics[kind];
    }

    g_autofree gboolean *wanted = tof_mcap_reader_find_chunks(mcap, topics);
    JsonArray *events = tof_result_add_array(call->result, "events");

    for (guint number = 0; number < tof_mcap_reader_get_contents(mcap)->n_chunks; number++) {
        g_autoptr(GError) damage = NULL;
        TofMcapChunk chunk = {0};

        if (wanted[number] && !tof_mcap_reader_read_chunk(mcap, number, &chunk, &damage))
            tof_warn("%s", damage->message);
        for (guint i = 0; i < chunk.n_messages; i++) {
            const char *topic =
                tof_mcap_reader_get_channel(mcap, chunk.messages[i].channel_id)->topic;

            if (g_strv_contains(topics, topic))
                add_event(events, topic, &chunk.messages[i]);
        }
    }
    return TRUE;
}

static void print_event(JsonArray *events, guint index, JsonNode *node, gpointer user_data)
{
    JsonObject *event = json_node_get_object(node);
    g_autofree char *text = tof_result_format(json_object_get_member(event, "text"));

    printf("%8" G_GINT64_FORMAT "  %-6s  %s\n", json_object_get_int_member(event, "frame"),
           json_object_get_string_member(event, "kind"), text);
}

static void print_events(JsonObject *result)
{
    json_array_foreach_element(json_object_get_array_member(result, "events"), print_event, NULL);
}

const TofCommand tof_command_events = {
    .name = "events",
    .usage = "FILE.mcap",
    .summary = "List a recording's writes, states and markers, each with the next frame",
    .min_arguments = 1,
    .max_arguments = 1,
    .options =
        (const GOptionEntry[]){
            {"i2c", 0, 0, G_OPTION_ARG_NONE, &i2c_option, "Also list the bytes of each I2C write"},
            {NULL},
        },
    .run = run_events,
    .print = print_events,
};
