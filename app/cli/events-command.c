#include <stdio.h>
#include <string.h>

#include "command.h"
#include "event-reader.h"
#include "recording-format.h"
#include "recording-reader.h"
#include "result.h"

static gboolean i2c_option;

static void add_event(const TofEvent *event, guint64 frame, gpointer events)
{
    JsonObject *listed = tof_result_append_object(events);

    json_object_set_int_member(listed, "frame", (gint64)frame);
    json_object_set_string_member(listed, "kind", strrchr(tof_event_topics[event->kind], '/') + 1);
    json_object_set_string_member(listed, "text", event->text);
    json_object_set_int_member(listed, "time_ns", event->wall_ns);
}

static gboolean run_events(TofCall *call, GError **error)
{
    g_autoptr(TofMcapReader) mcap = tof_mcap_reader_open(call->arguments[0], error);
    g_autoptr(GPtrArray) damage = g_ptr_array_new_with_free_func(g_free);

    if (!mcap || !tof_recording_check_version(mcap, error))
        return FALSE;
    tof_warn_of_damage(tof_mcap_reader_get_contents(mcap));
    tof_recording_read_events(mcap, i2c_option ? ~0u : ~(1u << TOF_EVENT_I2C), add_event,
                              tof_result_add_array(call->result, "events"), damage);
    for (guint i = 0; i < damage->len; i++)
        tof_warn("%s", (const char *)damage->pdata[i]);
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
