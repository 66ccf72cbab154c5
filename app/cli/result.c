#include "result.h"

#include <math.h>
#include <stdio.h>

#include "quality-report.h"
#include "quantity.h"

JsonObject *tof_result_add_object(JsonObject *parent, const char *key)
{
    JsonObject *object = json_object_new();

    json_object_set_object_member(parent, key, object);
    return object;
}

JsonArray *tof_result_add_array(JsonObject *parent, const char *key)
{
    JsonArray *array = json_array_new();

    json_object_set_array_member(parent, key, array);
    return array;
}

JsonObject *tof_result_append_object(JsonArray *parent)
{
    JsonObject *object = json_object_new();

    json_array_add_object_element(parent, object);
    return object;
}

void tof_result_add_number(JsonObject *parent, const char *key, double value)
{
    tof_report_add_number(parent, key, value);
}

void tof_result_add_path(JsonObject *parent, const char *key, const char *path)
{
    g_autofree char *name = g_filename_display_name(path);

    json_object_set_string_member(parent, key, name);
}

void tof_result_add_value(JsonObject *parent, const char *key, const TofField *field, double value)
{
    const TofNamedValue *named = tof_field_find_named_value(field, value);

    /* A read-only number has a name only for a value that stands for no number. */
    if (named && (field->type == TOF_FIELD_CHOICE || field->access == TOF_ACCESS_READ_ONLY))
        json_object_set_string_member(parent, key, named->name);
    else if (field->type == TOF_FIELD_SWITCH && !isnan(value))
        json_object_set_boolean_member(parent, key, value != 0);
    else
        tof_result_add_number(parent, key, value);
}

void tof_result_add_drops(JsonObject *parent, const TofDrops *drops)
{
    json_object_set_int_member(parent, "dropped", (gint64)tof_drops_count_unrecorded(drops));

    JsonObject *stages = tof_result_add_object(parent, "dropped_by");

    json_object_set_int_member(stages, "bridge", (gint64)drops->bridge);
    json_object_set_int_member(stages, "decoder", (gint64)drops->decoder);
    json_object_set_int_member(stages, "recorder", (gint64)drops->recorder);
    json_object_set_int_member(stages, "unknown", (gint64)drops->unknown);
}

void tof_result_add_pixels(JsonObject *parent, const guint64 counts[TOF_N_PIXEL_STATUSES])
{
    JsonObject *pixels = tof_result_add_object(parent, "pixels");

    for (TofPixelStatus status = 0; status < TOF_N_PIXEL_STATUSES; status++)
        json_object_set_int_member(pixels, tof_pixel_status_name(status), (gint64)counts[status]);
}

void tof_result_add_temperatures(JsonObject *parent, const TofTemperatures *temperatures)
{
    JsonObject *object = tof_result_add_object(parent, "temperatures");

    for (guint i = 0; i < temperatures->count; i++)
        tof_result_add_number(object, temperatures->readings[i].name,
                              temperatures->readings[i].celsius);
}

void tof_result_add_state(JsonObject *parent, const TofCamera *camera)
{
    const TofState *states = camera->driver->states, *present = tof_camera_get_state(camera);

    json_object_set_string_member(parent, "state", present->name);
    if (camera->fault)
        json_object_set_string_member(parent, "fault", camera->fault);

    JsonArray *moves = tof_result_add_array(parent, "moves");

    for (guint i = 0; states[i].name; i++) {
        if (present->moves & 1u << i)
            json_array_add_string_element(moves, states[i].name);
    }
    json_object_set_boolean_member(parent, "light_on", camera->light_on);
    tof_result_add_temperatures(parent, &camera->temperatures);
}

void tof_result_add_unavailable(JsonObject *parent, const TofCamera *camera)
{
    const TofRegisterMap *map = camera->configuration.map;
    JsonObject *reasons = NULL;

    for (guint i = 0; i < map->fields->len; i++) {
        if (!camera->unavailable[i])
            continue;
        if (!reasons)
            reasons = tof_result_add_object(parent, "unavailable");
        json_object_set_string_member(reasons, tof_register_map_nth(map, i)->name,
                                      camera->unavailable[i]);
    }
}

void tof_result_print_json(JsonObject *result)
{
    g_autoptr(JsonNode) root = json_node_init_object(json_node_alloc(), result);
    g_autofree char *text = json_to_string(root, TRUE);

    puts(text);
}

char *tof_result_format(JsonNode *value)
{
    if (!JSON_NODE_HOLDS_VALUE(value))
        return g_strdup("unknown");
    if (json_node_get_value_type(value) == G_TYPE_BOOLEAN)
        return g_strdup(json_node_get_boolean(value) ? "yes" : "no");
    if (json_node_get_value_type(value) != G_TYPE_STRING)
        return tof_quantity_format(json_node_get_double(value), "");

    /* Text from a file must not reach the terminal as control codes. */
    char *text = json_node_dup_string(value);

    for (char *c = text; *c; c++)
        *c = g_ascii_iscntrl(*c) ? ' ' : *c;
    return text;
}

/* Whatever nests deeper than the outline's two levels goes on one line. */
static void append_inline(GString *line, JsonNode *node)
{
    if (!JSON_NODE_HOLDS_OBJECT(node)) {
        g_autofree char *text = tof_result_format(node);

        g_string_append(line, text);
        return;
    }

    g_autoptr(GList) keys = json_object_get_members(json_node_get_object(node));

    for (const GList *key = keys; key; key = key->next) {
        g_string_append_printf(line, "%s%s ", key->prev ? ", " : "", (const char *)key->data);
        append_inline(line, json_object_get_member(json_node_get_object(node), key->data));
    }
}

static void print_line(const char *indent, const char *key, JsonNode *node)
{
    g_autoptr(GString) line = g_string_new(indent);

    if (key)
        g_string_append_printf(line, "%s: ", key);
    append_inline(line, node);
    puts(line->str);
}

static void print_inner_member(JsonObject *object, const char *key, JsonNode *node, gpointer unused)
{
    print_line("  ", key, node);
}

static void print_element(JsonArray *array, guint index, JsonNode *node, gpointer unused)
{
    print_line("  ", NULL, node);
}

/* An empty list or object says nothing, and is left out. */
static void print_member(JsonObject *result, const char *key, JsonNode *node, gpointer unused)
{
    if (JSON_NODE_HOLDS_ARRAY(node)) {
        if (json_array_get_length(json_node_get_array(node)) > 0)
            printf("%s:\n", key);
        json_array_foreach_element(json_node_get_array(node), print_element, NULL);
    } else if (JSON_NODE_HOLDS_OBJECT(node)) {
        if (json_object_get_size(json_node_get_object(node)) > 0)
            printf("%s:\n", key);
        json_object_foreach_member(json_node_get_object(node), print_inner_member, NULL);
    } else {
        print_line("", key, node);
    }
}

void tof_result_print_outline(JsonObject *result)
{
    json_object_foreach_member(result, print_member, NULL);
}
