/* Writes only the EEPROM's address pointer, which it puts back, and one release of the shutter. */
#include "bridges/probe/probing.h"
#include "epc660/epc660-chip.h"
#include "epc660/epc660-geometry.h"
#include "epc660/epc660-registers.h"
#include "epc660/epc660-settings.h"
#include "phase.h"

#define N_STRAPS 4
#define FIRST_SETTING 0x20
#define FIRST_SPARE_BIT 12
#define N_DCS 4

static gboolean read_registers(TofProbing *probing, guint8 address, guint8 first, guint8 *values,
                               gsize count, GError **error)
{
    return tof_bridge_transact(probing->bridge,
                               &(TofI2cTransaction){address, &first, 1, values, count}, error);
}

static gboolean write_register(TofProbing *probing, guint8 address, guint8 number, guint8 value,
                               GError **error)
{
    return tof_bridge_transact(probing->bridge,
                               &(TofI2cTransaction){address, (guint8[]){number, value}, 2}, error);
}

gboolean tof_probing_read_epc660_type(TofProbing *probing, guint8 address, guint8 *type,
                                      GError **error)
{
    guint8 pointer;

    if (!read_registers(probing, address, EEPROM_ADDRESS, &pointer, 1, error))
        return FALSE;

    gboolean done = write_register(probing, address, EEPROM_ADDRESS, PART_TYPE, error) &&
                    read_registers(probing, address, EEPROM_DATA, type, 1, error);

    return write_register(probing, address, EEPROM_ADDRESS, pointer, done ? error : NULL) && done;
}

/* The description's address comes first, and then the four that the straps can give. */
static gboolean epc660_identify(TofProbing *probing, GError **error)
{
    const guint8 given =
        (guint8)tof_probing_get_switch(probing, "i2c_address", TOF_EPC660_DEFAULT_ADDRESS);
    g_autoptr(GError) failure = NULL;
    gboolean answered = FALSE;

    for (guint i = 0; i <= N_STRAPS; i++) {
        const guint8 address = i == 0 ? given : TOF_EPC660_DEFAULT_ADDRESS + i - 1;
        guint8 type = 0;

        if (i > 0 && address == given)
            continue;
        g_clear_error(&failure);
        if (tof_probing_read_epc660_type(probing, address, &type, &failure)) {
            answered = TRUE;
            tof_probing_add_answer(probing, address,
                                   tof_epc660_check_part_type(type, NULL) ? "epc660" : NULL,
                                   "part type 0x%02X", type);
        }
        if (tof_epc660_check_part_type(type, NULL) && !failure) {
            tof_settings_set(probing->probe->switches, "i2c_address", address);
            return TRUE;
        }
        if (failure && failure->code != TOF_ERROR_NACK) {
            answered = FALSE;
            break;
        }
    }
    if (!answered)
        g_propagate_error(error, g_steal_pointer(&failure));
    return answered;
}

static gboolean read_configuration(TofProbing *probing, guint8 address,
                                   TofConfiguration *configuration, GError **error)
{
    const TofRegisterMap *map = tof_driver_get_map(&tof_epc660_driver);
    guint8 bytes[N_ADDRESSES];

    tof_configuration_init(configuration, map);
    for (guint first = FIRST_SETTING, end; first < FIRST_EEPROM_ONLY; first = end + 1) {
        for (end = first; end < FIRST_EEPROM_ONLY && tof_register_map_listed_mask(map, end);)
            end++;
        if (end > first && !read_registers(probing, address, first, bytes, end - first, error))
            return FALSE;
        for (guint i = first; i < end; i++)
            configuration->registers[i] = bytes[i - first];
    }
    PUT("epc635_program", tof_probing_get_switch(probing, "epc635_program", 0));
    tof_epc660_derive(configuration);
    return TRUE;
}

static gboolean check_safe_to_run(const TofConfiguration *configuration, GError **error)
{
    static const char *const lights[] = {"frame1_light", "frame2_light", "frame3_light",
                                         "frame4_light", "grayscale_light"};

    if (!tof_epc660_is_powered(configuration))
        return tof_fail(error, TOF_ERROR_REFUSED, "it is powered down");
    for (gsize i = 0; i < G_N_ELEMENTS(lights); i++) {
        if (GET(lights[i]) == LIGHT_DC)
            return tof_fail(error, TOF_ERROR_UNSAFE, "%s is dc, which can burn the LEDs",
                            lights[i]);
    }
    return tof_epc660_check_ready(configuration, error) && tof_epc660_check(configuration, error);
}

static gboolean may_run(TofProbing *probing, const TofConfiguration *configuration)
{
    g_autoptr(GError) obstacle = NULL;

    if (!check_safe_to_run(configuration, &obstacle))
        tof_probe_note(probing->probe, "the chip was not started: %s", obstacle->message);
    return !obstacle && tof_probing_may_run(probing);
}

/* Of the four spare lines, one that is high for some pixels only must be XSYNC_SAT. */
static guint16 find_saturation_mask(TofProbing *probing, const guint8 *bytes, gsize size)
{
    guint any = 0, all = G_MAXUINT16;

    for (gsize i = 1; i < size; i += 2) {
        any |= bytes[i] << 8;
        all &= bytes[i] << 8;
    }

    const guint mask = (any & ~all) >> FIRST_SPARE_BIT << FIRST_SPARE_BIT;

    if (mask != 0 && (mask & (mask - 1)) == 0) {
        tof_settings_set(probing->probe->switches, "saturation_bit", g_bit_nth_lsf(mask, -1));
        return mask;
    }
    tof_probe_note(probing->probe, "saturation_bit is not settled: %s",
                   mask ? "several of bits 12 to 15 change; tie the spare lines low"
                        : "probe again with part of the picture saturated");
    return 0;
}

static void decode(TofProbing *probing, const TofConfiguration *configuration, GBytes *frame)
{
    gsize size;
    const guint8 *bytes = g_bytes_get_data(frame, &size);
    TofEpc660Encoding encoding = {(guint)GET("tcmi_format"), IS_ON("signed_data")};
    TofEpc660Layout layout = tof_epc660_get_layout(configuration);

    layout.gap = 0;
    if (encoding.packing == TOF_EPC660_12_BIT && IS_ON("saturation_pin"))
        encoding.saturation_mask = find_saturation_mask(probing, bytes, size);

    const gsize count = (gsize)layout.width * tof_epc660_count_rows(&layout);
    g_autofree guint16 *samples = g_new(guint16, count);
    gsize n_valid = 0;
    double sum = 0;

    if (!tof_epc660_decode(bytes, size, &encoding, &layout, (guint16 *[]){samples, NULL}))
        return;
    for (gsize i = 0; i < count; i++) {
        if (samples[i] > 0 && samples[i] < TOF_DCS_MAX) {
            n_valid++;
            sum += samples[i];
        }
    }
    probing->probe->picture = g_strdup_printf(
        "a DCS of %ux%u, with %zu samples in range, whose mean is %.0f (zero is %d)", layout.width,
        tof_epc660_count_rows(&layout), n_valid, sum / (double)MAX(n_valid, 1), TOF_DCS_ZERO);
}

/* The shutter closes by itself after one measurement (6.2), so nothing is left to undo. */
static gboolean epc660_examine(TofProbing *probing, GError **error)
{
    const guint8 address =
        (guint8)tof_probing_get_switch(probing, "i2c_address", TOF_EPC660_DEFAULT_ADDRESS);
    TofProbe *probe = probing->probe;
    TofConfiguration configuration;

    if (!read_configuration(probing, address, &configuration, error))
        return FALSE;

    const TofWireFormat wire = tof_epc660_wire_format(&configuration);
    const gboolean running = configuration.registers[SHUTTER_CONTROL] == SHUTTER_CONTINUOUS;
    const guint state = !tof_epc660_is_powered(&configuration) ? TOF_EPC660_POWER_DOWN
                        : running                              ? TOF_EPC660_RUN
                                                               : TOF_EPC660_READY;

    probe->state = tof_epc660_driver.states[state].name;
    if (state != TOF_EPC660_RUN && !may_run(probing, &configuration))
        return TRUE;
    if (!tof_probing_start_video(probing, &wire, error))
        return FALSE;
    probe->ran = !running;
    if ((!running && !write_register(probing, address, SHUTTER_CONTROL, SHUTTER_RELEASE, error)) ||
        !tof_probing_collect(probing, N_DCS, 0,
                             "load the sequencer program with \"tofscope-cli script\", and check "
                             "DCLK, VSYNC and HSYNC",
                             error))
        return FALSE;

    g_autoptr(GBytes) frame = tof_probing_unpad(probing, &wire);

    if (frame)
        decode(probing, &configuration, frame);
    return TRUE;
}

const TofProber tof_epc660_prober = {"epc660", epc660_identify, epc660_examine};
