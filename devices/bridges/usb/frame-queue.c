#include "frame-queue.h"

struct TofFrameQueue {
    GMutex lock;
    GCond changed;
    gboolean woken;

    TofWireFrame *frames; /* a ring */
    guint capacity, first, count;

    /* The spare buffers are a stack, so a reader that keeps up touches the memory of only a few. */
    guint8 *memory;
    const guint8 **spares;
    guint n_spares;
    const guint8 *filling, *lent;
};

TofFrameQueue *tof_frame_queue_new(guint n_frames, gsize frame_bytes)
{
    TofFrameQueue *queue = g_new0(TofFrameQueue, 1);
    const guint n_buffers = n_frames + 2;

    /* Decoders read whole words, whatever the size of the frame before. */
    const gsize stride = (frame_bytes + 15) / 16 * 16;

    g_mutex_init(&queue->lock);
    g_cond_init(&queue->changed);
    queue->capacity = n_frames;
    queue->frames = g_new(TofWireFrame, n_frames);
    queue->memory = g_malloc_n(n_buffers, stride);
    queue->spares = g_new(const guint8 *, n_buffers);
    queue->filling = queue->memory;
    for (guint i = 1; i < n_buffers; i++)
        queue->spares[queue->n_spares++] = queue->memory + i * stride;
    return queue;
}

void tof_frame_queue_free(TofFrameQueue *queue)
{
    g_mutex_clear(&queue->lock);
    g_cond_clear(&queue->changed);
    g_free(queue->frames);
    g_free(queue->memory);
    g_free(queue->spares);
    g_free(queue);
}

guint8 *tof_frame_queue_get_buffer(TofFrameQueue *queue)
{
    return (guint8 *)queue->filling;
}

static TofWireFrame take_oldest(TofFrameQueue *queue)
{
    TofWireFrame oldest = queue->frames[queue->first];

    queue->first = (queue->first + 1) % queue->capacity;
    queue->count--;
    return oldest;
}

void tof_frame_queue_push(TofFrameQueue *queue, const TofWireFrame *frame)
{
    guint lost = 0;

    g_mutex_lock(&queue->lock);
    if (queue->count == queue->capacity) {
        TofWireFrame oldest = take_oldest(queue);

        queue->spares[queue->n_spares++] = oldest.bytes;
        lost = oldest.lost + 1;
    }
    queue->frames[(queue->first + queue->count++) % queue->capacity] = *frame;
    queue->frames[queue->first].lost += lost;
    queue->filling = queue->spares[--queue->n_spares];
    g_cond_signal(&queue->changed);
    g_mutex_unlock(&queue->lock);
}

void tof_frame_queue_wake(TofFrameQueue *queue)
{
    g_mutex_lock(&queue->lock);
    queue->woken = TRUE;
    g_cond_signal(&queue->changed);
    g_mutex_unlock(&queue->lock);
}

TofWireFrame tof_frame_queue_pop(TofFrameQueue *queue, gint64 deadline_ns)
{
    TofWireFrame frame = {0};

    g_mutex_lock(&queue->lock);
    if (queue->lent)
        queue->spares[queue->n_spares++] = queue->lent;
    while (queue->count == 0 && !queue->woken &&
           g_cond_wait_until(&queue->changed, &queue->lock, deadline_ns / 1000 + 1))
        continue;
    if (queue->count > 0)
        frame = take_oldest(queue);
    else
        queue->woken = FALSE;
    queue->lent = frame.bytes;
    g_mutex_unlock(&queue->lock);
    return frame;
}
