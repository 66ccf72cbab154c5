#include "bridges/probe/probing.h"

#include <string.h>

#include "bridges/paired-bridge.h"
#include "gc1za/gc1za.h"

#define BOOT_PATIENCE_NS 1000000000
#define RETRY_NS 100000000
#define SILENCE_NS 2000000000
#define MAX_COLLECTED_BYTES (96 << 20)

/* Padding repeats within this many bytes, as the black of YUY2 does. */
#define FILL_PERIOD 4

static const TofProber *const probers[] = {&tof_epc660_prober, &tof_s110d_prober,
                                           &tof_gc1za_prober};

TofProbing tof_probing_begin(TofProbe *probe, const TofProbeOptions *options, TofBridge *bridge,
                             const char *adapter)
{
    tof_bridge_set_trace(bridge, options->trace, options->trace_data);
    return (TofProbing){probe,
                        options,
                        bridge,
                        adapter,
                        g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref),
                        TOF_PADDING_UNKNOWN};
}

void tof_probing_end(TofProbing *probing)
{
    tof_bridge_free(probing->bridge);
    g_ptr_array_unref(probing->frames);
}

static gboolean ask_for(TofProbing *probing, const TofProber *prober, gint64 patience_ns,
                        GError **error)
{
    for (gint64 deadline_ns = tof_bridge_now(probing->bridge) + patience_ns;;) {
        g_autoptr(GError) failure = NULL;

        if (prober->identify(probing, &failure))
            return TRUE;
        if (!g_error_matches(failure, TOF_ERROR, TOF_ERROR_NACK)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
        if (tof_bridge_now(probing->bridge) >= deadline_ns)
            return TRUE;
        tof_probing_sleep(probing, RETRY_NS);
    }
}

gboolean tof_probing_ask(TofProbing *probing, const char *expected, gboolean only, GError **error)
{
    g_ptr_array_add(probing->probe->asked, g_strdup(probing->adapter));
    for (gsize i = 0; i < G_N_ELEMENTS(probers); i++) {
        const gboolean is_expected = g_strcmp0(probers[i]->model, expected) == 0;

        if ((is_expected || !only) &&
            !ask_for(probing, probers[i], is_expected ? BOOT_PATIENCE_NS : 0, error))
            return FALSE;
    }
    return TRUE;
}

/* Of the three streams, only the Panasonic's can be recognised without asking the camera. */
static gboolean eavesdrop(TofProbing *probing, GError **error)
{
    if (!tof_probing_start_video(probing, &(TofWireFormat){1280, 480}, error) ||
        !tof_probing_collect(probing, 8, 0, "no camera is running there", error))
        return FALSE;
    if (tof_probing_decode_gc1za(probing, TOF_GC1ZA_BUS_14BIT))
        tof_probe_note(probing->probe, "the video is a Panasonic's, but its I2C bus was not found");
    return TRUE;
}

gboolean tof_probing_examine(TofProbing *probing, GError **error)
{
    gboolean (*examine)(TofProbing *, GError **) = eavesdrop;

    for (gsize i = 0; i < G_N_ELEMENTS(probers); i++) {
        if (g_strcmp0(probers[i]->model, probing->probe->model) == 0)
            examine = probers[i]->examine;
    }

    gboolean done = examine(probing, error);

    probing->bridge->ops->stop(probing->bridge);
    return done;
}

void tof_probing_add_answer(TofProbing *probing, guint8 address, const char *model,
                            const char *format, ...)
{
    TofProbeAnswer *answer = g_new(TofProbeAnswer, 1);
    va_list arguments;

    va_start(arguments, format);
    *answer = (TofProbeAnswer){g_strdup(probing->adapter), address, model,
                               g_strdup_vprintf(format, arguments)};
    va_end(arguments);
    g_ptr_array_add(probing->probe->answers, answer);
}

double tof_probing_get_switch(const TofProbing *probing, const char *name, double fallback)
{
    return tof_settings_get(probing->probe->switches, name,
                            tof_settings_get(probing->bridge->switches, name, fallback));
}

void tof_probing_sleep(TofProbing *probing, gint64 duration_ns)
{
    TofBridge *bridge = probing->bridge;

    bridge->ops->sleep_until(bridge, tof_bridge_now(bridge) + duration_ns);
}

gboolean tof_probing_may_run(TofProbing *probing)
{
    if (probing->options->passive)
        tof_probe_note(probing->probe, "the camera is not running, and a passive probe does not "
                                       "start it, so there is no frame to look at");
    return !probing->options->passive;
}

gboolean tof_probing_start_video(TofProbing *probing, const TofWireFormat *wire, GError **error)
{
    return probing->bridge->ops->start(probing->bridge, wire, error);
}

static void describe_frame(TofProbeFrame *report, const TofWireFrame *frame, const TofFrameFit *fit)
{
    const gsize count = frame->size / 2;
    guint16 any = 0, all = G_MAXUINT16;
    guint64 sum = 0;

    *report = (TofProbeFrame){frame->size, fit ? tof_video_format_name(&fit->format) : NULL,
                              .n_words = MIN(count, TOF_PROBE_WORDS), .min = G_MAXUINT16};
    for (gsize i = 0; i < count; i++) {
        const guint16 word = frame->bytes[2 * i] | frame->bytes[2 * i + 1] << 8;

        if (i < TOF_PROBE_WORDS)
            report->words[i] = word;
        report->min = MIN(report->min, word);
        report->max = MAX(report->max, word);
        any |= word;
        all &= word;
        sum += word;
    }
    report->mean = (double)sum / (double)MAX(count, 1);
    report->always_low = ~any;
    report->always_high = all;
}

gboolean tof_probing_collect(TofProbing *probing, guint count, gint64 span_ns, const char *advice,
                             GError **error)
{
    TofBridge *bridge = probing->bridge;
    GPtrArray *frames = probing->frames;
    gint64 first_ns = 0;
    TofWireFrame frame;

    if (bridge->ops->begin_video && !bridge->ops->begin_video(bridge, error))
        return FALSE;
    for (gsize total = 0; total < MAX_COLLECTED_BYTES; total += frame.size + 1) {
        if (!tof_bridge_read(bridge, tof_bridge_now(bridge) + SILENCE_NS, &frame, error))
            return FALSE;
        if (!frame.bytes)
            break;
        if (frames->len == 0) {
            first_ns = frame.monotonic_ns;
            describe_frame(&probing->probe->first_frame, &frame, tof_paired_bridge_get_fit(bridge));
        }
        g_ptr_array_add(frames, g_bytes_new(frame.bytes, frame.size));
        if (frames->len >= count && frame.monotonic_ns - first_ns >= span_ns)
            break;
    }
    if (frames->len == 0)
        tof_probe_note(probing->probe, "no frame arrived; %s", advice);
    return TRUE;
}

static gboolean is_fill(const guint8 *bytes, gsize size)
{
    return size <= FILL_PERIOD || memcmp(bytes, bytes + FILL_PERIOD, size - FILL_PERIOD) == 0;
}

static gboolean pads_lines(const guint8 *bytes, gsize size, const TofFrameFit *fit)
{
    const gsize stride = fit->format.frame_bytes / fit->format.height;
    const gsize used = fit->wire.line_bytes;

    if (stride <= used || size < stride * fit->wire.lines)
        return FALSE;

    /* Padding too short to repeat is still the same in every line. */
    for (gsize line = 0; line < fit->wire.lines; line++) {
        if (memcmp(bytes + line * stride + used, bytes + used, stride - used) != 0)
            return FALSE;
    }
    return is_fill(bytes + used, stride - used);
}

static TofPadding find_padding(const guint8 *bytes, gsize size, const TofFrameFit *fit)
{
    const gsize needed = (gsize)fit->wire.line_bytes * fit->wire.lines;

    if (size > needed && pads_lines(bytes, size, fit))
        return TOF_PADDING_LINES;
    return size >= needed && is_fill(bytes + needed, size - needed) ? TOF_PADDING_END
                                                                    : TOF_PADDING_UNKNOWN;
}

GBytes *tof_probing_unpad(TofProbing *probing, const TofWireFormat *wire)
{
    const TofFrameFit *chosen = tof_paired_bridge_get_fit(probing->bridge);
    TofFrameFit fit = chosen ? *chosen : (TofFrameFit){.wire = *wire};
    const gsize needed = (gsize)fit.wire.line_bytes * fit.wire.lines;
    const gboolean is_larger = fit.padding == TOF_PADDING_UNKNOWN;
    g_autoptr(GByteArray) buffer = g_byte_array_new();

    for (guint i = probing->frames->len; i-- > 0;) {
        TofWireFrame frame = {0};

        frame.bytes = g_bytes_get_data(probing->frames->pdata[i], &frame.size);
        if (is_larger) {
            probing->padding = fit.padding = find_padding(frame.bytes, frame.size, &fit);
            tof_frame_fit_trim(&fit, &frame, buffer);
        }
        if (frame.size == needed)
            return g_bytes_new(frame.bytes, frame.size);
    }
    if (probing->frames->len > 0)
        tof_probe_note(
            probing->probe,
            "the first frame has %zu bytes, but the camera is set to send %u lines of %u "
            "(%zu bytes), and no padding explains that; check the bridge's frame size, "
            "its bus width and its sync wires",
            probing->probe->first_frame.size, fit.wire.lines, fit.wire.line_bytes, needed);
    return NULL;
}
