#include "recording-format.h"

#include <json-glib/json-glib.h>
#include <math.h>
#include <string.h>

#include "errors.h"

/* Far more than we write. The parser recurses, so the number of brackets bounds its stack. */
#define MAX_JSON_SIZE 65536
#define MAX_BRACKETS 256

const char *const tof_event_topics[TOF_N_EVENT_KINDS] = {
    [TOF_EVENT_WRITE] = "/tofscope/write",
    [TOF_EVENT_I2C] = "/tofscope/i2c",
    [TOF_EVENT_STATE] = "/tofscope/state",
    [TOF_EVENT_MARKER] = "/tofscope/marker",
};

static const struct {
    const char *key;
    gsize offset;
} drop_stages[] = {
    {"bridge", offsetof(TofDrops, bridge)},
    {"decoder", offsetof(TofDrops, decoder)},
    {"recorder", offsetof(TofDrops, recorder)},
    {"unknown", offsetof(TofDrops, unknown)},
};

void tof_recording_add_drops(TofMcapWriter *mcap, const TofDrops *drops)
{
    char counts[G_N_ELEMENTS(drop_stages)][24];
    const char *pairs[2 * G_N_ELEMENTS(drop_stages) + 1] = {NULL};

    for (gsize i = 0; i < G_N_ELEMENTS(drop_stages); i++) {
        g_snprintf(counts[i], sizeof counts[i], "%" G_GUINT64_FORMAT,
                   G_STRUCT_MEMBER(guint64, drops, drop_stages[i].offset));
        pairs[2 * i] = drop_stages[i].key;
        pairs[2 * i + 1] = counts[i];
    }
    tof_mcap_writer_add_metadata(mcap, TOF_METADATA_DROPPED, pairs);
}

TofDrops tof_recording_find_drops(const TofMcapReader *mcap)
{
    TofDrops drops = {0};

    for (gsize i = 0; i < G_N_ELEMENTS(drop_stages); i++) {
        const char *count =
            tof_mcap_reader_find_metadata(mcap, TOF_METADATA_DROPPED, drop_stages[i].key);

        G_STRUCT_MEMBER(guint64, &drops, drop_stages[i].offset) =
            count ? g_ascii_strtoull(count, NULL, 10) : 0;
    }
    return drops;
}

static JsonObject *settings_to_json(const TofSettings *settings)
{
    JsonObject *object = json_object_new();

    for (guint i = 0; i < tof_settings_count(settings); i++) {
        const TofSetting *setting = tof_settings_nth(settings, i);

        if (isfinite(setting->value))
            json_object_set_double_member(object, setting->name, setting->value);
    }
    return object;
}

/* The format lists five even for a model that has four. */
static guint count_listed_coefficients(TofLensModel model)
{
    return MAX(tof_lens_model_count_coefficients(model), 5);
}

static JsonObject *lens_to_json(const TofLens *lens)
{
    JsonObject *object = json_object_new();
    JsonArray *distortion = json_array_new();

    json_object_set_int_member(object, "width", lens->width);
    json_object_set_int_member(object, "height", lens->height);
    json_object_set_double_member(object, "fx", lens->fx);
    json_object_set_double_member(object, "fy", lens->fy);
    json_object_set_double_member(object, "cx", lens->cx);
    json_object_set_double_member(object, "cy", lens->cy);
    json_object_set_string_member(object, "model", tof_lens_model_name(lens->model));
    for (guint i = 0; i < count_listed_coefficients(lens->model); i++)
        json_array_add_double_element(distortion, lens->distortion[i]);
    json_object_set_array_member(object, "distortion", distortion);
    return object;
}

char *tof_recording_encode_settings(const TofRawFrame *frame)
{
    g_autoptr(JsonNode) root = json_node_new(JSON_NODE_OBJECT);
    JsonObject *object = json_object_new();

    json_object_set_object_member(object, "camera", settings_to_json(frame->settings));
    json_object_set_object_member(object, "host", settings_to_json(frame->host));
    json_object_set_object_member(object, "lens", lens_to_json(&frame->lens));
    json_node_take_object(root, object);
    return json_to_string(root, FALSE);
}

/* By hand, because it runs for every frame. Temperature names are the drivers' plain words. */
void tof_recording_encode_frame(const TofRawFrame *frame, GString *json)
{
    g_string_printf(json, "{\"sequence\":%" G_GUINT64_FORMAT ",\"monotonic_ns\":%" G_GINT64_FORMAT,
                    frame->sequence, frame->monotonic_ns);
    if (frame->device_ns != TOF_NO_TIME)
        g_string_append_printf(json, ",\"device_ns\":%" G_GINT64_FORMAT, frame->device_ns);
    g_string_append(json, ",\"temperatures\":{");
    for (guint i = 0; i < frame->temperatures.count; i++) {
        char digits[G_ASCII_DTOSTR_BUF_SIZE];

        g_ascii_dtostr(digits, sizeof digits, frame->temperatures.readings[i].celsius);
        g_string_append_printf(json, "%s\"%s\":%s", i ? "," : "",
                               frame->temperatures.readings[i].name, digits);
    }
    g_string_append(json, "}}");
}

static JsonObject *parse_object(const char *json, GError **error)
{
    guint brackets = 0;

    for (const char *c = json; (c = strpbrk(c, "[{")); c++)
        brackets++;

    g_autoptr(JsonNode) root = strlen(json) <= MAX_JSON_SIZE && brackets <= MAX_BRACKETS
                                   ? json_from_string(json, NULL)
                                   : NULL;

    if (root && JSON_NODE_HOLDS_OBJECT(root))
        return json_node_dup_object(root);
    g_set_error(error, TOF_ERROR, TOF_ERROR_FORMAT, "its description is not a JSON object");
    return NULL;
}

static gboolean holds(JsonNode *node, GType type)
{
    return node && JSON_NODE_HOLDS_VALUE(node) && json_node_get_value_type(node) == type;
}

/* NaN for anything but a finite number. */
static double number_of(JsonNode *node)
{
    double value =
        holds(node, G_TYPE_DOUBLE) || holds(node, G_TYPE_INT64) ? json_node_get_double(node) : NAN;

    return isfinite(value) ? value : NAN;
}

/* -1 for anything but a whole number from 0. */
static gint64 count_of(JsonNode *node)
{
    return holds(node, G_TYPE_INT64) ? MAX(json_node_get_int(node), -1) : -1;
}

static JsonObject *object_member(JsonObject *object, const char *name)
{
    JsonNode *node = json_object_get_member(object, name);

    return node && JSON_NODE_HOLDS_OBJECT(node) ? json_node_get_object(node) : NULL;
}

static gboolean settings_from_json(JsonObject *object, TofSettings *settings)
{
    g_autoptr(GList) names = object ? json_object_get_members(object) : NULL;

    for (const GList *name = names; name; name = name->next) {
        double value = number_of(json_object_get_member(object, name->data));

        if (isnan(value))
            return FALSE;
        tof_settings_set(settings, name->data, value);
    }
    return object != NULL;
}

static gboolean distortion_from_json(JsonNode *model, JsonNode *list, TofLens *lens)
{
    if (!holds(model, G_TYPE_STRING) || !list || !JSON_NODE_HOLDS_ARRAY(list))
        return FALSE;

    JsonArray *array = json_node_get_array(list);

    for (guint i = 0; i < json_array_get_length(array); i++) {
        double coefficient = number_of(json_array_get_element(array, i));

        if (i == TOF_LENS_COEFFICIENTS || isnan(coefficient))
            return FALSE;
        lens->distortion[i] = coefficient;
    }
    for (lens->model = 0; lens->model < TOF_N_LENS_MODELS; lens->model++) {
        if (g_str_equal(json_node_get_string(model), tof_lens_model_name(lens->model)))
            return json_array_get_length(array) <= count_listed_coefficients(lens->model);
    }
    return FALSE;
}

static gboolean lens_from_json(JsonObject *object, TofLens *lens)
{
    if (!object)
        return FALSE;

    gint64 width = count_of(json_object_get_member(object, "width"));
    gint64 height = count_of(json_object_get_member(object, "height"));

    *lens = (TofLens){
        .width = (guint)width,
        .height = (guint)height,
        .fx = number_of(json_object_get_member(object, "fx")),
        .fy = number_of(json_object_get_member(object, "fy")),
        .cx = number_of(json_object_get_member(object, "cx")),
        .cy = number_of(json_object_get_member(object, "cy")),
    };
    return MIN(width, height) > 0 && MAX(width, height) <= TOF_MAX_PLANE_SIDE && lens->fx > 0 &&
           lens->fy > 0 && !isnan(lens->cx + lens->cy) &&
           distortion_from_json(json_object_get_member(object, "model"),
                                json_object_get_member(object, "distortion"), lens);
}

gboolean tof_recording_decode_settings(const char *json, TofSettings *settings, TofSettings *host,
                                       TofLens *lens, GError **error)
{
    g_autoptr(JsonObject) object = parse_object(json, error);

    if (!object)
        return FALSE;
    if (!settings_from_json(object_member(object, "camera"), settings) ||
        !settings_from_json(object_member(object, "host"), host))
        return tof_fail(error, TOF_ERROR_FORMAT, "its settings are malformed");
    if (!lens_from_json(object_member(object, "lens"), lens))
        return tof_fail(error, TOF_ERROR_FORMAT, "its lens is malformed");
    return TRUE;
}

char *tof_recording_name_calibration(const char *json, const char *digest)
{
    return g_strdup_printf("{\"calibration\":\"%s\",%s", digest, json + 1);
}

/* A malformed name is still a name, of a calibration that will not be found. */
char *tof_recording_find_calibration_name(const char *json)
{
    g_autoptr(JsonObject) object = parse_object(json, NULL);
    JsonNode *name = object ? json_object_get_member(object, "calibration") : NULL;

    if (!name)
        return NULL;
    return holds(name, G_TYPE_STRING) ? json_node_dup_string(name) : g_strdup("");
}

gboolean tof_recording_decode_frame(const char *json, TofRawFrame *frame, GError **error)
{
    g_autoptr(JsonObject) object = parse_object(json, error);
    g_autoptr(TofSettings) temperatures = tof_settings_new();

    if (!object)
        return FALSE;

    gint64 sequence = count_of(json_object_get_member(object, "sequence"));

    frame->sequence = (guint64)sequence;
    frame->monotonic_ns = count_of(json_object_get_member(object, "monotonic_ns"));
    frame->device_ns = count_of(json_object_get_member(object, "device_ns"));
    if (sequence < 0 || frame->monotonic_ns < 0 ||
        !settings_from_json(object_member(object, "temperatures"), temperatures))
        return tof_fail(error, TOF_ERROR_FORMAT, "its description is malformed");

    frame->temperatures.count = MIN(tof_settings_count(temperatures), TOF_MAX_TEMPERATURES);
    for (guint i = 0; i < frame->temperatures.count; i++) {
        const TofSetting *reading = tof_settings_nth(temperatures, i);
        TofTemperature *temperature = &frame->temperatures.readings[i];

        g_strlcpy(temperature->name, reading->name, sizeof temperature->name);
        g_strcanon(temperature->name, G_CSET_a_2_z G_CSET_DIGITS, '_');
        temperature->celsius = reading->value;
    }
    return TRUE;
}
