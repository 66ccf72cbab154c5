#include "session-export.h"

#include "export.h"

typedef struct {
    TofExportRequest request; /* which owns its path */
    TofDepthFrame *frame;
    gboolean has_scale;
    TofColourScale scale;
    const TofJob *job;
    TofExportFile *file;
} Export;

static void free_export(gpointer data)
{
    Export *export = data;

    g_clear_pointer(&export->file, tof_export_file_free);
    g_clear_pointer(&export->frame, tof_depth_frame_unref);
    g_free((char *)export->request.path);
    g_free(export);
}

static gboolean open_file(Export *export, GError **error)
{
    export->request.colour_scale = export->has_scale ? &export->scale : NULL;
    export->file = tof_export_file_new(&export->request, error);
    return export->file != NULL;
}

/* An incomplete file is gone before anyone hears of the failure. */
static void conclude(GTask *task, GError *error)
{
    Export *export = g_task_get_task_data(task);

    if (error) {
        g_clear_pointer(&export->file, tof_export_file_free);
        g_task_return_error(task, error);
    } else {
        g_task_return_pointer(task, g_steal_pointer(&export->file),
                              (GDestroyNotify)tof_export_file_free);
    }
}

static void write_frame(GTask *task, gpointer session, gpointer data, GCancellable *cancellable)
{
    Export *export = data;
    GError *error = NULL;

    if (open_file(export, &error) && tof_export_file_add(export->file, 0, export->frame, &error))
        tof_export_file_finish(export->file, &error);
    conclude(task, error);
}

static void on_progress(guint64 n_done, gpointer data)
{
    const Export *export = data;

    tof_job_report(export->job, (double)n_done / (double)export->request.n_frames,
                   "%" G_GUINT64_FORMAT " / %" G_GUINT64_FORMAT, n_done, export->request.n_frames);
}

/* The replay is left paused, at the frame that it showed. */
static gboolean write_range(const TofJob *job, gpointer data, GError **error)
{
    Export *export = data;
    TofSource *source = job->source;
    const TofSource before = *source;
    const guint64 position = source->ops->get_status(source).position;
    const TofExportWatcher watcher = {job->cancelled, on_progress, export};
    g_autoptr(GError) failure = NULL;

    if (!source->ops->seek)
        return tof_fail(error, TOF_ERROR_USAGE, "record first to export a range of frames");

    export->job = job;
    if (open_file(export, &failure))
        tof_export(source, export->request.first, export->file, &watcher, &failure);
    source->sink = before.sink;
    source->sink_data = before.sink_data;
    source->ops->seek(source, position, NULL);

    if (!failure)
        return TRUE;
    if (tof_job_check(job, error))
        g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

static void on_range_written(GObject *session, GAsyncResult *result, gpointer user_data)
{
    g_autoptr(GTask) task = user_data;
    GError *error = NULL;

    tof_session_finish(TOF_SESSION(session), result, &error);
    conclude(task, error);
}

void tof_session_export(TofSession *session, const TofExportRequest *request, TofDepthFrame *frame,
                        const TofColourScale *scale, GAsyncReadyCallback callback,
                        gpointer user_data)
{
    g_autoptr(GTask) task = g_task_new(session, NULL, callback, user_data);
    Export *export = g_new(Export, 1);

    *export = (Export){*request, request->is_range ? NULL : tof_depth_frame_ref(frame),
                       request->colour_map && scale, scale ? *scale : (TofColourScale){0}};
    export->request.path = g_strdup(request->path);
    g_task_set_task_data(task, export, free_export);

    if (request->is_range)
        tof_session_run(session, write_range, export, on_range_written, g_object_ref(task));
    else
        g_task_run_in_thread(task, write_frame);
}

TofExportFile *tof_session_export_finish(TofSession *session, GAsyncResult *result, GError **error)
{
    g_return_val_if_fail(g_task_is_valid(result, session), NULL);
    return g_task_propagate_pointer(G_TASK(result), error);
}
