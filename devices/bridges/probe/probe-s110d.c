/* Sends only reads and the sleep command. */
#include <string.h>

#include "bridges/probe/probing.h"
#include "s110d/s110d-embedded.h"
#include "s110d/s110d-packet.h"

#define LIBRARY_BOOT_FLAG 0x2DF2
#define FIRST_FIRMWARE_WITH_STATE 0x0108
#define BOOT_PATIENCE_NS G_GINT64_CONSTANT(3000000000)
#define SWITCH_PATIENCE_NS 1000000000
#define POLL_NS 50000000

/* The first two may predate the start. */
#define N_FRAMES 3

typedef struct {
    TofProbing *probing;
    gboolean reports_state;
    guint state;
} Module;

static gboolean request(TofProbing *probing, TofS110dKind kind, guint address, guint8 *bytes,
                        gsize size, GError **error)
{
    guint8 header[TOF_S110D_REQUEST_BYTES];

    tof_s110d_build_request(header, kind, address);
    return tof_bridge_transact(
        probing->bridge,
        &(TofI2cTransaction){TOF_S110D_I2C_ADDRESS, header, sizeof header, bytes, size}, error);
}

static gboolean read_register(TofProbing *probing, guint address, guint32 *value, GError **error)
{
    guint8 bytes[sizeof *value] = {0};
    gboolean done = request(probing, TOF_S110D_READ_REGISTER, address, bytes, sizeof bytes, error);

    *value = tof_s110d_load(bytes, sizeof bytes);
    return done;
}

/* Gives the address at which the flag was set, or 0 if the module answers but never sets it. */
static gboolean find_boot_flag(TofProbing *probing, guint *address, GError **error)
{
    const guint given =
        (guint)tof_probing_get_switch(probing, "boot_flag_address", TOF_S110D_BOOT_FLAG);
    const guint other = given == TOF_S110D_BOOT_FLAG ? LIBRARY_BOOT_FLAG : TOF_S110D_BOOT_FLAG;
    const gint64 deadline_ns = tof_bridge_now(probing->bridge) + BOOT_PATIENCE_NS;

    do {
        guint8 flags[2] = {0};
        gboolean answered = request(probing, TOF_S110D_READ_ITEM, given, flags, 1, NULL);

        if (flags[0] != 1 &&
            !request(probing, TOF_S110D_READ_ITEM, other, flags + 1, 1, answered ? NULL : error) &&
            !answered)
            return FALSE;
        *address = flags[0] == 1 ? given : flags[1] == 1 ? other : 0;
        tof_probing_sleep(probing, *address ? 0 : POLL_NS);
    } while (!*address && tof_bridge_now(probing->bridge) < deadline_ns);
    return TRUE;
}

/* Table 4, by the state that is left. It gives no time for going to sleep but that from power-on.
 */
static gint64 switching_ns(guint from, guint to)
{
    static const gint64 waking_ms[] = {[TOF_S110D_S2] = 290, [TOF_S110D_S3] = 1150};

    return (to < from ? waking_ms[from] : to == TOF_S110D_S3 ? 100 : 0) * 1000000;
}

/* Leaves `state` as it was if the module ignores the command. */
static gboolean command(Module *module, guint state, gboolean zero_checksum, GError **error)
{
    TofProbing *probing = module->probing;
    guint8 packet[TOF_S110D_PACKET_BYTES];
    guint32 value = state;

    tof_s110d_build_command(packet, TOF_S110D_SLEEP, 0, state, zero_checksum);
    if (!tof_bridge_transact(probing->bridge,
                             &(TofI2cTransaction){TOF_S110D_I2C_ADDRESS, packet, sizeof packet},
                             error))
        return FALSE;

    /* From here on it may be awake, even if the rest fails. */
    const guint before = module->state;

    module->state = state;
    tof_probing_sleep(probing, switching_ns(before, state));
    for (gint64 deadline_ns = tof_bridge_now(probing->bridge) + SWITCH_PATIENCE_NS;
         module->reports_state; tof_probing_sleep(probing, POLL_NS)) {
        if (!read_register(probing, TOF_S110D_SLEEP_REGISTER, &value, error))
            return FALSE;
        if ((value & 0xFF) == state || tof_bridge_now(probing->bridge) > deadline_ns)
            break;
    }
    module->state = (value & 0xFF) == state ? state : before;
    return TRUE;
}

/* A module that refuses or ignores one checksum gets the other. */
static gboolean step(Module *module, guint state, GError **error)
{
    gboolean zero = tof_probing_get_switch(module->probing, "zero_checksum", 0) != 0;

    if (!command(module, state, zero, NULL) || module->state != state) {
        zero = !zero;
        if (!command(module, state, zero, error))
            return FALSE;
    }
    if (module->state != state)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "the module does not go to %s with either checksum",
                        tof_s110d_driver.states[state].name);
    if (module->reports_state)
        tof_settings_set(module->probing->probe->switches, "zero_checksum", zero);
    return TRUE;
}

static gboolean enter(Module *module, guint state, GError **error)
{
    while (module->state != state) {
        if (!step(module, module->state < state ? module->state + 1 : module->state - 1, error))
            return FALSE;
    }
    return TRUE;
}

/* Keeps only letters and digits, as the vendor's library does. */
static gboolean read_product(TofProbing *probing, GString *product, GError **error)
{
    guint8 name[8];

    if (!request(probing, TOF_S110D_READ_ITEM, TOF_S110D_PRODUCT_NAME, name, sizeof name, error))
        return FALSE;
    for (gsize i = 0; i < sizeof name; i++) {
        if (g_ascii_isalnum(name[i]))
            g_string_append_c(product, (char)name[i]);
    }
    return TRUE;
}

/* The vendor's library asks the U300 for no boot flag, and reads nothing from a sleeping module. */
static gboolean read_product_on_u300(TofProbing *probing, GString *product, GError **error)
{
    if (read_product(probing, product, NULL) && product->len > 0)
        return TRUE;
    if (!probing->options->passive) {
        if (!enter(&(Module){probing, .state = TOF_S110D_S3}, TOF_S110D_S1, error))
            return FALSE;
        tof_probe_note(probing->probe, "the module was silent, so it was woken to s1");
    }
    return read_product(probing, product, error);
}

static gboolean s110d_identify(TofProbing *probing, GError **error)
{
    const gboolean on_u300 = tof_probing_get_switch(probing, "vendor_sequence", 0) != 0;
    g_autoptr(GString) product = g_string_new(NULL);
    guint flag = 0;

    if (!on_u300 && !find_boot_flag(probing, &flag, error))
        return FALSE;
    if (!on_u300 && !flag) {
        tof_probing_add_answer(probing, TOF_S110D_I2C_ADDRESS, NULL, "no boot flag is set");
        return TRUE;
    }
    if (!(on_u300 ? read_product_on_u300 : read_product)(probing, product, error))
        return FALSE;

    const char *model = strstr(product->str, "S110D") ? "s110d" : NULL;

    tof_probing_add_answer(probing, TOF_S110D_I2C_ADDRESS, model, "product \"%s\"", product->str);
    if (model && flag)
        tof_settings_set(probing->probe->switches, "boot_flag_address", flag);
    return TRUE;
}

/* A module that does not say is woken as if it had just been powered. */
static gboolean read_state(Module *module, GError **error)
{
    guint8 firmware[5];
    guint32 value;

    if (!request(module->probing, TOF_S110D_READ_ITEM, TOF_S110D_FIRMWARE, firmware,
                 sizeof firmware, error) ||
        !read_register(module->probing, TOF_S110D_SLEEP_REGISTER, &value, error))
        return FALSE;
    module->reports_state =
        tof_s110d_load(firmware, 2) >= FIRST_FIRMWARE_WITH_STATE && (value & 0xFF) <= TOF_S110D_S3;
    module->state = module->reports_state ? value & 0xFF : TOF_S110D_S3;
    return TRUE;
}

static gboolean capture(Module *module, TofConfiguration *configuration, GError **error)
{
    TofProbing *probing = module->probing;

    if (!enter(module, MIN(module->state, TOF_S110D_S1), error) ||
        !read_register(probing, TOF_S110D_OUTPUT_REGISTER,
                       &configuration->registers[TOF_S110D_OUTPUT_REGISTER], error))
        return FALSE;
    tof_s110d_driver.derive(configuration);

    const TofWireFormat wire = tof_s110d_driver.wire_format(configuration);

    if (!tof_probing_start_video(probing, &wire, error))
        return FALSE;
    probing->probe->ran = module->state != TOF_S110D_ACTIVE;
    return enter(module, TOF_S110D_ACTIVE, error) &&
           tof_probing_collect(probing, N_FRAMES, 0, "check the MIPI lanes and LD Enable", error);
}

/* Only the low 8 bits of a sample carry data, so the lowest bit in use tells where it lies. */
static guint find_shift(const guint8 *bytes, gsize size)
{
    guint any = 1 << TOF_S110D_USUAL_SHIFT;

    for (gsize i = 0; i < size; i += 2)
        any |= bytes[i];
    return g_bit_nth_lsf(any, -1);
}

/* X must grow to the right and Y downward, so each has the sign of its half of the picture. */
static void find_axes(TofSettings *switches, guint16 *const planes[])
{
    gint64 votes[2] = {0};

    for (gsize i = 0; i < (gsize)TOF_S110D_WIDTH * TOF_S110D_HEIGHT; i++) {
        votes[0] += (gint16)planes[0][i] * (i % TOF_S110D_WIDTH < TOF_S110D_WIDTH / 2 ? -1 : 1);
        votes[1] += (gint16)planes[1][i] * (i / TOF_S110D_WIDTH < TOF_S110D_HEIGHT / 2 ? -1 : 1);
    }
    if (votes[0] != 0 && votes[1] != 0) {
        tof_settings_set(switches, "negate_x", votes[0] < 0);
        tof_settings_set(switches, "negate_y", votes[1] < 0);
    }
}

static void decode(TofProbe *probe, guint mode, GBytes *frame)
{
    const gsize n_pixels = (gsize)TOF_S110D_WIDTH * TOF_S110D_HEIGHT;
    g_autofree guint16 *words = g_new(guint16, TOF_S110D_MAX_WORDS * n_pixels);
    const gsize size = g_bytes_get_size(frame);
    TofS110dUnpackJob job = {{mode, size == tof_s110d_frame_bytes(mode, TRUE)},
                             g_bytes_get_data(frame, NULL)};

    for (guint i = 0; i < TOF_S110D_MAX_WORDS; i++)
        job.planes[i] = words + i * n_pixels;
    if (!job.layout.packed) {
        job.layout.shift = find_shift(job.bytes, size);
        tof_settings_set(probe->switches, "sample_shift", job.layout.shift);
    }
    tof_s110d_unpack(TOF_ISA_BASELINE, &job);
    if (mode == 0)
        find_axes(probe->switches, job.planes);

    const TofS110dEmbedded line = tof_s110d_embedded_read(&job.layout, job.bytes);

    if (tof_s110d_embedded_is_blank(&line))
        tof_probe_note(probe, "the embedded line is blank; check that the bridge keeps line 0");
    probe->picture =
        g_strdup_printf("mode %u, %s, with %u mm at the centre and the sensor at %.0f °C", mode,
                        job.layout.packed ? "packed" : "unpacked",
                        job.planes[mode == 0 ? 2 : 0][n_pixels / 2 + TOF_S110D_WIDTH / 2],
                        tof_s110d_embedded_get_temperatures(&line).readings[0].celsius);
}

static gboolean s110d_examine(TofProbing *probing, GError **error)
{
    Module module = {probing};
    TofConfiguration configuration;

    if (!read_state(&module, error))
        return FALSE;

    const guint found = module.reports_state ? module.state : TOF_S110D_S1;

    probing->probe->state = module.reports_state ? tof_s110d_driver.states[found].name : NULL;
    if (found != TOF_S110D_ACTIVE && !tof_probing_may_run(probing))
        return TRUE;
    tof_configuration_init(&configuration, tof_driver_get_map(&tof_s110d_driver));

    gboolean captured = capture(&module, &configuration, error);

    /* Only the acknowledge of the command to go active may have been lost. */
    if (!captured && probing->probe->ran)
        module.state = TOF_S110D_ACTIVE;
    if (!enter(&module, found, captured ? error : NULL) || !captured)
        return FALSE;

    const TofWireFormat wire = tof_s110d_driver.wire_format(&configuration);
    g_autoptr(GBytes) frame = tof_probing_unpad(probing, &wire);

    if (frame)
        decode(probing->probe, (guint)tof_configuration_get_named(&configuration, "mode"), frame);
    return TRUE;
}

const TofProber tof_s110d_prober = {"s110d", s110d_identify, s110d_examine};
