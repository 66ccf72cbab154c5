#include "bridges/wiring.h"

#include <math.h>

#include "errors.h"
#include "quantity.h"
#include "suggest.h"

/* Each driver's header says what its switches mean. */
static const TofSwitch epc660_switches[] = {
    {"i2c_address", 0x08, 0x77, .is_address = TRUE},
    {"saturation_bit", 12, 15},
    {"split_flag_in_lsb", 0, 1},
    {"length_1_on_odd_rows", 0, 1},
    {"led_inverted", 0, 1},
    {"modclk_mhz", 3, 96, "MHz"},
    {"needs_sequencer", 0, 1},
    {"epc635_program", 0, 1},
    {NULL},
};

static const TofSwitch s110d_switches[] = {
    {"zero_checksum", 0, 1},
    {"boot_flag_address", 0, 0xFFFF, .is_address = TRUE},
    {"multi_freq_low_bit", 23, 24},
    {"sample_shift", 0, 6},
    {"counts_unsent_frames", 0, 1},
    {"negate_x", 0, 1},
    {"negate_y", 0, 1},
    {NULL},
};

static const TofSwitch gc1za_switches[] = {
    {"repeated_start", 0, 1},
    {"vd_bit", 14, 15},
    {"vd_level", 0, 1},
    {"hd_level", 0, 1},
    {"whole_frames", 0, 1},
    {"ir_first", 0, 1},
    {"flip_depth", 0, 1},
    {"flip_color", 0, 1},
    {"color", 0, 1},
    {"command_delay", 0, 1000, "ms"},
    {NULL},
};

/* Only the Panasonic's datasheet gives a slowest clock (2.3). */
static const TofWiring wirings[] = {
    {"epc660", 10000, 400000, 1000000, TOF_FRAMING_EXACT, 158 * 153600, epc660_switches},
    {"s110d", 10000, 400000, 1000000, TOF_FRAMING_RAW10, 0, s110d_switches},
    {"gc1za", 95000, 100000, 105000, TOF_FRAMING_STREAM, 47 * 614400, gc1za_switches},
};

const TofWiring *tof_wiring_find(const char *model, GError **error)
{
    const char *models[G_N_ELEMENTS(wirings) + 1] = {NULL};

    for (gsize i = 0; i < G_N_ELEMENTS(wirings); i++)
        models[i] = wirings[i].model;

    int index = tof_choose("camera model", model, models, error);

    return index < 0 ? NULL : &wirings[index];
}

const TofSwitch *tof_switch_find(const TofSwitch *table, const char *name, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    for (const TofSwitch *entry = table; entry->name; entry++)
        g_strv_builder_add(builder, entry->name);

    g_auto(GStrv) names = g_strv_builder_end(builder);
    int index = tof_choose("switch", name, (const char *const *)names, error);

    return index < 0 ? NULL : &table[index];
}

gboolean tof_switch_check(const TofSwitch *entry, double value, GError **error)
{
    if (value >= entry->min && value <= entry->max && (entry->unit || value == floor(value)))
        return TRUE;

    g_autofree char *min = tof_switch_format(entry, entry->min);
    g_autofree char *max = tof_switch_format(entry, entry->max);

    return tof_fail(error, TOF_ERROR_USAGE, "%s must be %sfrom %s to %s", entry->name,
                    entry->unit ? "" : "a whole number ", min, max);
}

char *tof_switch_format(const TofSwitch *entry, double value)
{
    return entry->is_address ? g_strdup_printf("0x%02X", (guint)value)
                             : tof_quantity_format(value, entry->unit ? entry->unit : "");
}
