#include "engine.h"

#include "errors.h"
#include "pipeline.h"
#include "recorder.h"
#include "resumption.h"
#include "source-calibration.h"

/* The longest that a request waits behind a frame that has not come. */
#define PUMP_TIMEOUT_NS 10000000

/* How often a stopped camera is checked on, and an unplugged one looked for. */
#define WATCH_INTERVAL_US (G_USEC_PER_SEC / 2)

/* Enough for opening any camera and giving it its first settings. */
#define MAX_EARLY_EVENTS 4096

struct TofEngine {
    TofSessionFlags flags;
    const TofEngineListener *listener;
    gpointer user_data;
    GAsyncQueue *requests;
    GThread *thread;

    /* The rest is the thread's alone. */
    char *name;
    TofSourceOptions options; /* to open it with again */
    TofSource *source;
    gboolean in_job;
    TofResumption *resumption; /* in place of a source that was unplugged */
    char *obstacle;            /* why the last try to resume failed */
    guint n_repeats;           /* of that obstacle */
    TofPipeline *pipeline;
    TofRecorder *recorder;
    gboolean finishing;      /* a recording that takes no more frames */
    GPtrArray *early_events; /* from before the first frame, for a recording that starts by then */
    TofDrops drops_before_recording;
    TofSessionStatus status;
    TofSettings *camera_settings, *host_settings, *all_settings;
};

static void publish(TofEngine *engine);
static void pump(TofEngine *engine);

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
    if (engine->in_job)
        publish(engine);
}

static void on_wire(const TofWireFrame *wire, gpointer user_data)
{
    const TofEngine *engine = user_data;

    if (engine->recorder) {
        const TofBridge *bridge = engine->source->camera->bridge;

        tof_recorder_push_wire(engine->recorder, wire,
                               tof_bridge_to_wall(bridge, wire->monotonic_ns), bridge->lossless);
    }
}

static void on_event(const TofEvent *event, gpointer user_data)
{
    TofEngine *engine = user_data;

    if (event->kind != TOF_EVENT_I2C)
        engine->listener->event(event, engine->user_data);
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
    const TofCamera *camera = engine->source ? engine->source->camera : NULL;

    status->unplugged = engine->resumption != NULL;
    status->busy = engine->in_job;
    if (camera) {
        status->states = camera->driver->states;
        status->state = camera->configuration.state;
        status->fault = camera->fault;
        status->light_on = camera->light_on;
        status->temperatures = camera->temperatures;
    }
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

    status->recording = engine->recorder || engine->finishing;
    if (engine->recorder) {
        status->recorded = tof_recorder_get_report(engine->recorder);
        status->drops.recorder =
            engine->drops_before_recording.recorder + status->recorded.drops.recorder;
    }
    engine->listener->status(status, engine->all_settings, camera, engine->user_data);
}

static gboolean start_recording(TofEngine *engine, const TofRecordingRequest *request,
                                GError **error)
{
    const TofSource *source = engine->source;

    if (engine->recorder)
        return tof_fail(error, TOF_ERROR_USAGE, "a recording is already running; stop it first");
    if (request->wire && !source->camera)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "undecoded bytes come from a camera, not from a recording");

    const TofRecordingOrigin origin = {source->driver, source->name, source->identity,
                                       source->camera ? source->camera->bridge->switches : NULL};

    engine->drops_before_recording = engine->status.drops;
    engine->recorder = tof_recorder_start(request, &origin, error);
    if (!engine->recorder)
        return FALSE;

    for (guint i = 0; engine->status.frames == 0 && i < engine->early_events->len; i++)
        tof_recorder_push_event(engine->recorder, engine->early_events->pdata[i]);
    g_ptr_array_set_size(engine->early_events, 0);
    return TRUE;
}

typedef struct {
    TofRecorder *recorder;
    TofDrops upstream;
    TofRecordingReport report;
    GError *error;
    int done; /* atomic */
} Finish;

static gpointer finish_recording(gpointer data)
{
    Finish *finish = data;

    tof_recorder_finish(finish->recorder, &finish->upstream, &finish->report, &finish->error);
    g_atomic_int_set(&finish->done, TRUE);
    return NULL;
}

/* Finishing waits for the disk. Requests wait with it, but frames go on. */
static void stop_recording(TofEngine *engine)
{
    if (!engine->recorder)
        return;

    g_autoptr(GError) stop_error = NULL;

    publish(engine);

    const TofDrops *now = &engine->status.drops, *before = &engine->drops_before_recording;
    const gboolean headless = (engine->flags & TOF_SESSION_HEADLESS) != 0;
    Finish finish = {g_steal_pointer(&engine->recorder),
                     {now->bridge - before->bridge, now->decoder - before->decoder}};

    /* With nobody watching, the light need not wait. */
    if (headless && engine->status.running &&
        !engine->source->ops->stop(engine->source, &stop_error))
        engine->listener->failed(stop_error, engine->user_data);

    GThread *thread = g_thread_new("finish", finish_recording, &finish);

    engine->finishing = TRUE;
    while (!headless && engine->status.running && !g_atomic_int_get(&finish.done))
        pump(engine);
    g_thread_join(thread);
    engine->finishing = FALSE;
    engine->status.recorded = finish.report;
    publish(engine);
    engine->listener->recorded(&finish.report, finish.error, engine->user_data);
    g_clear_error(&finish.error);
}

static void adopt(TofEngine *engine, TofSource *source)
{
    engine->source = source;
    source->sink = on_raw_frame;
    source->sink_data = engine;
    if (!(engine->flags & TOF_SESSION_HEADLESS))
        engine->pipeline =
            tof_pipeline_new(source->driver, 0, engine->listener->frame, engine->user_data);
}

static gboolean open_source(TofEngine *engine, const TofRequest *request, GError **error)
{
    gboolean headless = (engine->flags & TOF_SESSION_HEADLESS) != 0;

    if (engine->name)
        return tof_fail(error, TOF_ERROR_USAGE, "a session opens only one source");

    engine->options = request->options;
    engine->options.unpaced = headless;
    engine->options.on_event = on_event;
    engine->options.on_wire = on_wire;
    engine->options.event_data = engine;

    TofSourceOptions options = engine->options;

    options.setup = &request->setup;

    TofSource *source = tof_source_open(request->name, &options, error);

    if (!source)
        return FALSE;
    engine->name = g_strdup(request->name);
    adopt(engine, source);
    engine->status.is_replay = !source->camera;
    engine->status.n_frames = source->n_frames;
    engine->listener->opened(source, engine->user_data);
    return headless || !source->ops->seek ||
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

static gboolean is_unplugging(const TofEngine *engine, const GError *error)
{
    return g_error_matches(error, TOF_ERROR, TOF_ERROR_GONE) && engine->source &&
           engine->source->camera && !(engine->flags & TOF_SESSION_HEADLESS);
}

/* Lets the device go, so that it can be opened again when it is back. */
static void unplug(TofEngine *engine, gboolean was_running)
{
    engine->resumption = tof_resumption_new(engine->source, was_running);
    close_source(engine, NULL);
    engine->status.light_on = FALSE;
    publish(engine);
}

/* An obstacle is told only once it has lasted: a device gets its permissions a moment after it
 * appears. */
static void note_obstacle(TofEngine *engine, const GError *error)
{
    g_autofree char *last = engine->obstacle;

    engine->obstacle = g_strdup(error->message);
    engine->n_repeats = g_strcmp0(last, error->message) == 0 ? engine->n_repeats + 1 : 0;
    if (engine->n_repeats == 1 && error->code != TOF_ERROR_GONE)
        engine->listener->notice(error->message, engine->user_data);
}

static void try_to_resume(TofEngine *engine)
{
    g_autoptr(GError) error = NULL;
    TofSource *source =
        tof_resumption_open(engine->resumption, engine->name, &engine->options, &error);

    if (!source) {
        note_obstacle(engine, error);
        return;
    }

    g_autoptr(TofResumption) resumption = g_steal_pointer(&engine->resumption);

    g_clear_pointer(&engine->obstacle, g_free);
    adopt(engine, source);
    if (source->warning)
        engine->listener->notice(source->warning, engine->user_data);
    if (tof_resumption_wants_start(resumption) && !source->ops->start(source, &error))
        engine->listener->failed(error, engine->user_data);
    if (is_unplugging(engine, error))
        unplug(engine, TRUE);
    publish(engine);
}

static gboolean needs_watching(const TofEngine *engine)
{
    const TofCamera *camera = engine->source ? engine->source->camera : NULL;

    return engine->resumption ||
           (camera && camera->bridge->ops->check && !(engine->flags & TOF_SESSION_HEADLESS));
}

static void watch(TofEngine *engine)
{
    g_autoptr(GError) error = NULL;
    TofBridge *bridge = engine->source ? engine->source->camera->bridge : NULL;

    if (!bridge) {
        try_to_resume(engine);
    } else if (!bridge->ops->check(bridge, &error) && is_unplugging(engine, error)) {
        engine->listener->failed(error, engine->user_data);
        unplug(engine, FALSE);
    }
}

static gboolean run_job(TofEngine *engine, const TofRequest *request, GError **error)
{
    const TofJob job = {engine->source, &request->cancelled, engine->listener->progress,
                        engine->user_data};

    engine->in_job = TRUE;
    publish(engine);

    gboolean done = tof_job_check(&job, error) && request->job(&job, request->job_data, error);

    engine->in_job = FALSE;
    return done;
}

static gboolean mark(TofEngine *engine, const char *name, GError **error)
{
    if (!engine->recorder)
        return tof_fail(error, TOF_ERROR_USAGE, "a marker needs a running recording");

    g_autofree TofEvent *event =
        tof_event_new(TOF_EVENT_MARKER, engine->source->ops->get_time(engine->source), name);

    on_event(event, engine);
    return TRUE;
}

static gboolean load_calibration(TofEngine *engine, const TofSourceSetup *setup, GError **error)
{
    TofSource *source = engine->source;

    if (!setup->calibration && !setup->lens)
        return tof_source_set_calibration(source, NULL, error);

    g_clear_pointer(&source->warning, g_free);
    if (!tof_source_load_calibration(source, setup->calibration, setup->lens, error))
        return FALSE;
    if (source->warning)
        engine->listener->notice(source->warning, engine->user_data);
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
    if (request->kind == TOF_REQUEST_CLOSE) {
        g_clear_pointer(&engine->resumption, tof_resumption_free);
        return close_source(engine, error);
    }
    if (engine->resumption)
        return tof_fail(error, TOF_ERROR_GONE, "the camera is disconnected; plug it in again");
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
    case TOF_REQUEST_SET_STATE:
        return source->camera ? source->ops->set_state(source, request->name, error)
                              : tof_fail(error, TOF_ERROR_USAGE, "a recording has no state");
    case TOF_REQUEST_LOAD_CALIBRATION:
        return load_calibration(engine, &request->setup, error);
    case TOF_REQUEST_RUN:
        return run_job(engine, request, error);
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
    if (is_unplugging(engine, error))
        unplug(engine, TRUE);
}

static void answer(TofEngine *engine, TofRequest *request)
{
    gboolean wants_frames = request->kind == TOF_REQUEST_START ||
                            (engine->status.running && request->kind != TOF_REQUEST_STOP);

    if (!serve(engine, request, &request->error) && is_unplugging(engine, request->error)) {
        engine->listener->failed(request->error, engine->user_data);
        unplug(engine, wants_frames);
    }
    publish(engine);
    engine->listener->served(request, engine->user_data);
}

/* Returns NULL when it is time to take a frame, or to watch. */
static TofRequest *take_request(const TofEngine *engine)
{
    if (engine->status.running)
        return g_async_queue_try_pop(engine->requests);
    if (needs_watching(engine))
        return g_async_queue_timeout_pop(engine->requests, WATCH_INTERVAL_US);
    return g_async_queue_pop(engine->requests);
}

/* Requests and frames take turns, so that neither can starve the other. A marker costs nothing,
 * and the request behind it shares its turn. */
static gpointer run(gpointer data)
{
    TofEngine *engine = data;

    for (;;) {
        TofRequest *request = take_request(engine);

        if (request && request->kind == TOF_REQUEST_QUIT)
            break;

        gboolean shares_turn = request && request->kind == TOF_REQUEST_MARK &&
                               g_async_queue_length(engine->requests) > 0;

        if (request)
            answer(engine, request);
        else if (!engine->status.running)
            watch(engine);
        if (engine->status.running && !shares_turn)
            pump(engine);
    }
    close_source(engine, NULL);
    g_clear_pointer(&engine->resumption, tof_resumption_free);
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
    g_free(engine->name);
    g_free(engine->obstacle);
    g_free(engine);
}

void tof_engine_submit(TofEngine *engine, TofRequest *request)
{
    g_async_queue_push(engine->requests, request);
}
