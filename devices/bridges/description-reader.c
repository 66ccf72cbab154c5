#include "bridges/description.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static void fail_with(TofYamlReader *reader, const yaml_node_t *at, const GError *error)
{
    if (error)
        tof_yaml_fail(reader, at, "%s", error->message);
}

/* One of the types from `first` to before `end`. */
static TofPartType read_type(TofYamlReader *reader, yaml_node_t *part, TofPartType first,
                             TofPartType end)
{
    const char *names[TOF_N_PART_TYPES + 1] = {NULL};

    for (TofPartType type = first; type < end; type++)
        names[type - first] = tof_part_kinds[type].name;
    return first + tof_yaml_choice(reader, tof_yaml_require(reader, part, "type"), names, 0);
}

static void add_id(TofYamlReader *reader, yaml_node_t *node, TofPart *part)
{
    const char *text = tof_yaml_text(reader, node, "");
    TofUsbId id;

    if (part->n_ids == TOF_PART_MAX_IDS)
        tof_yaml_fail(reader, node, "give at most %d ids", TOF_PART_MAX_IDS);
    else if (tof_usb_id_parse(text, &id, NULL) && !id.serial)
        part->ids[part->n_ids++] = (TofPartId){id.vendor_id, id.product_id};
    else
        tof_yaml_fail(reader, node,
                      "expected VID:PID with four hex digits each, such as 04b4:00f9");
}

static void read_ids(TofYamlReader *reader, yaml_node_t *ids, TofPart *part)
{
    yaml_node_t *item;

    part->n_ids = 0;
    if (ids->type != YAML_SEQUENCE_NODE) {
        add_id(reader, ids, part);
        return;
    }
    for (guint i = 0; (item = tof_yaml_item(reader, ids, i)); i++)
        add_id(reader, item, part);
    if (part->n_ids == 0)
        tof_yaml_fail(reader, ids, "give at least one id");
}

/* An adapter has its factory id unless the description gives another. */
static void read_usb_place(TofYamlReader *reader, yaml_node_t *node, TofPart *part)
{
    yaml_node_t *ids = (part->n_ids > 0 ? tof_yaml_find : tof_yaml_require)(reader, node, "usb");
    const char *serial = tof_yaml_text(reader, tof_yaml_find(reader, node, "serial"), "");

    if (ids)
        read_ids(reader, ids, part);
    part->serial = *serial ? g_strdup(serial) : NULL;
}

static void read_device(TofYamlReader *reader, yaml_node_t *node, TofPart *part)
{
    yaml_node_t *device = tof_yaml_require(reader, node, "device");

    part->device = g_strdup(tof_yaml_text(reader, device, ""));
    if (!g_path_is_absolute(part->device))
        tof_yaml_fail(reader, device, "give the device's whole path, such as %s",
                      part->type == TOF_PART_V4L2 ? "/dev/video0" : "/dev/i2c-1");
}

/* Keys are checked before the type is read, so that a misspelt "type" gets its suggestion. */
static void refuse_keys(TofYamlReader *reader, yaml_node_t *node, const TofPart *part,
                        const char *const *keys)
{
    for (; *keys; keys++) {
        const yaml_node_t *value = tof_yaml_find(reader, node, *keys);

        if (value)
            tof_yaml_fail(reader, value, "\"%s\" does not apply to the type %s", *keys,
                          tof_part_kinds[part->type].name);
    }
}

static TofPart read_part(TofYamlReader *reader, yaml_node_t *node, TofPartType first,
                         TofPartType end)
{
    TofPart part = tof_part_make(read_type(reader, node, first, end));

    if (part.type == TOF_PART_U300) {
        refuse_keys(reader, node, &part, WORDS("usb", "serial", "device", "speed"));
    } else if (part.type == TOF_PART_V4L2 || part.type == TOF_PART_I2C_DEV) {
        refuse_keys(reader, node, &part, WORDS("usb", "serial", "speed"));
        read_device(reader, node, &part);
    } else {
        refuse_keys(reader, node, &part, WORDS("device"));
        read_usb_place(reader, node, &part);
    }
    return part;
}

static gboolean parse_side(char *text, guint *side)
{
    guint64 value = 0;
    gboolean valid = g_ascii_string_to_unsigned(g_strstrip(text), 10, 1, G_MAXUINT16, &value, NULL);

    *side = value;
    return valid;
}

static void read_size(TofYamlReader *reader, yaml_node_t *node, TofFrameChoice *frame)
{
    g_auto(GStrv) sides = g_strsplit_set(tof_yaml_text(reader, node, ""), "xX", -1);

    if (g_strv_length(sides) != 2 || !parse_side(sides[0], &frame->width) ||
        !parse_side(sides[1], &frame->height))
        tof_yaml_fail(reader, node, "expected a size such as 640x480");
}

static void read_frame(TofYamlReader *reader, yaml_node_t *video, TofDescription *description)
{
    TofFrameChoice *frame = &description->frame;
    yaml_node_t *format = tof_yaml_find(reader, video, "format");
    yaml_node_t *size = tof_yaml_find(reader, video, "size");
    yaml_node_t *padding = tof_yaml_find(reader, video, "padding");
    const char *tag = tof_yaml_text(reader, format, "");

    if (!g_str_is_ascii(tag) || g_strlcpy(frame->tag, tag, sizeof frame->tag) >= sizeof frame->tag)
        tof_yaml_fail(reader, format, "expected a tag of up to four characters, such as YUY2");
    if (size)
        read_size(reader, size, frame);
    frame->padding = tof_yaml_choice(reader, padding, tof_padding_names, TOF_PADDING_NONE);
    if (frame->padding != TOF_PADDING_NONE && description->wiring->framing == TOF_FRAMING_STREAM)
        tof_yaml_fail(reader, padding, "the %s's driver finds its own lines; leave padding out",
                      description->wiring->model);
}

static void read_speed(TofYamlReader *reader, yaml_node_t *node, TofDescription *description)
{
    const TofWiring *wiring = description->wiring;
    const TofPartKind *adapter = &tof_part_kinds[description->control.type];
    const guint min = MAX(wiring->min_bus_hz, adapter->min_bus_hz);
    const guint max = MIN(wiring->max_bus_hz, adapter->max_bus_hz);
    const double hz = tof_yaml_number(reader, node, "Hz", description->bus_hz);

    if (hz >= min && hz <= max)
        description->bus_hz = (guint)hz;
    else if (node)
        tof_yaml_fail(reader, node, "the speed must be from %u kHz to %u kHz for the %s on the %s",
                      min / 1000, max / 1000, wiring->model, adapter->title);
}

static double read_switch(TofYamlReader *reader, yaml_node_t *node, const TofSwitch *entry)
{
    if (!entry->unit && entry->max == 1 && g_ascii_isalpha(*tof_yaml_text(reader, node, "")))
        return tof_yaml_boolean(reader, node, FALSE);
    return tof_yaml_number(reader, node, entry->unit ? entry->unit : "", entry->min);
}

static void read_switches(TofYamlReader *reader, yaml_node_t *mapping, TofDescription *description)
{
    g_autoptr(GArray) table = tof_description_list_switches(description);
    yaml_node_t *key, *node;

    /* What is left of "switches:" when every line below it is a comment. */
    if (mapping && mapping->type == YAML_SCALAR_NODE && mapping->data.scalar.length == 0)
        return;

    for (guint i = 0; (node = tof_yaml_pair(reader, mapping, i, &key)); i++) {
        g_autoptr(GError) error = NULL;
        const TofSwitch *entry = tof_switch_find(&g_array_index(table, TofSwitch, 0),
                                                 tof_yaml_text(reader, key, ""), &error);
        const double value = entry ? read_switch(reader, node, entry) : 0;

        if (entry && tof_switch_check(entry, value, &error))
            tof_settings_set(description->switches, entry->name, value);
        fail_with(reader, key, error);
    }
}

static void check_u300(TofYamlReader *reader, yaml_node_t *video, yaml_node_t *control,
                       const TofDescription *description)
{
    const TofFrameChoice *frame = &description->frame;

    if (description->video.type != TOF_PART_UVC ||
        !g_str_equal(description->wiring->model, "s110d"))
        tof_yaml_fail(reader, control, "a U300 needs the camera s110d and video of the type uvc");
    if (*frame->tag || frame->width || frame->padding != TOF_PADDING_NONE)
        tof_yaml_fail(reader, video,
                      "a U300 picks its own frame; leave out format, size and padding");
}

static const TofWiring *read_wiring(TofYamlReader *reader, yaml_node_t *root)
{
    g_autoptr(GError) error = NULL;
    yaml_node_t *camera = tof_yaml_require(reader, root, "camera");
    const TofWiring *wiring = tof_wiring_find(tof_yaml_text(reader, camera, ""), &error);

    fail_with(reader, camera, error);
    return wiring;
}

TofDescription *tof_description_read(TofYamlReader *reader, GError **error)
{
    yaml_node_t *root = tof_yaml_root(reader);

    tof_yaml_version(reader, TOF_DESCRIPTION_VERSION);
    tof_yaml_check_keys(reader, root,
                        WORDS("version", "title", "camera", "video", "control", "switches"));

    const TofWiring *wiring = read_wiring(reader, root);
    yaml_node_t *video = tof_yaml_require(reader, root, "video");
    yaml_node_t *control = tof_yaml_require(reader, root, "control");

    tof_yaml_check_keys(reader, video,
                        WORDS("type", "usb", "serial", "device", "format", "size", "padding"));
    tof_yaml_check_keys(reader, control, WORDS("type", "usb", "serial", "device", "speed"));
    if (!tof_yaml_finish(reader, error))
        return NULL;

    g_auto(TofPart) video_part = read_part(reader, video, TOF_PART_UVC, TOF_PART_MCP2221A);
    g_auto(TofPart) control_part = read_part(reader, control, TOF_PART_MCP2221A, TOF_N_PART_TYPES);
    g_autoptr(TofDescription) description = tof_description_new(wiring, &video_part, &control_part);
    const char *title = tof_yaml_text(reader, tof_yaml_find(reader, root, "title"), "");

    description->title = *title ? g_strdup(title) : NULL;
    read_frame(reader, video, description);
    read_speed(reader, tof_yaml_find(reader, control, "speed"), description);
    read_switches(reader, tof_yaml_find(reader, root, "switches"), description);
    if (control_part.type == TOF_PART_U300)
        check_u300(reader, video, control, description);
    return tof_yaml_finish(reader, error) ? g_steal_pointer(&description) : NULL;
}

TofDescription *tof_description_load(const char *path, GError **error)
{
    g_autoptr(TofYamlReader) reader = tof_yaml_reader_open(path, error);
    TofDescription *description = reader ? tof_description_read(reader, error) : NULL;

    if (description)
        description->path = g_strdup(path);
    return description;
}
