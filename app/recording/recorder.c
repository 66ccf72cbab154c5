#include "recorder.h"

/* Over two seconds of an epc660 at full rate. */
#define MAX_QUEUED_BYTES ((gsize)64 * 1024 * 1024)

/* Events are small, so they have room of their own even when frames are being dropped. */
#define EVENT_BYTES 1024
#define EVENT_RESERVE_BYTES ((gsize)16 * 1024 * 1024)

/* The longest that what was written stays in this process, and then in the system's memory. */
#define FLUSH_INTERVAL_US (G_USEC_PER_SEC / 4)
#define SYNC_INTERVAL_US G_USEC_PER_SEC

/* One of the three. */
typedef struct {
    TofRawFrame *frame;
    TofEvent *event;
    struct {
        GBytes *bytes;
        guint64 sequence;
        gint64 wall_ns;
    } wire;
} Item;

struct TofRecorder {
    guint64 max_frames;
    double max_seconds;
    gboolean keeps_wire;
    TofRecordingWriter *writer;
    GThread *write_thread, *sync_thread;

    GMutex mutex;
    GCond changed, ended;
    GQueue queue; /* Item */
    gsize queued_bytes;
    gboolean done;    /* takes no more frames */
    gboolean closing; /* takes nothing more */
    GError *error;
    gint64 first_ns, first_wire_ns;
    guint64 next_wire_sequence;
    guint64 last_sequence, n_missing; /* of the frames that it took */
    TofRecordingReport report;
};

static void free_item(Item *item)
{
    g_clear_pointer(&item->frame, tof_raw_frame_unref);
    g_free(item->event);
    g_clear_pointer(&item->wire.bytes, g_bytes_unref);
    g_free(item);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Item, free_item)

static gsize count_bytes(const Item *item)
{
    if (item->frame)
        return tof_raw_frame_count_bytes(item->frame);
    return EVENT_BYTES + (item->wire.bytes ? g_bytes_get_size(item->wire.bytes) : 0);
}

/* Returns NULL at the deadline, which may be G_MAXINT64, and at the end. */
static Item *take_item(TofRecorder *recorder, gint64 deadline_us, gboolean *ended)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&recorder->mutex);

    while (g_queue_is_empty(&recorder->queue) && !recorder->closing) {
        if (deadline_us == G_MAXINT64)
            g_cond_wait(&recorder->changed, &recorder->mutex);
        else if (!g_cond_wait_until(&recorder->changed, &recorder->mutex, deadline_us))
            return NULL;
    }

    Item *item = g_queue_pop_head(&recorder->queue);

    *ended = !item;
    recorder->queued_bytes -= item ? count_bytes(item) : 0;
    g_cond_broadcast(&recorder->changed);
    return item;
}

static gboolean write_item(TofRecordingWriter *writer, const Item *item, GError **error)
{
    if (item->wire.bytes)
        return tof_recording_writer_add_wire(writer, item->wire.bytes, item->wire.sequence,
                                             item->wire.wall_ns, error);
    return item->frame ? tof_recording_writer_add(writer, item->frame, error)
                       : tof_recording_writer_add_event(writer, item->event, error);
}

static gpointer write_items(gpointer data)
{
    TofRecorder *recorder = data;
    gint64 flush_at_us = G_MAXINT64;

    for (gboolean ended = FALSE; !ended;) {
        g_autoptr(Item) item = take_item(recorder, flush_at_us, &ended);
        gint64 now_us = g_get_monotonic_time();
        GError *error = NULL;

        if (item && write_item(recorder->writer, item, &error))
            flush_at_us = MIN(flush_at_us, now_us + FLUSH_INTERVAL_US);
        if (!error && now_us >= flush_at_us && tof_recording_writer_flush(recorder->writer, &error))
            flush_at_us = G_MAXINT64;

        g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&recorder->mutex);

        recorder->report.bytes = tof_recording_writer_count_bytes(recorder->writer);
        if (error) {
            recorder->error = error;
            recorder->done = recorder->closing = ended = TRUE;
            g_cond_broadcast(&recorder->changed);
        }
    }
    return NULL;
}

/* Apart from the writing, since a sync can take longer than frames may wait in this process. */
static gpointer sync_now_and_then(gpointer data)
{
    TofRecorder *recorder = data;
    guint64 synced_bytes = 0;

    g_mutex_lock(&recorder->mutex);
    while (!recorder->closing) {
        g_cond_wait_until(&recorder->ended, &recorder->mutex,
                          g_get_monotonic_time() + SYNC_INTERVAL_US);
        if (recorder->closing || recorder->report.bytes == synced_bytes)
            continue;
        synced_bytes = recorder->report.bytes;
        g_mutex_unlock(&recorder->mutex);
        tof_recording_writer_sync(recorder->writer);
        g_mutex_lock(&recorder->mutex);
    }
    g_mutex_unlock(&recorder->mutex);
    return NULL;
}

TofRecorder *tof_recorder_start(const TofRecordingRequest *request,
                                const TofRecordingOrigin *origin, GError **error)
{
    TofOutput *output =
        tof_output_new(request->path, TOF_OUTPUT_GROWING, request->overwrite, error);
    TofRecordingWriter *writer =
        output ? tof_recording_writer_new(output, origin, request->raw_only, error) : NULL;

    if (!writer)
        return NULL;

    TofRecorder *recorder = g_new0(TofRecorder, 1);

    recorder->max_frames = request->max_frames;
    recorder->max_seconds = request->max_seconds;
    recorder->keeps_wire = request->wire;
    recorder->writer = writer;
    g_mutex_init(&recorder->mutex);
    g_cond_init(&recorder->changed);
    g_cond_init(&recorder->ended);
    recorder->write_thread = g_thread_new("recorder", write_items, recorder);
    recorder->sync_thread = g_thread_new("sync", sync_now_and_then, recorder);
    return recorder;
}

static void enqueue(TofRecorder *recorder, Item item)
{
    g_queue_push_tail(&recorder->queue, g_memdup2(&item, sizeof item));
    recorder->queued_bytes += count_bytes(&item);
    g_cond_broadcast(&recorder->changed);
}

void tof_recorder_push(TofRecorder *recorder, TofRawFrame *frame, gboolean wait)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&recorder->mutex);
    TofRecordingReport *report = &recorder->report;

    if (report->frames == 0)
        recorder->first_ns = frame->monotonic_ns;

    double seconds = (double)(frame->monotonic_ns - recorder->first_ns) / 1e9;

    recorder->done |= recorder->max_seconds > 0 && seconds >= recorder->max_seconds;
    while (wait && !recorder->done && recorder->queued_bytes >= MAX_QUEUED_BYTES)
        g_cond_wait(&recorder->changed, &recorder->mutex);

    if (recorder->done)
        return;
    if (recorder->queued_bytes >= MAX_QUEUED_BYTES) {
        report->drops.recorder++;
        return;
    }
    enqueue(recorder, (Item){tof_raw_frame_ref(frame)});
    if (report->frames > 0 && frame->sequence > recorder->last_sequence)
        recorder->n_missing += frame->sequence - recorder->last_sequence - 1;
    recorder->last_sequence = frame->sequence;
    report->seconds = seconds;
    recorder->done = ++report->frames == recorder->max_frames;
}

void tof_recorder_push_wire(TofRecorder *recorder, const TofWireFrame *wire, gint64 wall_ns,
                            gboolean wait)
{
    if (!recorder->keeps_wire)
        return;

    g_autoptr(GBytes) bytes = g_bytes_new(wire->bytes, wire->size);
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&recorder->mutex);
    TofRecordingReport *report = &recorder->report;
    guint64 sequence = recorder->next_wire_sequence + wire->lost;

    if (recorder->next_wire_sequence == 0)
        recorder->first_wire_ns = wire->monotonic_ns;
    recorder->next_wire_sequence = sequence + 1;

    /* The bytes are wanted most when none of them decodes, and the time limit must hold then. */
    double seconds = (double)(wire->monotonic_ns - recorder->first_wire_ns) / 1e9;

    recorder->done |=
        report->frames == 0 && recorder->max_seconds > 0 && seconds >= recorder->max_seconds;
    while (wait && !recorder->done && recorder->queued_bytes >= MAX_QUEUED_BYTES / 2)
        g_cond_wait(&recorder->changed, &recorder->mutex);

    if (recorder->done)
        return;
    if (recorder->queued_bytes >= MAX_QUEUED_BYTES / 2) {
        report->wire_dropped++;
        return;
    }
    enqueue(recorder, (Item){.wire = {g_steal_pointer(&bytes), sequence, wall_ns}});
    report->wire_frames++;
}

void tof_recorder_push_event(TofRecorder *recorder, const TofEvent *event)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&recorder->mutex);

    while (!recorder->closing && recorder->queued_bytes >= MAX_QUEUED_BYTES + EVENT_RESERVE_BYTES)
        g_cond_wait(&recorder->changed, &recorder->mutex);
    if (!recorder->closing)
        enqueue(recorder, (Item){.event = tof_event_new(event->kind, event->wall_ns, event->text)});
}

gboolean tof_recorder_is_done(TofRecorder *recorder)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&recorder->mutex);

    return recorder->done;
}

TofRecordingReport tof_recorder_get_report(TofRecorder *recorder)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&recorder->mutex);

    return recorder->report;
}

gboolean tof_recorder_finish(TofRecorder *recorder, const TofDrops *upstream,
                             TofRecordingReport *report, GError **error)
{
    g_mutex_lock(&recorder->mutex);
    recorder->closing = TRUE;
    g_cond_broadcast(&recorder->changed);
    g_cond_broadcast(&recorder->ended);
    g_mutex_unlock(&recorder->mutex);
    g_thread_join(recorder->write_thread);
    g_thread_join(recorder->sync_thread);

    *report = recorder->report;
    report->drops.bridge = upstream->bridge;
    report->drops.decoder = upstream->decoder;

    /* A replay has the gaps of its recording, which no stage here has counted. */
    guint64 n_explained = tof_drops_count_unrecorded(&report->drops);

    report->drops.unknown = recorder->n_missing - MIN(recorder->n_missing, n_explained);

    gboolean finished = !recorder->error && tof_recording_writer_finish(
                                                recorder->writer, &report->drops, &recorder->error);

    report->bytes = tof_recording_writer_count_bytes(recorder->writer);
    if (!finished) {
        g_set_error(error, TOF_ERROR, recorder->error->code,
                    "%s; the recording stopped, and what reached the disk still opens",
                    recorder->error->message);
        g_error_free(recorder->error);
    }

    tof_recording_writer_free(recorder->writer);
    g_queue_clear_full(&recorder->queue, (GDestroyNotify)free_item);
    g_cond_clear(&recorder->changed);
    g_cond_clear(&recorder->ended);
    g_mutex_clear(&recorder->mutex);
    g_free(recorder);
    return finished;
}
