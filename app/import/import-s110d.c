/* Raw S110D files: whole wire frames, each starting with its embedded line. */
#include "import-format.h"
#include "s110d/s110d-embedded.h"
#include "s110d/s110d-frame.h"
#include "s110d/s110d-lens.h"

#define ANY_MODE ((1u << TOF_S110D_N_MODES) - 1)

typedef struct {
    guint modes; /* one bit for each that a file could be in */
    gboolean is_proof;
} Evidence;

/* Some hosts put a sample at the top of its word, and V4L2 puts it at the bottom. */
static TofS110dLayout find_layout(const guint8 *frame, guint mode, gboolean packed)
{
    guint bits = 0;

    for (gsize i = 0; !packed && i < tof_s110d_frame_bytes(mode, FALSE); i += 2)
        bits |= frame[i] | frame[i + 1] << 8;
    return (TofS110dLayout){mode, packed,
                            bits < 1024 && bits % 64 != 0 ? 0 : TOF_S110D_USUAL_SHIFT};
}

static gboolean fits(gsize size, gsize frame_bytes)
{
    return size >= frame_bytes && size % frame_bytes < TOF_S110D_WIDTH * sizeof(guint16);
}

/* A frame of one mode is as long as two of the next, so the size is seldom enough. But a second
 * frame starts with an embedded line too, and that is proof if it is unlike the picture. */
static Evidence examine(const guint8 *bytes, gsize size, gboolean packed)
{
    Evidence evidence = {0};

    for (guint mode = TOF_S110D_N_MODES; mode-- > 0;) {
        const gsize frame_bytes = tof_s110d_frame_bytes(mode, packed);

        if (!fits(size, frame_bytes))
            continue;
        if (size < 2 * frame_bytes)
            return (Evidence){evidence.modes | 1u << mode};

        const TofS110dLayout layout = find_layout(bytes, mode, packed);
        TofS110dEmbedded first = tof_s110d_embedded_read(&layout, bytes);
        TofS110dEmbedded second = tof_s110d_embedded_read(&layout, bytes + frame_bytes);
        TofS110dEmbedded picture =
            tof_s110d_embedded_read(&layout, bytes + frame_bytes / TOF_S110D_LINES);

        if (!tof_s110d_embedded_are_alike(&first, &second))
            continue;
        if (!tof_s110d_embedded_is_blank(&second) &&
            !tof_s110d_embedded_are_alike(&first, &picture))
            return (Evidence){1u << mode, TRUE};
        evidence.modes |= 1u << mode;
    }
    return evidence;
}

/* A mode that the user gave yields only to proof. */
static gboolean narrow_modes(const char *path, gboolean packed, gboolean given, guint *modes,
                             GError **error)
{
    /* A pipe can be read only once, and a missing file is reported when its turn comes. */
    g_autoptr(GMappedFile) file =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new(path, FALSE, NULL) : NULL;

    if (!file)
        return TRUE;

    g_autofree char *name = g_filename_display_name(path);
    gsize size = g_mapped_file_get_length(file), least = tof_s110d_frame_bytes(2, packed);

    if (!fits(size, least))
        return tof_fail(error, TOF_ERROR_FORMAT,
                        "%s has the wrong size: %zu bytes, but frames of modes 0, 1 and 2 have "
                        "%zu, %zu and %zu; check the format",
                        name, size, 4 * least, 2 * least, least);

    Evidence evidence = examine((const guint8 *)g_mapped_file_get_contents(file), size, packed);

    if (evidence.is_proof && !(*modes & evidence.modes))
        return tof_fail(error, TOF_ERROR_FORMAT,
                        "the embedded lines of %s show that it is in mode %d; import it by itself, "
                        "in that mode",
                        name, g_bit_nth_lsf(evidence.modes, -1));
    if (!given)
        *modes &= evidence.modes;
    return TRUE;
}

static gboolean parse_mode(const char *text, double *mode, GError **error)
{
    const TofField *field =
        tof_register_map_find(tof_driver_get_map(&tof_s110d_driver), "mode", NULL);

    return (tof_field_parse(field, text, mode, NULL) &&
            tof_field_check_value(field, *mode, NULL)) ||
           tof_fail(error, TOF_ERROR_USAGE, "--mode takes 0, 1 or 2, not \"%s\"", text);
}

static gboolean find_mode(const TofImportRequest *request, gboolean packed, double *mode,
                          GError **error)
{
    if (request->mode && !parse_mode(request->mode, mode, error))
        return FALSE;

    guint modes = request->mode ? 1u << (guint)*mode : ANY_MODE;

    for (const char *const *path = request->paths; *path; path++) {
        if (!narrow_modes(*path, packed, request->mode != NULL, &modes, error))
            return FALSE;
    }
    if (__builtin_popcount(modes) != 1)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "neither the sizes nor the embedded lines tell which mode all the frames "
                        "are in; give --mode 0, 1 or 2");
    *mode = g_bit_nth_lsf(modes, -1);
    return TRUE;
}

static gboolean lay_out(const TofImportRequest *request, gboolean packed, TofImportLayout *layout,
                        GError **error)
{
    double mode;

    if (request->size || request->modulation)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "%s does not apply to S110D frames, which are 640x480 and hold depth",
                        request->size ? "--size" : "--modulation");
    if (!find_mode(request, packed, &mode, error))
        return FALSE;

    layout->width = TOF_S110D_WIDTH;
    layout->height = TOF_S110D_HEIGHT;
    layout->frame_bytes = tof_s110d_frame_bytes((guint)mode, packed);
    tof_settings_set(layout->settings, "mode", mode);
    return TRUE;
}

static gboolean lay_out_packed(const TofImportRequest *request, TofImportLayout *layout,
                               GError **error)
{
    return lay_out(request, TRUE, layout, error);
}

static gboolean lay_out_unpacked(const TofImportRequest *request, TofImportLayout *layout,
                                 GError **error)
{
    return lay_out(request, FALSE, layout, error);
}

static TofS110dLayout find_wire(const TofImportLayout *layout, const guint8 *bytes)
{
    guint mode = (guint)tof_settings_get(layout->settings, "mode", 0);

    return find_layout(bytes, mode, layout->frame_bytes == tof_s110d_frame_bytes(mode, TRUE));
}

static int read_counter(const TofImportLayout *layout, const guint8 *bytes)
{
    const TofS110dLayout wire = find_wire(layout, bytes);
    TofS110dEmbedded line = tof_s110d_embedded_read(&wire, bytes);

    return tof_s110d_embedded_is_blank(&line) ? -1 : tof_s110d_embedded_get_frame_count(&line);
}

/* The lens block is read over I2C, so no file has it. */
static TofRawFrame *decode(const TofImportLayout *layout, const guint8 *bytes, TofPool *pool,
                           guint64 *n_strange)
{
    const TofS110dLayout wire = find_wire(layout, bytes);
    TofS110dEmbedded line = tof_s110d_embedded_read(&wire, bytes);
    TofRawFrame *frame = tof_s110d_frame_decode(pool, &wire, bytes);

    frame->lens = tof_s110d_nominal_lens();
    if (!tof_s110d_embedded_is_blank(&line)) {
        frame->settings = tof_s110d_embedded_get_settings(&line, layout->settings);
        frame->temperatures = tof_s110d_embedded_get_temperatures(&line);
    }
    return frame;
}

const TofImportFormat tof_import_s110d_raw10 = {"s110d-raw10", "s110d", lay_out_packed, decode,
                                                .read_counter = read_counter};
const TofImportFormat tof_import_s110d_raw16 = {"s110d-raw16", "s110d", lay_out_unpacked, decode,
                                                .read_counter = read_counter};
