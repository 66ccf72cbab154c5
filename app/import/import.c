#include "import.h"

#include <errno.h>
#include <stdio.h>

#include "calibration-load.h"
#include "correction.h"
#include "facts.h"
#include "import-format.h"
#include "recording-writer.h"
#include "suggest.h"

/* Raw files hold no times, so replays get a nominal 25 frames a second. */
#define FRAME_INTERVAL_NS 40000000

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FILE, fclose)

static const TofImportFormat *const formats[] = {&tof_import_epc660_dcs,  &tof_import_epc660_tcmi,
                                                 &tof_import_s110d_raw10, &tof_import_s110d_raw16,
                                                 &tof_import_gc1za_14bit, &tof_import_depth_png};

typedef struct {
    const TofImportRequest *request;
    const TofImportFormat *format;
    const TofDriver *driver;
    TofImportLayout layout;
    TofCalibration *calibration; /* the user's, from the first frame on */
    TofSettings *host;
    TofRecordingWriter *writer;
    TofPool *pool;
    gint64 start_wall_ns;
    guint64 n_frames;
    int last_counter; /* or -1 */
    TofDrops drops;
    GPtrArray *warnings;
} Import;

struct TofImportStream {
    Import *import;
    FILE *file;
    const char *name;
};

static void clear_import(Import *import)
{
    g_clear_pointer(&import->layout.settings, tof_settings_unref);
    g_clear_pointer(&import->calibration, tof_calibration_unref);
    g_clear_pointer(&import->host, tof_settings_unref);
    g_clear_pointer(&import->writer, tof_recording_writer_free);
    g_clear_pointer(&import->pool, tof_pool_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Import, clear_import)

gboolean tof_import_parse_size(const char *text, TofImportLayout *layout, GError **error)
{
    if (!text)
        return TRUE;

    g_auto(GStrv) sides = g_strsplit_set(text, "xX", -1);
    guint64 width, height;

    if (g_strv_length(sides) != 2 ||
        !g_ascii_string_to_unsigned(sides[0], 10, 1, layout->width, &width, NULL) ||
        !g_ascii_string_to_unsigned(sides[1], 10, 1, layout->height, &height, NULL))
        return tof_fail(error, TOF_ERROR_USAGE,
                        "the size \"%s\" is not WIDTHxHEIGHT of at most %ux%u", text, layout->width,
                        layout->height);
    layout->width = (guint)width;
    layout->height = (guint)height;
    return TRUE;
}

static const TofImportFormat *find_format(const char *name, GError **error)
{
    const char *names[G_N_ELEMENTS(formats) + 1] = {NULL};

    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++)
        names[i] = formats[i]->name;

    int index = tof_choose("format", name, names, error);

    return index < 0 ? NULL : formats[index];
}

/* Only a frame tells the size of depth images. */
static gboolean calibrate_frame(Import *import, TofRawFrame *frame, GError **error)
{
    const TofImportRequest *request = import->request;
    const gboolean is_first = !import->calibration;
    TofUnit unit = {import->driver, NULL, frame->lens.width, frame->lens.height};

    if (!request->calibration && !request->lens)
        return TRUE;
    if (is_first) {
        tof_get_sensor_size(import->driver, &unit.width, &unit.height);
        import->calibration = tof_calibration_load(&unit, request->calibration, request->lens,
                                                   import->warnings, error);
    }
    if (!import->calibration)
        return FALSE;
    tof_calibrate_frame(import->driver, frame, &import->calibration);

    char *doubt = is_first ? tof_find_calibration_doubt(import->driver, frame) : NULL;

    if (doubt)
        g_ptr_array_add(import->warnings, doubt);
    return TRUE;
}

static gboolean write_frame(Import *import, TofRawFrame *frame, GError **error)
{
    frame->sequence = import->n_frames++ + import->drops.bridge + import->drops.decoder;
    frame->monotonic_ns = (gint64)frame->sequence * FRAME_INTERVAL_NS;
    frame->wall_ns = import->start_wall_ns + frame->monotonic_ns;
    if (!frame->settings)
        frame->settings = tof_settings_ref(import->layout.settings);
    frame->host = tof_settings_ref(import->host);
    return calibrate_frame(import, frame, error) &&
           tof_recording_writer_add(import->writer, frame, error);
}

/* A counter that stands still or goes back has been reset, and says nothing. */
static void count_missing(Import *import, int counter)
{
    guint16 gap = counter - import->last_counter - 1;

    if (counter >= 0 && import->last_counter >= 0 && gap <= G_MAXINT16)
        import->drops.bridge += gap;
    import->last_counter = counter;
}

static gboolean add_frame(Import *import, const guint8 *bytes, guint64 *n_strange, GError **error)
{
    g_autoptr(TofRawFrame) frame =
        import->format->decode(&import->layout, bytes, import->pool, n_strange);

    if (import->format->read_counter)
        count_missing(import, import->format->read_counter(&import->layout, bytes));
    return write_frame(import, frame, error);
}

const char *tof_import_stream_get_name(const TofImportStream *stream)
{
    return stream->name;
}

TofImportLayout *tof_import_stream_get_layout(TofImportStream *stream)
{
    return &stream->import->layout;
}

gboolean tof_import_stream_read(TofImportStream *stream, guint8 *bytes, gsize *size, GError **error)
{
    *size = fread(bytes, 1, *size, stream->file);
    if (*stream->import->request->interrupted)
        return tof_fail(error, TOF_ERROR_FILE, "the import was interrupted");
    if (ferror(stream->file))
        return tof_fail(error, TOF_ERROR_FILE, "cannot read %s: %s", stream->name,
                        g_strerror(errno));
    return TRUE;
}

gboolean tof_import_stream_add(TofImportStream *stream, TofRawFrame *frame, GError **error)
{
    return write_frame(stream->import, frame, error);
}

void tof_import_stream_drop(TofImportStream *stream, guint64 count)
{
    stream->import->drops.decoder += count;
}

void tof_import_stream_warn(TofImportStream *stream, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_ptr_array_add(stream->import->warnings, g_strdup_printf("%s: %s", stream->name, text));
}

/* Less than a row after the last frame is padding. More means that the size or format is wrong. */
static gboolean check_size(Import *import, const char *name, guint64 size, GError **error)
{
    const TofImportLayout *layout = &import->layout;
    gsize extra = size % layout->frame_bytes;

    if (size < layout->frame_bytes || extra >= layout->width * sizeof(guint16)) {
        return tof_fail(error, TOF_ERROR_FORMAT,
                        "%s has the wrong size: %" G_GUINT64_FORMAT
                        " bytes, but a %ux%u frame of %s has %zu; check the format and the size",
                        name, size, layout->width, layout->height, import->format->name,
                        layout->frame_bytes);
    }
    if (extra > 0)
        g_ptr_array_add(import->warnings,
                        g_strdup_printf("%s: ignored %zu trailing byte%s after its last frame",
                                        name, extra, extra == 1 ? "" : "s"));
    return TRUE;
}

static gboolean add_fixed_frames(TofImportStream *stream, GError **error)
{
    Import *import = stream->import;
    const char *name = stream->name;
    const gsize frame_bytes = import->layout.frame_bytes;
    g_autofree guint8 *bytes = g_malloc(frame_bytes);
    guint64 size = 0, n_strange = 0;

    for (gsize got = frame_bytes; got == frame_bytes; size += got) {
        if (!tof_import_stream_read(stream, bytes, &got, error) ||
            (got == frame_bytes && !add_frame(import, bytes, &n_strange, error)))
            return FALSE;
    }
    if (n_strange > 0) {
        g_ptr_array_add(
            import->warnings,
            g_strdup_printf(
                "%s: %" G_GUINT64_FORMAT
                " values are not ones that %s has, and their pixels are invalid; check the format",
                name, n_strange, import->format->name));
    }
    return check_size(import, name, size, error);
}

static gboolean add_file(Import *import, const char *path, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    g_autoptr(FILE) file = fopen(path, "rbe");
    TofImportStream stream = {import, file, name};
    guint64 n_before = import->n_frames;

    if (!file)
        return tof_fail(error, TOF_ERROR_FILE, "cannot read %s: %s", name, g_strerror(errno));
    if (!import->format->split)
        return add_fixed_frames(&stream, error);
    return import->format->split(&stream, import->pool, error) &&
           (import->n_frames > n_before ||
            tof_fail(
                error, TOF_ERROR_FORMAT,
                "%s holds no whole frame of %s; check the format, and that the capture is long "
                "enough and includes the blanking",
                name, import->format->name));
}

static TofSettings *make_host_settings(const TofDriver *driver, const char *const *assignments,
                                       GError **error)
{
    const TofRegisterMap *map = tof_driver_get_map(driver);
    g_autoptr(TofChanges) changes = tof_changes_parse_all(map, assignments, error);
    g_autoptr(TofSettings) defaults = tof_register_map_host_defaults(map);

    return changes ? tof_changes_apply_to_host(changes, defaults, error) : NULL;
}

static gboolean lay_out(Import *import, GError **error)
{
    const TofImportRequest *request = import->request;

    if ((request->fov || request->intrinsics) && !import->format->takes_lens)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "%s does not apply to %s, which has its camera's lens; leave it out",
                        request->fov ? "--fov" : "--intrinsics", import->format->name);
    if (!import->format->lay_out(request, &import->layout, error))
        return FALSE;
    if (import->layout.warning)
        g_ptr_array_add(import->warnings, g_strdup(import->layout.warning));
    return TRUE;
}

gboolean tof_import(const TofImportRequest *request, guint64 *n_frames, GPtrArray *warnings,
                    GError **error)
{
    g_auto(Import) import = {
        .request = request,
        .format = find_format(request->format, error),
        .layout.settings = tof_settings_new(),
        .pool = tof_pool_new(),
        .start_wall_ns = g_get_real_time() * 1000,
        .last_counter = -1,
        .warnings = warnings,
    };

    if (!import.format || !lay_out(&import, error))
        return FALSE;
    import.driver = tof_driver_find(import.format->model, NULL);
    import.host = make_host_settings(import.driver, request->assignments, error);

    g_autofree char *source = g_strconcat("import:", import.format->name, NULL);
    g_autoptr(GPtrArray) identity = tof_facts_new();
    TofOutput *output =
        import.host ? tof_output_new(request->output, TOF_OUTPUT_WHOLE, request->overwrite, error)
                    : NULL;

    import.writer = output ? tof_recording_writer_new(
                                 output, &(TofRecordingOrigin){import.driver, source, identity},
                                 request->raw_only, error)
                           : NULL;
    if (!import.writer)
        return FALSE;
    for (const char *const *path = request->paths; *path; path++) {
        if (!add_file(&import, *path, error))
            return FALSE;
    }
    *n_frames = import.n_frames;
    return tof_recording_writer_finish(import.writer, &import.drops, error);
}
