#include <stdio.h>

#include "command.h"
#include "result.h"
#include "virtual/virtual-bridge.h"

static gboolean run_list(TofCall *call, GError **error)
{
    JsonArray *sources = tof_result_add_array(call->result, "sources");

    for (const char *const *model = tof_virtual_models(); *model; model++) {
        JsonObject *source = tof_result_append_object(sources);
        g_autofree char *name = g_strconcat("virtual:", *model, NULL);

        json_object_set_string_member(source, "source", name);
        json_object_set_string_member(source, "model", *model);
        json_object_set_string_member(source, "title",
                                      tof_driver_get_map(tof_driver_find(*model, NULL))->title);
        json_object_set_boolean_member(source, "virtual", TRUE);
    }
    return TRUE;
}

static void print_list(JsonObject *result)
{
    JsonArray *sources = json_object_get_array_member(result, "sources");

    for (guint i = 0; i < json_array_get_length(sources); i++) {
        JsonObject *source = json_array_get_object_element(sources, i);

        printf("%-20s %s\n", json_object_get_string_member(source, "source"),
               json_object_get_string_member(source, "title"));
    }
}

const TofCommand tof_command_list = {
    .name = "list",
    .usage = "",
    .summary = "List the cameras that can be opened",
    .run = run_list,
    .print = print_list,
};
