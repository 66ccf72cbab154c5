#include "engine.h"

#include "pipeline.h"
#include "recorder.h"

/* The longest that a request waits behind a frame that has not come. */
#define PUMP_TIMEOUT_NS 10000000

/* Enough for opening any camera and giving it its first settings. */
#define MAX_EARLY_EVENTS 4096

struct TofEngine {
    TofSessionFlags flags;
    const TofEngineListener *listener;
    gpointer user_data;
    GAsyncQueue *requests;
    GThread *thread;

    /* The rest is the thread's alone. */
    TofSource *source;
    TofPipeline *pipeline;
    TofRecorder *recorder;
    GPtrArray *early_events; /* from before the first frame, for a recording that starts by then */
    TofDrops drops_before_recording;
    TofSessionStatus status;
    TofSettings *camera_settings, *host_settings, *all_settings;
};

static void on_raw_frame(TofRawFrame *frame, gpointer user_data)
{
    TofEngine *engine = user_data;
    gboolean wait = engine->source->lossless;

    if (frame->is_history) {
        if (engine->pipeline)
            tof_pipeline_push(engine->pipeline, frame, TRUE);
        return;
    }
    engine->status.frames++;
    if (engine->recorder)
        tof_recorder_push(engine->recorder, frame, wait);
    if (engine->pipeline && !tof_pipeline_push(engine->pipeline, frame, wait))
        engine->status.drops.workers++;
}

static void on_event(const TofEvent *event, gpointer user_data)
{
    TofEngine *engine = user_data;

    if (engine->recorder)
        tof_recorder_push_event(engine->recorder, event);
    else if (engine->status.frames == 0 && engine->early_events->len < MAX_EARLY_EVENTS)
        g_ptr_array_add(engine->early_events,
                        tof_event_new(event->kind, event->wall_ns, event->text));
}

static void forget_settings(TofEngine *engine)
{
    g_clear_pointer(&engine->camera_settings, tof_settings_unref);
    g_clear_pointer(&engine->host_settings, tof_settings_unref);
    g_clear_pointer(&engine->all_settings, tof_settings_unref);
}

static void publish(TofEngine *engine)
{
    TofSessionStatus *status = &engine->status;

    if (engine->source) {
        TofSourceStatus source = engine->source->ops->get_status(engine->source);

        for (char *notice; (notice = engine->source->ops->take_notice(engine->source));
             g_free(notice))
            engine->listener->notice(notice, engine->user_data);
        status->running = source.running;
        status->position = source.position;
        status->drops.bridge = source.drops.bridge;
        status->drops.decoder = source.drops.decoder;
        if (source.settings != engine->camera_settings || source.host != engine->host_settings) {
            forget_settings(engine);
            engine->camera_settings = tof_settings_ref(source.settings);
            engine->host_settings = tof_settings_ref(source.host);
            engine->all_settings = tof_settings_merge(source.settings, source.host);
        }
    }

    status->recording = engine->recorder != NULL;
    if (engine->recorder) {
        status->recorded = tof_recorder_get_report(engine->recorder);
        status->drops.recorder =
            engine->drops_before_recording.recorder + status->recorded.drops.recorder;
    }
    engine->listener->status(status, engine->all_settings, engine->user_data);
}

static gboolean start_recording(TofEngine *engine, const TofRecordingRequest *request,
                                GError **error)
{
    const TofSource *source = engine->source;

    if (engine->recorder)
        return tof_fail(error, TOF_ERROR_USAGE, "a recording is already running; stop it first");
    engine->drops_before_recording = engine->status.drops;
    engine->recorder = tof_recorder_start(
        request, &(TofRecordingOrigin){source->driver, source->name, source->identity}, error);
    if (!engine->recorder)
        return FALSE;

    for (guint i = 0; engine->status.frames == 0 && i < engine->early_events->len; i++)
        tof_recorder_push_event(engine->recorder, engine->early_events->pdata[i]);
    g_ptr_array_set_size(engine->early_events, 0);
    return TRUE;
}

static void stop_recording(TofEngine *engine)
{
    if (!engine->recorder)
        return;

    g_autoptr(GError) error = NULL;
    g_autoptr(GError) stop_error = NULL;

    publish(engine);

    TofRecorder *recorder = g_steal_pointer(&engine->recorder);
    const TofDrops *now = &engine->status.drops, *before = &engine->drops_before_recording;
    const TofDrops upstream = {now->bridge - before->bridge, now->decoder - before->decoder};

    /* Finishing waits for the disk, and with nobody watching the light need not. */
    if ((engine->flags & TOF_SESSION_HEADLESS) && engine->status.running &&
        !engine->source->ops->stop(engine->source, &stop_error))
        engine->listener->failed(stop_error, engine->user_data);
    tof_recorder_finish(recorder, &upstream, &engine->status.recorded, &error);
    publish(engine);
    engine->listener->recorded(&engine->status.recorded, error, engine->user_data);
}

static gboolean open_source(TofEngine *engine, const TofRequest *request, GError **error)
{
    gboolean headless = (engine->flags & TOF_SESSION_HEADLESS) != 0;
    TofSourceOptions options = request->options;

    if (engine->all_settings)
        return tof_fail(error, TOF_ERROR_USAGE, "a session opens only one source");

    options.setup = &request->setup;
    options.unpaced = headless;
    options.on_event = on_event;
    options.event_data = engine;

    TofSource *source = engine->source = tof_source_open(request->name, &options, error);

    if (!source)
        return FALSE;
    source->sink = on_raw_frame;
    source->sink_data = engine;
    engine->status.is_replay = !source->camera;
    engine->status.n_frames = source->n_frames;
    engine->listener->opened(source, engine->user_data);
    if (headless)
        return TRUE;

    engine->pipeline =
        tof_pipeline_new(source->driver, 0, engine->listener->frame, engine->user_data);
    return !source->ops->seek ||
           source->ops->seek(source, source->ops->get_status(source).position, error);
}

static gboolean close_source(TofEngine *engine, GError **error)
{
    if (!engine->source)
        return TRUE;

    gboolean stopped = engine->source->ops->stop(engine->source, error);

    stop_recording(engine);
    publish(engine);
    g_clear_pointer(&engine->source, tof_source_free);
    g_clear_pointer(&engine->pipeline, tof_pipeline_free);
    return stopped;
}

static gboolean mark(TofEngine *engine, const char *name, GError **error)
{
    if (!engine->recorder)
        return tof_fail(error, TOF_ERROR_USAGE, "a marker needs a running recording");

    g_autofree TofEvent *event =
        tof_event_new(TOF_EVENT_MARKER, engine->source->ops->get_time(engine->source), name);

    tof_recorder_push_event(engine->recorder, event);
    return TRUE;
}

static gboolean steer_replay(TofSource *source, const TofRequest *request, GError **error)
{
    const TofSourceOps *ops = source->ops;

    if (!ops->seek)
        return tof_fail(error, TOF_ERROR_USAGE, "that needs a recording, not a camera");
    if (request->kind == TOF_REQUEST_SEEK)
        return ops->seek(source, request->frame, error);
    if (request->kind == TOF_REQUEST_SET_PLAYBACK) {
        ops->set_playback(source, request->speed, request->loop);
        return TRUE;
    }

    gint64 frame = (gint64)ops->get_status(source).position + request->step;

    return ops->stop(source, error) &&
           ops->seek(source, CLAMP(frame, 0, (gint64)source->n_frames - 1), error);
}

static gboolean serve(TofEngine *engine, const TofRequest *request, GError **error)
{
    TofSource *source = engine->source;

    if (request->kind == TOF_REQUEST_OPEN)
        return open_source(engine, request, error);
    if (request->kind == TOF_REQUEST_CLOSE)
        return close_source(engine, error);
    if (!source)
        return tof_fail(error, TOF_ERROR_USAGE, "no source is open");

    switch (request->kind) {
    case TOF_REQUEST_START:
        return source->ops->start(source, error);
    case TOF_REQUEST_STOP:
        return source->ops->stop(source, error);
    case TOF_REQUEST_SEEK:
    case TOF_REQUEST_STEP:
    case TOF_REQUEST_SET_PLAYBACK:
        return steer_replay(source, request, error);
    case TOF_REQUEST_MARK:
        return mark(engine, request->name, error);
    case TOF_REQUEST_APPLY:
        return source->ops->apply(source, request->changes, request->setup.unsafe, error);
    case TOF_REQUEST_START_RECORDING:
        return start_recording(engine, &request->recording, error);
    default:
        stop_recording(engine);
        return TRUE;
    }
}

static void pump(TofEngine *engine)
{
    TofSource *source = engine->source;
    g_autoptr(GError) error = NULL;

    if (!source->ops->pump(source, PUMP_TIMEOUT_NS, &error))
        source->ops->stop(source, NULL);
    publish(engine);
    if (error)
        engine->listener->failed(error, engine->user_data);
    if (engine->recorder && (!engine->status.running || tof_recorder_is_done(engine->recorder)))
        stop_recording(engine);
}

/* Requests and frames take turns, so that neither can starve the other. A marker costs nothing,
 * and the request behind it shares its turn. */
static gpointer run(gpointer data)
{
    TofEngine *engine = data;

    for (;;) {
        TofRequest *request =
            (engine->status.running ? g_async_queue_try_pop : g_async_queue_pop)(engine->requests);

        if (request && request->kind == TOF_REQUEST_QUIT)
            break;

        gboolean shares_turn = request && request->kind == TOF_REQUEST_MARK &&
                               g_async_queue_length(engine->requests) > 0;

        if (request) {
            serve(engine, request, &request->error);
            publish(engine);
            engine->listener->served(request, engine->user_data);
        }
        if (engine->status.running && !shares_turn)
            pump(engine);
    }
    close_source(engine, NULL);
    forget_settings(engine);
    return NULL;
}

TofEngine *tof_engine_new(TofSessionFlags flags, const TofEngineListener *listener,
                          gpointer user_data)
{
    TofEngine *engine = g_new0(TofEngine, 1);

    engine->flags = flags;
    engine->listener = listener;
    engine->user_data = user_data;
    engine->requests = g_async_queue_new();
    engine->early_events = g_ptr_array_new_with_free_func(g_free);
    engine->thread = g_thread_new("source", run, engine);
    return engine;
}

void tof_engine_free(TofEngine *engine)
{
    TofRequest quit = {TOF_REQUEST_QUIT};

    tof_engine_submit(engine, &quit);
    g_thread_join(engine->thread);
    g_async_queue_unref(engine->requests);
    g_ptr_array_unref(engine->early_events);
    g_free(engine);
}

void tof_engine_submit(TofEngine *engine, TofRequest *request)
{
    g_async_queue_push(engine->requests, request);
}
