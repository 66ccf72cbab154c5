#include <stdio.h>

#include "bridges/catalogue.h"
#include "bridges/udev-rules.h"
#include "command.h"

static gboolean run_udev_rules(TofCall *call, GError **error)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) catalogue = tof_catalogue_load(warnings);
    g_autofree char *rules = tof_udev_rules_make(catalogue);

    json_object_set_string_member(call->result, "rules", rules);
    tof_call_warn_of_all(call, warnings);
    return TRUE;
}

static void print_udev_rules(JsonObject *result)
{
    fputs(json_object_get_string_member(result, "rules"), stdout);
}

const TofCommand tof_command_udev_rules = {
    .name = "udev-rules",
    .usage = "",
    .summary = "Print the udev rules that give you access to the cameras",
    .run = run_udev_rules,
    .print = print_udev_rules,
};
