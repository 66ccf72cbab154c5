#include "export.h"

#include "pipeline.h"

#define PUMP_TIMEOUT_NS 50000000

typedef struct {
    TofExportFile *file;
    TofPipeline *pipeline;
    guint64 to_skip, to_take;

    GError *error; /* set by a worker, and read only once the workers have ended */
    int failed;    /* atomic */
} Export;

static void on_raw_frame(TofRawFrame *frame, gpointer user_data)
{
    Export *export = user_data;

    if (export->to_skip > 0) {
        export->to_skip--;
    } else if (export->to_take > 0) {
        export->to_take--;
        tof_pipeline_push(export->pipeline, frame, TRUE);
    }
}

static void on_depth_frame(TofDepthFrame *frame, gpointer user_data)
{
    Export *export = user_data;

    if (!export->error && !tof_export_file_add(export->file, frame, &export->error))
        g_atomic_int_set(&export->failed, TRUE);
}

static gboolean feed(TofSource *source, Export *export, guint64 first,
                     const volatile sig_atomic_t *interrupted, GError **error)
{
    const TofSourceOps *ops = source->ops;
    gboolean going = ops->seek || ops->start(source, error);

    export->to_skip = ops->seek ? 0 : first;
    while (going && export->to_take > 0 && !g_atomic_int_get(&export->failed)) {
        if (*interrupted)
            going = tof_fail(error, TOF_ERROR_FILE, "the export was interrupted");
        else if (ops->seek)
            going = ops->seek(source, first++, error);
        else
            going = ops->pump(source, PUMP_TIMEOUT_NS, error);
    }
    export->to_take = 0;
    return ops->stop(source, going ? error : NULL) && going;
}

gboolean tof_export(TofSource *source, guint64 first, TofExportFile *file,
                    const volatile sig_atomic_t *interrupted, GError **error)
{
    Export export = {.file = file, .to_take = tof_export_file_count_frames(file)};

    export.pipeline = tof_pipeline_new(source->driver, 0, on_depth_frame, &export);
    source->sink = on_raw_frame;
    source->sink_data = &export;

    gboolean fed = feed(source, &export, first, interrupted, error);

    source->sink = NULL;
    tof_pipeline_free(export.pipeline);
    if (export.error) {
        g_propagate_error(fed ? error : NULL, export.error);
        return FALSE;
    }
    return fed;
}
