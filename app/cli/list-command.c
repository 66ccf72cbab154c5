#include <stdio.h>

#include "bridges/attached.h"
#include "command.h"
#include "result.h"
#include "virtual/virtual-bridge.h"

/* By TofAttachedKind. */
static const struct {
    const char *key, *name_key, *heading;
} sections[] = {
    {"sources", "source", ""},
    {"video_devices", "device",
     "\nVideo devices with no bridge description (\"tofscope-cli probe\" drafts one):\n"},
    {"adapters", "device", "\nI2C adapters:\n"},
};

static void add_source(JsonObject *source, const char *model, gboolean is_virtual)
{
    json_object_set_string_member(source, "model", model);
    json_object_set_boolean_member(source, "virtual", is_virtual);
}

static void add_attached(JsonObject *result, const TofAttached *attached)
{
    JsonObject *item = tof_result_append_object(
        json_object_get_array_member(result, sections[attached->kind].key));

    tof_result_add_path(item, sections[attached->kind].name_key, attached->name);
    json_object_set_string_member(item, "title", attached->title);
    if (attached->kind == TOF_ATTACHED_CAMERA)
        add_source(item, attached->model, FALSE);
    else
        json_object_set_string_member(item, "type", tof_part_kinds[attached->part.type].name);
    json_object_set_boolean_member(item, "permitted", attached->permitted);
    if (attached->missing)
        json_object_set_string_member(item, "missing", attached->missing);
}

static void add_virtual(JsonObject *result, const char *model)
{
    JsonObject *source = tof_result_append_object(json_object_get_array_member(result, "sources"));
    g_autofree char *name = g_strconcat(TOF_VIRTUAL_PREFIX, model, NULL);

    json_object_set_string_member(source, "source", name);
    json_object_set_string_member(source, "title",
                                  tof_driver_get_map(tof_driver_find(model, NULL))->title);
    add_source(source, model, TRUE);
}

static gboolean run_list(TofCall *call, GError **error)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) attached = tof_attached_list(warnings);

    for (gsize i = 0; i < G_N_ELEMENTS(sections); i++)
        tof_result_add_array(call->result, sections[i].key);
    for (guint i = 0; i < attached->len; i++)
        add_attached(call->result, attached->pdata[i]);
    for (const char *const *model = tof_virtual_models(); *model; model++)
        add_virtual(call->result, *model);
    tof_call_warn_of_all(call, warnings);
    return TRUE;
}

static void print_item(JsonObject *item, const char *name_key)
{
    g_autofree char *name = tof_result_format(json_object_get_member(item, name_key));
    g_autofree char *title = tof_result_format(json_object_get_member(item, "title"));

    printf("%-20s %s", name, title);
    if (json_object_has_member(item, "missing"))
        printf(" [its %s is not attached]", json_object_get_string_member(item, "missing"));
    if (!json_object_get_boolean_member_with_default(item, "permitted", TRUE))
        printf(" [no permission; see \"tofscope-cli udev-rules\"]");
    putchar('\n');
}

static void print_list(JsonObject *result)
{
    for (gsize k = 0; k < G_N_ELEMENTS(sections); k++) {
        JsonArray *items = json_object_get_array_member(result, sections[k].key);

        for (guint i = 0; i < json_array_get_length(items); i++) {
            fputs(i == 0 ? sections[k].heading : "", stdout);
            print_item(json_array_get_object_element(items, i), sections[k].name_key);
        }
    }
}

const TofCommand tof_command_list = {
    .name = "list",
    .usage = "",
    .summary = "List the cameras and adapters that are attached, and the virtual cameras",
    .run = run_list,
    .print = print_list,
};
