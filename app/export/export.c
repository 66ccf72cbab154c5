#include "export.h"

#include "filters/filters.h"
#include "filters/temporal.h"
#include "pipeline.h"

#define PUMP_TIMEOUT_NS 50000000
#define BEFORE_RANGE G_MAXUINT64

typedef struct {
    TofExportFile *file;
    const TofExportWatcher *watcher;
    TofPipeline *pipeline;
    GAsyncQueue *indices; /* guint64: of each frame in the pipeline, within the range */

    guint64 to_skip, next, n_frames;
    guint64 n_damaged;

    GError *error; /* set by a worker, and read only once the workers have ended */
    int failed;    /* atomic */
} Export;

static void push(Export *export, TofRawFrame *frame, guint64 index)
{
    g_async_queue_push(export->indices, g_memdup2(&index, sizeof index));
    tof_pipeline_push(export->pipeline, frame, TRUE);
}

/* The last frames that a camera sends before the range are the temporal filter's history. */
static void pass_over(Export *export, TofRawFrame *frame)
{
    if (export->to_skip-- <= TOF_TEMPORAL_MAX_HISTORY &&
        tof_filters_from_settings(frame->host).temporal)
        push(export, frame, BEFORE_RANGE);
}

static void on_raw_frame(TofRawFrame *frame, gpointer user_data)
{
    Export *export = user_data;

    if (frame->is_history) {
        tof_pipeline_push(export->pipeline, frame, TRUE);
    } else if (export->to_skip > 0) {
        pass_over(export, frame);
    } else if (export->next < export->n_frames) {
        push(export, frame, export->next++);
    }
}

static void on_depth_frame(TofDepthFrame *frame, gpointer user_data)
{
    Export *export = user_data;
    g_autofree guint64 *index = g_async_queue_pop(export->indices);

    if (*index == BEFORE_RANGE)
        return;
    if (!export->error && tof_export_file_add(export->file, *index, frame, &export->error))
        export->watcher->on_progress(*index + 1, export->watcher->user_data);
    else
        g_atomic_int_set(&export->failed, TRUE);
}

static gboolean read_recorded(TofSource *source, Export *export, guint64 first, GError **error)
{
    g_autoptr(GError) failure = NULL;

    if (source->ops->seek(source, first + export->next, &failure))
        return TRUE;
    if (g_error_matches(failure, TOF_ERROR, TOF_ERROR_FORMAT) &&
        ++export->n_damaged < export->n_frames) {
        export->next++;
        return TRUE;
    }
    if (export->n_damaged == export->n_frames && export->n_frames > 1)
        g_prefix_error(&failure, "no frame of the range is whole: ");
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

static gboolean feed(TofSource *source, Export *export, guint64 first, GError **error)
{
    const TofSourceOps *ops = source->ops;
    gboolean going = ops->start(source, error);

    export->to_skip = ops->seek ? 0 : first;
    while (going && export->next < export->n_frames && !g_atomic_int_get(&export->failed)) {
        if (*export->watcher->interrupted)
            going = tof_fail(error, TOF_ERROR_FILE, "the export was interrupted");
        else if (ops->seek)
            going = read_recorded(source, export, first, error);
        else
            going = ops->pump(source, PUMP_TIMEOUT_NS, error);
    }
    return going;
}

gboolean tof_export(TofSource *source, guint64 first, TofExportFile *file,
                    const TofExportWatcher *watcher, GError **error)
{
    g_autoptr(GAsyncQueue) indices = g_async_queue_new();
    Export export = {file, watcher, .indices = indices,
                     .n_frames = tof_export_file_count_frames(file)};

    export.pipeline = tof_pipeline_new(source->driver, 0, on_depth_frame, &export);
    source->sink = on_raw_frame;
    source->sink_data = &export;

    gboolean fed = feed(source, &export, first, error);

    source->sink = NULL;

    gboolean stopped = source->ops->stop(source, fed ? error : NULL);

    /* A camera that will not stop is no reason to throw away what it sent. */
    tof_pipeline_free(export.pipeline);
    if (!export.error && (!fed || tof_export_file_finish(file, &export.error)))
        return fed && stopped;
    g_propagate_error(fed && stopped ? error : NULL, export.error);
    return FALSE;
}
