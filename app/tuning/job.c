#include "job.h"

#include "errors.h"

#define PUMP_TIMEOUT_NS 10000000

typedef struct {
    TofRawFrameFunc sink; /* the source's own */
    gpointer sink_data;
    TofProcessor *processor;
    gboolean wants_more;
    TofJobFrameFunc func;
    gpointer user_data;
} Taking;

typedef struct {
    guint n_left;
    TofDepthFrameFunc func;
    gpointer user_data;
} Counting;

gboolean tof_job_check(const TofJob *job, GError **error)
{
    if (job->cancelled && *job->cancelled)
        return tof_fail(error, TOF_ERROR_CANCELLED, "interrupted");
    return TRUE;
}

void tof_job_report(const TofJob *job, double fraction, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    if (job->progress)
        job->progress(fraction, text, job->user_data);
}

static void take(TofRawFrame *raw, gpointer user_data)
{
    Taking *taking = user_data;

    if (taking->sink)
        taking->sink(raw, taking->sink_data);
    if (!taking->wants_more)
        return;

    g_autoptr(TofDepthFrame) frame = tof_processor_run(taking->processor, raw);

    if (!raw->is_history)
        taking->wants_more = taking->func(frame, taking->user_data);
}

gboolean tof_job_take_frames_while(const TofJob *job, TofProcessor *processor, TofJobFrameFunc func,
                                   gpointer user_data, GError **error)
{
    TofSource *source = job->source;
    g_autoptr(TofProcessor) own = processor ? NULL : tof_processor_new(source->driver);
    Taking taking = {source->sink, source->sink_data, own ? own : processor, TRUE, func, user_data};

    source->sink = take;
    source->sink_data = &taking;

    gboolean going = source->ops->start(source, error);

    while (going && taking.wants_more && source->ops->get_status(source).running)
        going = tof_job_check(job, error) && source->ops->pump(source, PUMP_TIMEOUT_NS, error);
    source->sink = taking.sink;
    source->sink_data = taking.sink_data;
    return going;
}

static gboolean count_down(TofDepthFrame *frame, gpointer user_data)
{
    Counting *counting = user_data;

    counting->func(frame, counting->user_data);
    return --counting->n_left > 0;
}

gboolean tof_job_take_frames(const TofJob *job, guint count, TofDepthFrameFunc func,
                             gpointer user_data, GError **error)
{
    if (count == 0)
        return job->source->ops->start(job->source, error);
    return tof_job_take_frames_while(job, NULL, count_down, &(Counting){count, func, user_data},
                                     error);
}
