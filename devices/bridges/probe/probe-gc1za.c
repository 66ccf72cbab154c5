/* Writes only ModuleState. */
#include "bridges/probe/probing.h"
#include "gc1za/gc1za-decoder.h"

#define OUTPUT_SEL 0x09
#define PATIENCE_NS 1000000000
#define RETRY_NS 10000000

/* Enough for two whole frames wherever the stream is joined, however the bridge cuts it. */
#define N_WIRE_FRAMES 8
#define SPAN_NS (3 * TOF_GC1ZA_FRAME_NS)

/* What one set of switches makes of the stream. */
typedef struct {
    guint n_depth, n_bayer;
    guint16 bits[2]; /* that are ever set in a depth picture's even words, and in its odd ones */
    guint16 centre[2];
} Yield;

static gboolean read_once(TofProbing *probing, gboolean repeated_start, guint8 number,
                          guint8 *value, GError **error)
{
    TofBridge *bridge = probing->bridge;
    const guint8 address = TOF_GC1ZA_I2C_ADDRESS;

    return (repeated_start ||
            tof_bridge_transact(bridge, &(TofI2cTransaction){address, &number, 1}, error)) &&
           tof_bridge_transact(
               bridge, &(TofI2cTransaction){address, &number, repeated_start ? 1 : 0, value, 1},
               error);
}

static gboolean gc1za_identify(TofProbing *probing, GError **error)
{
    gboolean repeated_start = tof_probing_get_switch(probing, "repeated_start", 1) != 0;
    guint8 type = 0;

    if (!read_once(probing, repeated_start, TOF_GC1ZA_MODULE_TYPE, &type, NULL) ||
        type != TOF_GC1ZA_TYPE) {
        repeated_start = !repeated_start;
        if (!read_once(probing, repeated_start, TOF_GC1ZA_MODULE_TYPE, &type, error))
            return FALSE;
    }
    tof_probing_add_answer(probing, TOF_GC1ZA_I2C_ADDRESS, type == TOF_GC1ZA_TYPE ? "gc1za" : NULL,
                           "module type 0x%02X", type);
    if (type == TOF_GC1ZA_TYPE)
        tof_settings_set(probing->probe->switches, "repeated_start", repeated_start);
    return TRUE;
}

/* Reads a register, or with `writes` sets it. A busy camera is asked again (2.3). */
static gboolean exchange(TofProbing *probing, gboolean writes, guint8 number, guint8 *value,
                         GError **error)
{
    const gboolean repeated_start = tof_probing_get_switch(probing, "repeated_start", 1) != 0;
    const TofI2cTransaction write = {TOF_GC1ZA_I2C_ADDRESS, (guint8[]){number, *value}, 2};

    for (gint64 deadline_ns = tof_bridge_now(probing->bridge) + PATIENCE_NS;;) {
        g_autoptr(GError) failure = NULL;

        if (writes ? tof_bridge_transact(probing->bridge, &write, &failure)
                   : read_once(probing, repeated_start, number, value, &failure))
            return TRUE;
        if (failure->code != TOF_ERROR_NACK || tof_bridge_now(probing->bridge) > deadline_ns) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
        tof_probing_sleep(probing, RETRY_NS);
    }
}

/* The camera serves one command in each frame. */
static gboolean move(TofProbing *probing, TofGc1zaState state, GError **error)
{
    if (!exchange(probing, TRUE, TOF_GC1ZA_MODULE_STATE, &(guint8){state + 1}, error))
        return FALSE;
    tof_probing_sleep(probing, TOF_GC1ZA_LONGEST_FRAME_NS);
    return TRUE;
}

static gboolean collect(TofProbing *probing, GError **error)
{
    return tof_probing_collect(probing, N_WIRE_FRAMES, SPAN_NS,
                               "check IMG_DAT_FCK and the two sync wires", error);
}

/* RUN and STANDBY are entered only from IDLE (3.1). */
static gboolean run_briefly(TofProbing *probing, TofGc1zaState found, GError **error)
{
    gboolean done = (found == TOF_GC1ZA_IDLE || move(probing, TOF_GC1ZA_IDLE, error)) &&
                    move(probing, TOF_GC1ZA_RUN, error) && collect(probing, error);
    GError **later = done ? error : NULL;

    probing->probe->ran = TRUE;
    return move(probing, TOF_GC1ZA_IDLE, later) &&
           (found == TOF_GC1ZA_IDLE || move(probing, found, later)) && done;
}

static void count_picture(const TofGc1zaPicture *picture, gpointer user_data)
{
    const gsize count = (gsize)TOF_GC1ZA_LINE_WORDS * TOF_GC1ZA_HEIGHT;
    const gsize centre = count / 2 + TOF_GC1ZA_WIDTH;
    Yield *yield = user_data;

    if (picture->is_bayer) {
        yield->n_bayer++;
        return;
    }
    yield->n_depth++;
    for (gsize i = 0; i < count; i++)
        yield->bits[i % 2] |= picture->words[i];
    yield->centre[0] = picture->words[centre];
    yield->centre[1] = picture->words[centre + 1];
}

static Yield try_switches(const GPtrArray *frames, TofGc1zaBus bus, const TofSettings *switches)
{
    Yield yield = {0};
    g_autoptr(TofGc1zaDecoder) decoder =
        tof_gc1za_decoder_new(bus, switches, count_picture, &yield);

    for (guint i = 0; i < frames->len; i++)
        tof_gc1za_decoder_feed(decoder, g_bytes_get_data(frames->pdata[i], NULL),
                               g_bytes_get_size(frames->pdata[i]));
    return yield;
}

/* The first sixteen read the sync in eight ways, as one stream and then as whole frames. The last
 * is for frames without blanking, in which every reading of the sync does as well as any other. */
#define N_SYNC_GUESSES 16
#define WITHOUT_BLANKING N_SYNC_GUESSES

static TofSettings *make_guess(guint number, TofGc1zaBus bus)
{
    TofSettings *switches = tof_settings_new();

    if (bus == TOF_GC1ZA_BUS_14BIT)
        tof_settings_set(switches, "whole_frames", number >= N_SYNC_GUESSES / 2);
    if (number < N_SYNC_GUESSES) {
        tof_settings_set(switches, "vd_bit", number & 1 ? 14 : 15);
        tof_settings_set(switches, "vd_level", !(number & 2));
        tof_settings_set(switches, "hd_level", !(number & 4));
    }
    return switches;
}

static gboolean has_blanking(const GPtrArray *frames)
{
    const gsize depth_bytes = sizeof(guint16) * TOF_GC1ZA_LINE_WORDS * TOF_GC1ZA_HEIGHT;

    for (guint i = 0; i < frames->len; i++) {
        gsize size;
        const guint8 *bytes = g_bytes_get_data(frames->pdata[i], &size);
        guint8 changes = 0;

        for (gsize k = 1; k < size; k += 2)
            changes |= bytes[k] ^ bytes[1];
        if (size == depth_bytes && !(changes & 0xC0))
            return FALSE;
    }
    return TRUE;
}

static guint count_pictures(const Yield *yield)
{
    return yield->n_depth > 0 ? yield->n_depth + yield->n_bayer : 0;
}

/* IR has 8 bits, and a depth beyond 255 mm has more. */
static void settle(TofProbe *probe, const TofSettings *guess, TofGc1zaBus bus, const Yield *yield)
{
    g_autoptr(TofSettings) before = probe->switches;
    const gboolean wide[2] = {yield->bits[0] > G_MAXUINT8, yield->bits[1] > G_MAXUINT8};
    const gboolean ir_first = wide[1] && !wide[0];

    probe->switches = tof_settings_merge(before, guess);
    if (wide[0] == wide[1])
        tof_probe_note(probe, "ir_first is not settled: probe again facing a wall within range, "
                              "and tie unused data lines low");
    else if (bus != TOF_GC1ZA_BUS_36BIT)
        tof_settings_set(probe->switches, "ir_first", ir_first);
    if (yield->n_bayer > 0 || yield->n_depth > 1)
        tof_settings_set(probe->switches, "color", yield->n_bayer > 0);
    tof_probe_note(probe, "only a look at the picture settles flip_depth and flip_color");
    probe->picture = g_strdup_printf("%u depth and %u colour pictures, with %u mm at the centre",
                                     yield->n_depth, yield->n_bayer, yield->centre[ir_first]);
}

gboolean tof_probing_decode_gc1za(TofProbing *probing, guint bus)
{
    const gboolean has_sync = bus == TOF_GC1ZA_BUS_14BIT && has_blanking(probing->frames);
    g_autoptr(TofSettings) best = NULL;
    Yield most = {0};

    for (guint i = has_sync ? 0 : WITHOUT_BLANKING; i < N_SYNC_GUESSES + !has_sync; i++) {
        g_autoptr(TofSettings) guess = make_guess(i, bus);
        const Yield yield = try_switches(probing->frames, bus, guess);

        /* A stream that decodes as it is needs no whole_frames to win its last picture. */
        if (i == N_SYNC_GUESSES / 2 && most.n_depth > 1)
            break;
        if (count_pictures(&yield) > count_pictures(&most)) {
            g_clear_pointer(&best, tof_settings_unref);
            best = g_steal_pointer(&guess);
            most = yield;
        }
    }
    if (best)
        settle(probing->probe, best, bus, &most);
    return best != NULL;
}

static gboolean gc1za_examine(TofProbing *probing, GError **error)
{
    TofProbe *probe = probing->probe;
    guint8 value = 0, bus = 0;
    TofConfiguration factory;

    if (!exchange(probing, FALSE, TOF_GC1ZA_MODULE_STATE, &value, error) ||
        !exchange(probing, FALSE, OUTPUT_SEL, &bus, error))
        return FALSE;
    tof_configuration_init(&factory, tof_driver_get_map(&tof_gc1za_driver));

    const TofGc1zaState state = CLAMP(value, 1, TOF_GC1ZA_N_STATES) - 1;
    const TofWireFormat wire = tof_gc1za_driver.wire_format(&factory);

    probe->state = tof_gc1za_driver.states[state].name;
    if (state == TOF_GC1ZA_INIT || state == TOF_GC1ZA_ERROR) {
        tof_probe_note(probe, "the camera cannot run from %s; see \"tofscope-cli state\"",
                       probe->state);
        return TRUE;
    }
    if (state != TOF_GC1ZA_RUN && !tof_probing_may_run(probing))
        return TRUE;
    if (!tof_probing_start_video(probing, &wire, error) ||
        !(state == TOF_GC1ZA_RUN ? collect(probing, error) : run_briefly(probing, state, error)))
        return FALSE;
    if (probing->frames->len > 0 && !tof_probing_decode_gc1za(probing, bus))
        tof_probe_note(probe, "no switches make a picture of these frames; check that the bridge "
                              "samples the data lines that output_sel uses, all 16 for 14bit");
    return TRUE;
}

const TofProber tof_gc1za_prober = {"gc1za", gc1za_identify, gc1za_examine};
