#include "bridges/description.h"
#include "quantity.h"

/* A device's own strings may hold anything. */
static void append_text(GString *yaml, const char *key, const char *text)
{
    if (!text)
        return;

    g_autofree char *valid = g_utf8_make_valid(text, -1);

    g_string_append_printf(yaml, "%s: \"", key);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);

        if (c == '"' || c == '\\')
            g_string_append_printf(yaml, "\\%c", (char)c);
        else if (c == ' ' || (g_unichar_isprint(c) && !g_unichar_isspace(c)))
            g_string_append_unichar(yaml, c);
        else
            g_string_append_printf(yaml, "\\U%08X", c);
    }
    g_string_append(yaml, "\"\n");
}

static void append_part(GString *yaml, const char *key, const TofPart *part)
{
    const gboolean is_list = part->n_ids > 1;

    g_string_append_printf(yaml, "%s:\n  type: %s\n", key, tof_part_kinds[part->type].name);
    if (is_list)
        g_string_append(yaml, "  usb:\n");
    for (guint i = 0; i < part->n_ids; i++)
        g_string_append_printf(yaml, "%s \"%04x:%04x\"\n",
                               is_list ? "    -" : "  usb:", part->ids[i].vendor,
                               part->ids[i].product);
    append_text(yaml, "  serial", part->serial);
    append_text(yaml, "  device", part->device);
}

static void append_frame(GString *yaml, const TofFrameChoice *frame)
{
    append_text(yaml, "  format", *frame->tag ? frame->tag : NULL);
    if (frame->width)
        g_string_append_printf(yaml, "  size: %ux%u\n", frame->width, frame->height);
    if (frame->padding != TOF_PADDING_NONE)
        g_string_append_printf(yaml, "  padding: %s\n", tof_padding_names[frame->padding]);
}

static void append_switches(GString *yaml, const TofDescription *description)
{
    g_autoptr(GArray) table = tof_description_list_switches(description);

    if (tof_settings_count(description->switches) > 0)
        g_string_append(yaml, "switches:\n");
    for (const TofSwitch *entry = &g_array_index(table, TofSwitch, 0); entry->name; entry++) {
        g_autofree char *value =
            tof_switch_format(entry, tof_settings_get(description->switches, entry->name, 0));

        if (tof_settings_has(description->switches, entry->name))
            g_string_append_printf(yaml, "  %s: %s\n", entry->name, value);
    }
}

char *tof_description_to_yaml(const TofDescription *description)
{
    GString *yaml = g_string_new(NULL);
    g_autofree char *speed = tof_quantity_format(description->bus_hz / 1000.0, "kHz");

    g_string_append_printf(yaml, "version: %d\n", TOF_DESCRIPTION_VERSION);
    append_text(yaml, "title", description->title);
    g_string_append_printf(yaml, "camera: %s\n", description->wiring->model);
    append_part(yaml, "video", &description->video);
    append_frame(yaml, &description->frame);
    append_part(yaml, "control", &description->control);
    if (description->bus_hz > 0)
        g_string_append_printf(yaml, "  speed: %s\n", speed);
    append_switches(yaml, description);
    return g_string_free(yaml, FALSE);
}
