/* A capture of the CDM-GCGC1ZA's 14-bit bus: little-endian words, blanking included. */
#include <string.h>

#include "gc1za/gc1za-frame.h"
#include "import-format.h"

#define READ_BYTES 65536

typedef struct {
    TofImportStream *stream;
    TofPool *pool;
    TofSettings *switches;
    GError *error; /* the first */

    TofRawFrame *pending; /* has its depth, and may yet get its colour */
    guint64 n_pictures, n_damaged, n_colorless;
    gboolean lost_frame; /* since the last one that was added */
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

static void add(Capture *capture, TofRawFrame *frame)
{
    if (!capture->error)
        tof_import_stream_add(capture->stream, frame, capture->lost_frame, &capture->error);
    capture->lost_frame = FALSE;
    tof_raw_frame_unref(frame);
}

static void add_without_color(Capture *capture)
{
    g_autoptr(TofRawFrame) pending = g_steal_pointer(&capture->pending);

    if (!pending)
        return;

    TofRawFrame *frame = tof_gc1za_frame_new(capture->pool, FALSE);

    for (guint i = 0; i < frame->n_planes; i++)
        memcpy(frame->planes[i].samples, pending->planes[i].samples,
               tof_plane_count_bytes(&frame->planes[i]));
    capture->n_colorless++;
    add(capture, frame);
}

/* A Bayer picture belongs to the depth picture before it, unless damage lies between them. */
static void take_picture(const TofGc1zaPicture *picture, gpointer user_data)
{
    Capture *capture = user_data;
    gboolean is_first = capture->n_pictures++ == 0;
    gboolean skipped = picture->n_skipped > 0 || picture->follows_damage;

    if (skipped && is_first)
        tof_import_stream_warn(capture->stream, "skipped a partial or damaged frame at its start");
    capture->n_damaged += skipped && !is_first;
    if (picture->follows_damage || !picture->is_bayer)
        add_without_color(capture);

    if (!picture->is_bayer) {
        capture->pending = tof_gc1za_frame_new(capture->pool, TRUE);
        tof_gc1za_frame_put(capture->pending, picture, capture->switches);
    } else if (capture->pending) {
        tof_gc1za_frame_put(capture->pending, picture, capture->switches);
        add(capture, g_steal_pointer(&capture->pending));
    } else {
        capture->lost_frame |= !is_first;
    }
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
    if (capture->n_colorless > 0)
        tof_import_stream_warn(
            capture->stream,
            "%" G_GUINT64_FORMAT
            " frame%s depth and IR but no colour, for no whole Bayer frame follows",
            capture->n_colorless, capture->n_colorless == 1 ? " has" : "s have");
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
    add_without_color(&capture);
    sum_up(&capture, tof_gc1za_decoder_abandon(decoder) > 0);
    if (capture.error)
        g_propagate_error(error, capture.error);
    return capture.error == NULL;
}

const TofImportFormat tof_import_gc1za_14bit = {"gc1za-14bit", "gc1za", lay_out, .split = split};
