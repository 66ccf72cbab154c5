/* A capture of the CDM-GCGC1ZA's 14-bit bus: little-endian words, blanking included. */
#include "gc1za/gc1za-frame.h"
#include "import-format.h"

#define READ_BYTES 65536

#define DEPTH_WORDS ((gsize)TOF_GC1ZA_HEIGHT * TOF_GC1ZA_LINE_WORDS)
#define BAYER_WORDS (2 * DEPTH_WORDS)

typedef struct {
    TofImportStream *stream;
    TofPool *pool;
    TofSettings *switches;
    GError *error; /* the first */

    guint16 *depth; /* waits for the Bayer picture after it; or NULL */
    guint16 *bayer; /* the last one, unless damage or a frame without it has come since; or NULL */

    gboolean saw_depth;
    gboolean has_color; /* a whole or damaged Bayer picture has come */
    gsize n_passed;     /* pixel words since the last depth picture */
    guint64 n_pictures, n_damaged, n_borrowed, n_colorless;
} Capture;

static gboolean lay_out(const TofImportRequest *request, TofImportLayout *layout, GError **error)
{
    const char *option = request->size ? "size" : request->modulation ? "modulation" : "mode";

    if (request->size || request->modulation || request->mode)
        return tof_fail(error, TOF_ERROR_USAGE, "--%s does not apply to gc1za-14bit; leave it out",
                        option);

    /* The factory's values of the settings that say what a depth word means. */
    tof_settings_set(layout->settings, "output_sel", TOF_GC1ZA_BUS_14BIT);
    tof_settings_set(layout->settings, "depth_coordinate_trans", 1);
    tof_settings_set(layout->settings, "out_of_depth_range", 0);
    return TRUE;
}

static void add_frame(Capture *capture)
{
    g_autofree guint16 *depth = g_steal_pointer(&capture->depth);
    g_autoptr(TofRawFrame) frame = tof_gc1za_frame_new(capture->pool, capture->bayer != NULL);

    tof_gc1za_frame_put(frame, &(TofGc1zaPicture){.words = depth}, capture->switches);
    if (capture->bayer)
        tof_gc1za_frame_put(frame, &(TofGc1zaPicture){.is_bayer = TRUE, .words = capture->bayer},
                            capture->switches);
    if (!capture->error)
        tof_import_stream_add(capture->stream, frame, &capture->error);
}

/* The pictures alternate (2.2.3), so the Bayer picture before is as near in time as the one after.
 */
static void add_unpaired(Capture *capture)
{
    if (!capture->depth)
        return;
    capture->n_borrowed += capture->bayer != NULL;
    capture->n_colorless += capture->bayer == NULL;
    add_frame(capture);
    g_clear_pointer(&capture->bayer, g_free);
}

/* Frames have no numbers, so losses are judged from the words between two whole depth pictures.
 * Up to half a picture more than is due counts as strays, and part of a frame as a whole one. */
static void count_lost(Capture *capture)
{
    gsize due = capture->has_color ? BAYER_WORDS : 0, allowed = due + DEPTH_WORDS / 2;

    if (capture->saw_depth && capture->n_passed > allowed)
        tof_import_stream_drop(capture->stream,
                               1 + (capture->n_passed - allowed) / (DEPTH_WORDS + due));
    capture->n_passed = 0;
}

static void take_depth(Capture *capture, const guint16 *words)
{
    add_unpaired(capture);
    count_lost(capture);
    capture->saw_depth = TRUE;
    capture->depth = g_memdup2(words, DEPTH_WORDS * sizeof *words);
}

static void take_bayer(Capture *capture, const guint16 *words)
{
    capture->n_passed += BAYER_WORDS;
    g_free(capture->bayer);
    capture->bayer = g_memdup2(words, BAYER_WORDS * sizeof *words);
    if (capture->depth)
        add_frame(capture);
}

/* No two pictures make a frame if damage lies between them. */
static void take_picture(const TofGc1zaPicture *picture, gpointer user_data)
{
    Capture *capture = user_data;
    gboolean is_first = capture->n_pictures++ == 0;
    gboolean skipped = picture->n_skipped > 0 || picture->follows_damage;

    if (skipped && is_first)
        tof_import_stream_warn(capture->stream, "skipped a partial or damaged frame at its start");
    capture->n_damaged += skipped && !is_first;
    capture->n_passed += picture->n_skipped;
    capture->has_color |= picture->is_bayer || picture->n_skipped > 3 * DEPTH_WORDS / 2;
    if (picture->follows_damage) {
        add_unpaired(capture);
        g_clear_pointer(&capture->bayer, g_free);
    }
    (picture->is_bayer ? take_bayer : take_depth)(capture, picture->words);
}

static void warn_of_frames(const Capture *capture, guint64 count, const char *one, const char *many,
                           const char *rest)
{
    if (count > 0)
        tof_import_stream_warn(capture->stream, "%" G_GUINT64_FORMAT " frame%s %s %s", count,
                               count == 1 ? "" : "s", count == 1 ? one : many, rest);
}

static void sum_up(const Capture *capture, gboolean ends_in_damage)
{
    if (capture->n_damaged > 0)
        tof_import_stream_warn(capture->stream,
                               "skipped damaged data in %" G_GUINT64_FORMAT
                               " place%s, where words were lost or added",
                               capture->n_damaged, capture->n_damaged == 1 ? "" : "s");
    if (ends_in_damage)
        tof_import_stream_warn(capture->stream, "skipped a partial or damaged frame at its end");
    warn_of_frames(capture, capture->n_borrowed, "takes its", "take their",
                   "colour from the Bayer frame before, for no whole one follows");
    warn_of_frames(capture, capture->n_colorless, "has", "have",
                   "depth and IR but no colour, for no whole Bayer frame adjoins");
}

static gboolean split(TofImportStream *stream, TofPool *pool, GError **error)
{
    g_autoptr(TofSettings) switches = tof_settings_new();
    Capture capture = {stream, pool, switches};
    g_autoptr(TofGc1zaDecoder) decoder =
        tof_gc1za_decoder_new(TOF_GC1ZA_BUS_14BIT, switches, take_picture, &capture);
    g_autofree guint8 *bytes = g_malloc(READ_BYTES);

    for (gsize size = READ_BYTES; size == READ_BYTES && !capture.error;) {
        if (tof_import_stream_read(stream, bytes, &size, &capture.error))
            tof_gc1za_decoder_feed(decoder, bytes, size);
    }
    tof_gc1za_decoder_flush(decoder);
    add_unpaired(&capture);
    count_lost(&capture);
    g_free(capture.bayer);
    sum_up(&capture, tof_gc1za_decoder_abandon(decoder) > 0);
    if (capture.error)
        g_propagate_error(error, capture.error);
    return capture.error == NULL;
}

const TofImportFormat tof_import_gc1za_14bit = {"gc1za-14bit", "gc1za", lay_out, .split = split};
