#include "s110d-embedded.h"

#include <string.h>

#include "s110d-settings.h"

#define FRAME_COUNT_AT 6
#define SENSOR_TEMPERATURE_AT 17
#define DRIVER_TEMPERATURE_AT 19
#define HEALTH_AT 82

/* Table 24 prints a multiplication, but the vendor's library divides. */
#define COUNTS_PER_KELVIN 256.0

typedef struct {
    const char *name; /* in the register map */
    guint at, low_bit, n_bits;
    gboolean is_signed;
} Entry;

static const Entry entries[] = {
    {"filter1", 8, 4, 1},
    {"filter2", 8, 5, 1},
    {"remove_flying_pixel", 8, 6, 1},
    {"filter3", 8, 7, 1},
    {"amp_max_limit", 21, 0, 16},
    {"amp_min_limit", 23, 0, 16},
    {"depth_max_limit", 25, 0, 16},
    {"depth_min_limit", 27, 0, 16},
    {"mci_thresh", 29, 0, 13},
    {"mci_flag", 35, 0, 4},
    {"scat_threshold", 38, 0, 16},
    {"flying_pixel_threshold", 40, 0, 16},
    {"temporal_mblur", 42, 0, 8},
    {"multi_freq_ctrl", 43, 0, 8},
    {"data_format_sel", 68, 0, 4},
    {"g_offset", 73, 0, 16, TRUE},
};

TofS110dEmbedded tof_s110d_embedded_read(const TofS110dLayout *layout, const guint8 *bytes)
{
    TofS110dEmbedded line;

    tof_s110d_read_samples(layout, bytes, sizeof line.em, line.em);
    return line;
}

gboolean tof_s110d_embedded_is_blank(const TofS110dEmbedded *line)
{
    static const TofS110dEmbedded blank;

    return memcmp(line, &blank, sizeof blank) == 0;
}

/* Beside the counter, little changes from frame to frame. Zeros that agree are no evidence, because
 * pixels without a depth are zeros too. */
gboolean tof_s110d_embedded_are_alike(const TofS110dEmbedded *a, const TofS110dEmbedded *b)
{
    guint n_same = 0, n_different = 0;

    for (gsize i = 0; i < sizeof a->em; i++) {
        if (i == FRAME_COUNT_AT || i == FRAME_COUNT_AT + 1)
            continue;
        n_same += a->em[i] == b->em[i] && a->em[i] != 0;
        n_different += a->em[i] != b->em[i];
    }
    return n_same >= n_different;
}

static guint16 pair_at(const TofS110dEmbedded *line, guint at)
{
    return tof_s110d_load(&line->em[at], 2);
}

guint16 tof_s110d_embedded_get_frame_count(const TofS110dEmbedded *line)
{
    return pair_at(line, FRAME_COUNT_AT);
}

TofTemperatures tof_s110d_embedded_get_temperatures(const TofS110dEmbedded *line)
{
    return (TofTemperatures){
        2,
        {{"sensor", pair_at(line, SENSOR_TEMPERATURE_AT) / COUNTS_PER_KELVIN},
         {"laser_driver", pair_at(line, DRIVER_TEMPERATURE_AT) / COUNTS_PER_KELVIN}}};
}

gboolean tof_s110d_embedded_is_healthy(const TofS110dEmbedded *line)
{
    return line->em[HEALTH_AT] != 0;
}

static int value_of(const TofS110dEmbedded *line, const Entry *entry)
{
    int bits = pair_at(line, entry->at) >> entry->low_bit & ((1 << entry->n_bits) - 1);

    return entry->is_signed ? (gint16)bits : bits;
}

TofSettings *tof_s110d_embedded_get_settings(const TofS110dEmbedded *line,
                                             const TofSettings *others)
{
    TofSettings *settings = tof_settings_merge(others, NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(entries); i++)
        tof_settings_set(settings, entries[i].name, value_of(line, &entries[i]));

    TofS110dFormat format =
        tof_s110d_parse_format((guint)tof_settings_get(settings, "data_format_sel", 0));

    tof_settings_set(settings, "depth_output", format.radial);
    tof_settings_set(settings, "ir_output", format.intensity);
    tof_settings_set(settings, "frame_rate", format.frame_rate);
    return settings;
}

gboolean tof_s110d_embedded_settings_equal(const TofS110dEmbedded *a, const TofS110dEmbedded *b)
{
    for (gsize i = 0; i < G_N_ELEMENTS(entries); i++) {
        if (value_of(a, &entries[i]) != value_of(b, &entries[i]))
            return FALSE;
    }
    return TRUE;
}
