#include "recorder.h"

/* Over two seconds of an epc660 at full rate. */
#define MAX_QUEUED_BYTES ((gsize)64 * 1024 * 1024)

/* The longest that a written frame stays in this process, where a crash would lose it. */
#define FLUSH_INTERVAL_US (G_USEC_PER_SEC / 4)

struct TofRecorder {
    guint64 max_frames;
    double max_seconds;
    TofRecordingWriter *writer; /* the thread's, while it runs */
    GThread *thread;

    GMutex mutex;
    GCond changed;
    GQueue queue; /* TofRawFrame */
    gsize queued_bytes;
    gboolean done;
    GError *error;
    gint64 first_ns;
    TofRecordingReport report;
};

static gsize count_bytes(const TofRawFrame *frame)
{
    gsize bytes = sizeof *frame;

    for (guint i = 0; i < frame->n_planes; i++)
        bytes += tof_plane_count_bytes(&frame->planes[i]);
    return bytes;
}

/* Returns NULL at the deadline, which may be G_MAXINT64, and at the end. */
static TofRawFrame *take_frame(TofRecorder *recorder, gint64 deadline_us, gboolean *ended)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&recorder->mutex);

    while (g_queue_is_empty(&recorder->queue) && !recorder->done) {
        if (deadline_us == G_MAXINT64)
            g_cond_wait(&recorder->changed, &recorder->mutex);
        else if (!g_cond_wait_until(&recorder->changed, &recorder->mutex, deadline_us))
            return NULL;
    }

    TofRawFrame *frame = g_queue_pop_head(&recorder->queue);

    *ended = !frame;
    recorder->queued_bytes -= frame ? count_bytes(frame) : 0;
    g_cond_broadcast(&recorder->changed);
    return frame;
}

static gpointer write_frames(gpointer data)
{
    TofRecorder *recorder = data;
    gint64 flush_at_us = G_MAXINT64;

    for (gboolean ended = FALSE; !ended;) {
        g_autoptr(TofRawFrame) frame = take_frame(recorder, flush_at_us, &ended);
        gint64 now_us = g_get_monotonic_time();
        GError *error = NULL;

        if (frame && tof_recording_writer_add(recorder->writer, frame, &error))
            flush_at_us = MIN(flush_at_us, now_us + FLUSH_INTERVAL_US);
        if (!error && now_us >= flush_at_us && tof_recording_writer_flush(recorder->writer, &error))
            flush_at_us = G_MAXINT64;

        g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&recorder->mutex);

        recorder->report.bytes = tof_recording_writer_count_bytes(recorder->writer);
        if (error) {
            recorder->error = error;
            recorder->done = ended = TRUE;
            g_cond_broadcast(&recorder->changed);
        }
    }
    return NULL;
}

TofRecorder *tof_recorder_start(const TofRecordingRequest *request,
                                const TofRecordingOrigin *origin, GError **error)
{
    TofOutput *output =
        tof_output_new(request->path, TOF_OUTPUT_GROWING, request->overwrite, error);
    TofRecordingWriter *writer = output ? tof_recording_writer_new(output, origin, error) : NULL;

    if (!writer)
        return NULL;

    TofRecorder *recorder = g_new0(TofRecorder, 1);

    recorder->max_frames = request->max_frames;
    recorder->max_seconds = request->max_seconds;
    recorder->writer = writer;
    g_mutex_init(&recorder->mutex);
    g_cond_init(&recorder->changed);
    recorder->thread = g_thread_new("recorder", write_frames, recorder);
    return recorder;
}

void tof_recorder_push(TofRecorder *recorder, TofRawFrame *frame, gboolean wait)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&recorder->mutex);
    TofRecordingReport *report = &recorder->report;

    if (report->frames == 0)
        recorder->first_ns = frame->monotonic_ns;

    double seconds = (double)(frame->monotonic_ns - recorder->first_ns) * 1e-9;

    recorder->done |= recorder->max_seconds > 0 && seconds >= recorder->max_seconds;
    while (wait && !recorder->done && recorder->queued_bytes >= MAX_QUEUED_BYTES)
        g_cond_wait(&recorder->changed, &recorder->mutex);

    if (!recorder->done && recorder->queued_bytes >= MAX_QUEUED_BYTES) {
        report->drops.recorder++;
    } else if (!recorder->done) {
        g_queue_push_tail(&recorder->queue, tof_raw_frame_ref(frame));
        recorder->queued_bytes += count_bytes(frame);
        report->seconds = seconds;
        recorder->done = ++report->frames == recorder->max_frames;
    }
    g_cond_broadcast(&recorder->changed);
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
    recorder->done = TRUE;
    g_cond_broadcast(&recorder->changed);
    g_mutex_unlock(&recorder->mutex);
    g_thread_join(recorder->thread);

    *report = recorder->report;
    report->drops.bridge = upstream->bridge;
    report->drops.decoder = upstream->decoder;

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
    g_queue_clear_full(&recorder->queue, (GDestroyNotify)tof_raw_frame_unref);
    g_cond_clear(&recorder->changed);
    g_mutex_clear(&recorder->mutex);
    g_free(recorder);
    return finished;
}
