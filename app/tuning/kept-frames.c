#include "kept-frames.h"

#include <errno.h>

#include "recording-writer.h"

#define MAX_STEM_LENGTH 48

void tof_kept_frames_add(TofDepthFrame *frame, gpointer kept)
{
    TofKeptFrames *self = kept;

    if (!self->frames)
        self->frames = g_ptr_array_new_with_free_func((GDestroyNotify)tof_raw_frame_unref);
    self->is_partial = self->n_bytes >= (gsize)TOF_MAX_KEPT_MIB << 20;
    if (self->is_partial)
        return;
    g_ptr_array_add(self->frames, tof_raw_frame_ref(frame->raw));
    for (guint i = 0; i < frame->raw->n_planes; i++)
        self->n_bytes += tof_plane_count_bytes(&frame->raw->planes[i]);
}

void tof_kept_frames_clear(TofKeptFrames *kept)
{
    g_clear_pointer(&kept->frames, g_ptr_array_unref);
}

/* Only letters and digits of the name are used, so that it cannot lead out of the folder. */
static char *choose_path(const char *folder, guint number, const char *name)
{
    g_autoptr(GString) stem = g_string_new(NULL);
    gboolean starts_word = TRUE;

    g_string_printf(stem, "%02u", number);
    for (const char *c = name; *c && stem->len < MAX_STEM_LENGTH; c++) {
        if (g_ascii_isalnum(*c))
            g_string_append_printf(stem, "%s%c", starts_word ? "-" : "", g_ascii_tolower(*c));
        starts_word = !g_ascii_isalnum(*c);
    }
    for (guint copy = 1;; copy++) {
        g_autofree char *file = copy == 1 ? g_strdup_printf("%s.mcap", stem->str)
                                          : g_strdup_printf("%s.%u.mcap", stem->str, copy);
        g_autofree char *path = g_build_filename(folder, file, NULL);

        if (!g_file_test(path, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&path);
    }
}

static gboolean write_frames(const GPtrArray *frames, const TofSource *source, const char *path,
                             GError **error)
{
    const TofRecordingOrigin origin = {source->driver, source->name, source->identity,
                                       source->camera ? source->camera->bridge->switches : NULL};
    TofOutput *output = tof_output_new(path, TOF_OUTPUT_WHOLE, FALSE, error);
    g_autoptr(TofRecordingWriter) writer =
        output ? tof_recording_writer_new(output, &origin, FALSE, error) : NULL;
    const TofRawFrame *before = NULL;
    TofDrops drops = {0};

    for (guint i = 0; writer && i < frames->len; i++) {
        TofRawFrame *frame = frames->pdata[i];

        if (before && frame->sequence > before->sequence)
            drops.unknown += frame->sequence - before->sequence - 1;
        if (!tof_recording_writer_add(writer, frame, error))
            return FALSE;
        before = frame;
    }
    return writer && tof_recording_writer_finish(writer, &drops, error);
}

char *tof_kept_frames_write(const TofKeptFrames *kept, const TofSource *source, const char *folder,
                            guint step_number, const char *step_name, GError **error)
{
    if (g_mkdir_with_parents(folder, 0777) != 0) {
        g_set_error(error, TOF_ERROR, TOF_ERROR_FILE, "cannot make the folder %s: %s", folder,
                    g_strerror(errno));
        return NULL;
    }

    g_autofree char *path = choose_path(folder, step_number, step_name);

    return write_frames(kept->frames, source, path, error) ? g_steal_pointer(&path) : NULL;
}
