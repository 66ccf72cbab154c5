#include "pipeline.h"

#include "processor.h"

#define MAX_WORKERS 4

/* This many frames may always wait. At a high rate they last less than the system may leave a
 * worker off its core, so more may wait as long as they are recent and small. */
#define USUAL_QUEUED 8
#define MAX_QUEUED_NS 250000000
#define MAX_QUEUED_BYTES ((gsize)16 << 20)

struct TofPipeline {
    const TofDriver *driver;
    TofDepthFrameFunc sink;
    gpointer sink_data;
    GPtrArray *workers;       /* GThread */
    TofFrameHistory *history; /* used by the worker whose turn it is */

    GMutex mutex;
    GCond changed;
    GQueue queue; /* TofRawFrame */
    gboolean closing;

    /* A frame meets the history, and is delivered, in the turn in which it was taken. */
    guint64 n_taken, n_consulted, n_delivered;
};

/* Returns NULL when the pipeline is closing and empty. */
static TofRawFrame *take_frame(TofPipeline *pipeline, guint64 *turn)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&pipeline->mutex);

    while (g_queue_is_empty(&pipeline->queue) && !pipeline->closing)
        g_cond_wait(&pipeline->changed, &pipeline->mutex);
    *turn = pipeline->n_taken++;
    g_cond_broadcast(&pipeline->changed);
    return g_queue_pop_head(&pipeline->queue);
}

static void await_turn(TofPipeline *pipeline, const guint64 *n_done, guint64 turn)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&pipeline->mutex);

    while (*n_done != turn)
        g_cond_wait(&pipeline->changed, &pipeline->mutex);
}

static void end_turn(TofPipeline *pipeline, guint64 *n_done)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&pipeline->mutex);

    ++*n_done;
    g_cond_broadcast(&pipeline->changed);
}

static void process(TofPipeline *pipeline, TofProcessor *processor, TofRawFrame *raw, guint64 turn)
{
    tof_processor_begin(processor, raw);

    await_turn(pipeline, &pipeline->n_consulted, turn);
    tof_processor_consult(processor, pipeline->history);
    end_turn(pipeline, &pipeline->n_consulted);

    g_autoptr(TofDepthFrame) frame = tof_processor_finish(processor);

    await_turn(pipeline, &pipeline->n_delivered, turn);
    if (!raw->is_history)
        pipeline->sink(frame, pipeline->sink_data);
    end_turn(pipeline, &pipeline->n_delivered);
}

static gpointer work(gpointer data)
{
    TofPipeline *pipeline = data;
    g_autoptr(TofProcessor) processor = tof_processor_new(pipeline->driver);

    for (;;) {
        guint64 turn;
        g_autoptr(TofRawFrame) raw = take_frame(pipeline, &turn);

        if (!raw)
            return NULL;
        process(pipeline, processor, raw, turn);
    }
}

TofPipeline *tof_pipeline_new(const TofDriver *driver, guint n_workers, TofDepthFrameFunc sink,
                              gpointer user_data)
{
    TofPipeline *pipeline = g_new0(TofPipeline, 1);

    if (n_workers == 0)
        n_workers = MIN(g_get_num_processors(), MAX_WORKERS);

    pipeline->driver = driver;
    pipeline->sink = sink;
    pipeline->sink_data = user_data;
    pipeline->history = tof_frame_history_new(tof_driver_get_map(driver));
    g_mutex_init(&pipeline->mutex);
    g_cond_init(&pipeline->changed);
    pipeline->workers = g_ptr_array_new();
    for (guint i = 0; i < n_workers; i++)
        g_ptr_array_add(pipeline->workers, g_thread_new("worker", work, pipeline));
    return pipeline;
}

void tof_pipeline_free(TofPipeline *pipeline)
{
    g_mutex_lock(&pipeline->mutex);
    pipeline->closing = TRUE;
    g_cond_broadcast(&pipeline->changed);
    g_mutex_unlock(&pipeline->mutex);

    for (guint i = 0; i < pipeline->workers->len; i++)
        g_thread_join(pipeline->workers->pdata[i]);
    g_ptr_array_unref(pipeline->workers);
    tof_frame_history_free(pipeline->history);
    g_cond_clear(&pipeline->changed);
    g_mutex_clear(&pipeline->mutex);
    g_free(pipeline);
}

static gboolean has_room(const GQueue *queue, const TofRawFrame *frame)
{
    if (queue->length < USUAL_QUEUED)
        return TRUE;

    const TofRawFrame *oldest = queue->head->data;

    return (double)frame->monotonic_ns - (double)oldest->monotonic_ns < MAX_QUEUED_NS &&
           queue->length * tof_raw_frame_count_bytes(frame) < MAX_QUEUED_BYTES;
}

gboolean tof_pipeline_push(TofPipeline *pipeline, TofRawFrame *frame, gboolean wait)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&pipeline->mutex);

    while (wait && pipeline->queue.length >= USUAL_QUEUED)
        g_cond_wait(&pipeline->changed, &pipeline->mutex);

    gboolean full = !has_room(&pipeline->queue, frame);

    if (full)
        tof_raw_frame_unref(g_queue_pop_head(&pipeline->queue));
    g_queue_push_tail(&pipeline->queue, tof_raw_frame_ref(frame));
    g_cond_broadcast(&pipeline->changed);
    return !full;
}
