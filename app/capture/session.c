/* Carries requests to the engine's thread, and its news back to the main context. */
#include "session.h"

#include <string.h>

#include "engine.h"
#include "recording-format.h"

enum {
    FRAME,
    CHANGED,
    FAILED,
    NOTICE,
    EVENT,
    PROGRESS,
    RECORDED,
    SERVED
};

/* News that must not be merged or skipped. */
typedef struct {
    int kind; /* from FAILED on */
    GError *error;
    TofRecordingReport report;
    TofRequest *request;
    char *text;
    TofEvent *event;
    double fraction;
} Event;

struct _TofSession {
    GObject parent;
    TofSessionFlags flags;
    TofEngine *engine;
    GSource *wake_up;
    TofTraceFunc trace;
    gpointer trace_data;
    TofLineLog *history, *bus_log;
    char *name;
    char *calibration_path;
    GList *jobs; /* the requests that run them, until they are answered */

    GMutex mutex;
    const TofDriver *driver;
    char *title, *warning;
    TofSessionStatus status;
    TofSettings *settings;
    TofConfiguration configuration; /* without a map for a replay */
    const char *unavailable[TOF_MAX_FIELDS];
    TofDepthFrame *frame;
    gboolean frame_is_new, has_changed;
    GQueue events;
};

G_DEFINE_FINAL_TYPE(TofSession, tof_session, G_TYPE_OBJECT)

static guint signals[SERVED];

static void post(TofSession *self, Event event)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    g_queue_push_tail(&self->events, g_memdup2(&event, sizeof event));
    g_source_set_ready_time(self->wake_up, 0);
}

static void on_opened(const TofSource *source, gpointer user_data)
{
    TofSession *self = user_data;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    self->driver = source->driver;
    self->title = g_strdup(source->title);
    self->warning = g_strdup(source->warning);
}

static gboolean is_news(const TofSessionStatus *before, const TofSessionStatus *now)
{
    return now->running != before->running || now->recording != before->recording ||
           now->unplugged != before->unplugged || now->busy != before->busy ||
           now->state != before->state || now->fault != before->fault ||
           now->light_on != before->light_on;
}

static void on_status(const TofSessionStatus *status, TofSettings *settings,
                      const TofCamera *camera, gpointer user_data)
{
    TofSession *self = user_data;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    if (settings != self->settings || is_news(&self->status, status)) {
        self->has_changed = TRUE;
        g_source_set_ready_time(self->wake_up, 0);
    }
    if (settings != self->settings && camera) {
        self->configuration = camera->configuration;
        memcpy(self->unavailable, camera->unavailable, sizeof self->unavailable);
    }
    if (settings != self->settings) {
        g_clear_pointer(&self->settings, tof_settings_unref);
        self->settings = tof_settings_ref(settings);
    }
    self->status = *status;
}

static void on_frame(TofDepthFrame *frame, gpointer user_data)
{
    TofSession *self = user_data;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    g_clear_pointer(&self->frame, tof_depth_frame_unref);
    self->frame = tof_depth_frame_ref(frame);
    self->frame_is_new = TRUE;
    g_source_set_ready_time(self->wake_up, 0);
}

static void add_to_history(TofSession *self, const char *kind, const char *text)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *time = g_date_time_format(now, "%T.%f");

    tof_line_log_add(self->history, "%.12s  %-7s  %s", time, kind, text);
}

static void on_transaction(double seconds, const TofI2cTransaction *transaction,
                           gboolean acknowledged, gpointer user_data)
{
    TofSession *self = user_data;

    if (self->trace)
        self->trace(seconds, transaction, acknowledged, self->trace_data);
    if (!(self->flags & TOF_SESSION_HEADLESS)) {
        g_autofree char *line = tof_trace_format(seconds, transaction, acknowledged);

        tof_line_log_add(self->bus_log, "%s", line);
    }
}

static void on_failed(const GError *error, gpointer user_data)
{
    add_to_history(user_data, "failed", error->message);
    post(user_data, (Event){FAILED, g_error_copy(error)});
}

static void on_notice(const char *text, gpointer user_data)
{
    add_to_history(user_data, "notice", text);
    post(user_data, (Event){NOTICE, .text = g_strdup(text)});
}

/* Nobody listens to a headless session's events, and they can be very many. */
static void on_event(const TofEvent *event, gpointer user_data)
{
    TofSession *self = user_data;

    if (self->flags & TOF_SESSION_HEADLESS)
        return;
    add_to_history(self, strrchr(tof_event_topics[event->kind], '/') + 1, event->text);
    post(self, (Event){EVENT, .event = tof_event_new(event->kind, event->wall_ns, event->text)});
}

static void on_progress(double fraction, const char *text, gpointer user_data)
{
    post(user_data, (Event){PROGRESS, .text = g_strdup(text), .fraction = fraction});
}

static void on_recorded(const TofRecordingReport *report, const GError *error, gpointer user_data)
{
    post(user_data, (Event){RECORDED, error ? g_error_copy(error) : NULL, *report});
}

/* A camera tells of its own writes, but knows nothing of the host's settings. */
static void add_outcome_to_history(TofSession *self, const TofRequest *request)
{
    if (request->error) {
        add_to_history(self, "refused", request->error->message);
        return;
    }
    for (guint i = 0; i < request->changes->len; i++) {
        const TofChange *change = tof_changes_nth(request->changes, i);

        if (change->field && change->field->kind != TOF_FIELD_REGISTER && !change->field->command &&
            change->field->type != TOF_FIELD_ACTION) {
            g_autofree char *value = tof_field_format(change->field, change->value);
            g_autofree char *text = g_strconcat(change->field->name, "=", value, NULL);

            add_to_history(self, "set", text);
        }
    }
}

static void on_served(TofRequest *request, gpointer user_data)
{
    if (request->kind == TOF_REQUEST_APPLY)
        add_outcome_to_history(user_data, request);
    post(user_data, (Event){SERVED, .request = request});
}

static void take_calibration_path(TofSession *self, TofSourceSetup *setup)
{
    g_free(self->calibration_path);
    self->calibration_path = g_steal_pointer(&setup->calibration);
    g_signal_emit(self, signals[CHANGED], 0);
}

static void complete(TofSession *self, TofRequest *request)
{
    g_autoptr(GTask) task = request->task;

    self->jobs = g_list_remove(self->jobs, request);
    if (!request->error &&
        (request->kind == TOF_REQUEST_OPEN || request->kind == TOF_REQUEST_LOAD_CALIBRATION))
        take_calibration_path(self, &request->setup);
    if (request->error)
        g_task_return_error(task, request->error);
    else
        g_task_return_boolean(task, TRUE);
    g_free(request->name);
    tof_source_setup_clear(&request->setup);
    g_clear_pointer(&request->changes, g_array_unref);
    g_free(request);
}

static void free_event(gpointer data)
{
    Event *event = data;

    g_clear_error(&event->error);
    g_free(event->text);
    g_free(event->event);
    g_free(event);
}

/* "changed" comes first, so that a request's callback already sees what the request did. */
static gboolean dispatch(GSource *source, GSourceFunc callback, gpointer user_data)
{
    g_autoptr(TofSession) self = g_object_ref(user_data);

    g_mutex_lock(&self->mutex);

    gboolean has_changed = self->has_changed, frame_is_new = self->frame_is_new;
    GQueue events = self->events;

    self->has_changed = self->frame_is_new = FALSE;
    g_queue_init(&self->events);
    g_source_set_ready_time(source, -1);
    g_mutex_unlock(&self->mutex);

    if (has_changed)
        g_signal_emit(self, signals[CHANGED], 0);
    if (frame_is_new)
        g_signal_emit(self, signals[FRAME], 0);
    for (Event *event; (event = g_queue_pop_head(&events)); free_event(event)) {
        if (event->kind == FAILED)
            g_signal_emit(self, signals[FAILED], 0, event->error);
        else if (event->kind == NOTICE)
            g_signal_emit(self, signals[NOTICE], 0, event->text);
        else if (event->kind == EVENT)
            g_signal_emit(self, signals[EVENT], 0, event->event);
        else if (event->kind == PROGRESS)
            g_signal_emit(self, signals[PROGRESS], 0, event->fraction, event->text);
        else if (event->kind == RECORDED)
            g_signal_emit(self, signals[RECORDED], 0, &event->report, event->error);
        else
            complete(self, event->request);
    }
    return G_SOURCE_CONTINUE;
}

/* A request holds a reference until its callback, so none is left by now. */
static void tof_session_finalize(GObject *object)
{
    TofSession *self = TOF_SESSION(object);

    tof_engine_free(self->engine);
    g_source_destroy(self->wake_up);
    g_source_unref(self->wake_up);
    g_queue_clear_full(&self->events, free_event);
    g_clear_pointer(&self->settings, tof_settings_unref);
    g_clear_pointer(&self->frame, tof_depth_frame_unref);
    tof_line_log_free(self->history);
    tof_line_log_free(self->bus_log);
    g_free(self->name);
    g_free(self->calibration_path);
    g_free(self->title);
    g_free(self->warning);
    g_mutex_clear(&self->mutex);
    G_OBJECT_CLASS(tof_session_parent_class)->finalize(object);
}

static void tof_session_class_init(TofSessionClass *class)
{
    const GType type = TOF_TYPE_SESSION;
    const GSignalFlags last = G_SIGNAL_RUN_LAST;

    G_OBJECT_CLASS(class)->finalize = tof_session_finalize;
    signals[FRAME] = g_signal_new("frame", type, last, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    signals[CHANGED] = g_signal_new("changed", type, last, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    signals[FAILED] =
        g_signal_new("failed", type, last, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_ERROR);
    signals[NOTICE] =
        g_signal_new("notice", type, last, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
    signals[EVENT] =
        g_signal_new("event", type, last, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
    signals[PROGRESS] = g_signal_new("progress", type, last, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                                     G_TYPE_DOUBLE, G_TYPE_STRING);
    signals[RECORDED] = g_signal_new("recorded", type, last, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                                     G_TYPE_POINTER, G_TYPE_ERROR);
}

static void tof_session_init(TofSession *self)
{
    static GSourceFuncs functions = {.dispatch = dispatch};

    g_mutex_init(&self->mutex);
    self->history = tof_line_log_new();
    self->bus_log = tof_line_log_new();
    self->wake_up = g_source_new(&functions, sizeof(GSource));
    g_source_set_callback(self->wake_up, NULL, self, NULL);
    g_source_attach(self->wake_up, g_main_context_get_thread_default());
}

TofSession *tof_session_new(TofSessionFlags flags)
{
    static const TofEngineListener listener = {on_opened,   on_status,   on_frame,
                                               on_failed,   on_notice,   on_event,
                                               on_progress, on_recorded, on_served};
    TofSession *self = g_object_new(TOF_TYPE_SESSION, NULL);

    self->flags = flags;
    self->engine = tof_engine_new(flags, &listener, self);
    return self;
}

static void submit(TofSession *self, TofRequest request, GAsyncReadyCallback callback,
                   gpointer user_data)
{
    request.task = g_task_new(self, NULL, callback, user_data);

    TofRequest *copy = g_memdup2(&request, sizeof request);

    if (request.kind == TOF_REQUEST_RUN)
        self->jobs = g_list_prepend(self->jobs, copy);
    tof_engine_submit(self->engine, copy);
}

void tof_session_set_trace(TofSession *self, TofTraceFunc trace, gpointer user_data)
{
    self->trace = trace;
    self->trace_data = user_data;
}

void tof_session_open(TofSession *self, const char *name, const TofSourceSetup *setup,
                      GAsyncReadyCallback callback, gpointer user_data)
{
    const TofSourceOptions options = {.trace = on_transaction, .trace_data = self};

    if (!self->name)
        self->name = g_strdup(name);
    submit(self,
           (TofRequest){TOF_REQUEST_OPEN, g_strdup(name), tof_source_setup_copy(setup), options},
           callback, user_data);
}

void tof_session_close(TofSession *self, GAsyncReadyCallback callback, gpointer user_data)
{
    tof_session_cancel_jobs(self);
    submit(self, (TofRequest){TOF_REQUEST_CLOSE}, callback, user_data);
}

void tof_session_start(TofSession *self, GAsyncReadyCallback callback, gpointer user_data)
{
    submit(self, (TofRequest){TOF_REQUEST_START}, callback, user_data);
}

void tof_session_stop(TofSession *self, GAsyncReadyCallback callback, gpointer user_data)
{
    submit(self, (TofRequest){TOF_REQUEST_STOP}, callback, user_data);
}

void tof_session_seek(TofSession *self, guint64 frame, GAsyncReadyCallback callback,
                      gpointer user_data)
{
    submit(self, (TofRequest){TOF_REQUEST_SEEK, .frame = frame}, callback, user_data);
}

void tof_session_step(TofSession *self, int frames, GAsyncReadyCallback callback,
                      gpointer user_data)
{
    submit(self, (TofRequest){TOF_REQUEST_STEP, .step = frames}, callback, user_data);
}

void tof_session_set_playback(TofSession *self, double speed, gboolean loop,
                              GAsyncReadyCallback callback, gpointer user_data)
{
    g_return_if_fail(speed > 0);
    submit(self, (TofRequest){TOF_REQUEST_SET_PLAYBACK, .speed = speed, .loop = loop}, callback,
           user_data);
}

void tof_session_mark(TofSession *self, const char *name, GAsyncReadyCallback callback,
                      gpointer user_data)
{
    submit(self, (TofRequest){TOF_REQUEST_MARK, g_strdup(name)}, callback, user_data);
}

void tof_session_apply(TofSession *self, TofChanges *changes, gboolean unsafe,
                       GAsyncReadyCallback callback, gpointer user_data)
{
    submit(self,
           (TofRequest){TOF_REQUEST_APPLY, .changes = g_array_ref(changes), .setup.unsafe = unsafe},
           callback, user_data);
}

void tof_session_set_state(TofSession *self, const char *name, GAsyncReadyCallback callback,
                           gpointer user_data)
{
    submit(self, (TofRequest){TOF_REQUEST_SET_STATE, g_strdup(name)}, callback, user_data);
}

void tof_session_load_calibration(TofSession *self, const char *calibration_path,
                                  const char *lens_path, GAsyncReadyCallback callback,
                                  gpointer user_data)
{
    const TofSourceSetup setup = {.calibration = g_strdup(calibration_path),
                                  .lens = g_strdup(lens_path)};

    submit(self, (TofRequest){TOF_REQUEST_LOAD_CALIBRATION, .setup = setup}, callback, user_data);
}

void tof_session_run(TofSession *self, TofJobFunc func, gpointer data, GAsyncReadyCallback callback,
                     gpointer user_data)
{
    submit(self, (TofRequest){TOF_REQUEST_RUN, .job = func, .job_data = data}, callback, user_data);
}

void tof_session_cancel_jobs(TofSession *self)
{
    for (const GList *link = self->jobs; link; link = link->next)
        ((TofRequest *)link->data)->cancelled = TRUE;
}

void tof_session_start_recording(TofSession *self, const TofRecordingRequest *request,
                                 GAsyncReadyCallback callback, gpointer user_data)
{
    TofRequest start = {TOF_REQUEST_START_RECORDING, g_strdup(request->path),
                        .recording = *request};

    start.recording.path = start.name;
    submit(self, start, callback, user_data);
}

void tof_session_stop_recording(TofSession *self, GAsyncReadyCallback callback, gpointer user_data)
{
    submit(self, (TofRequest){TOF_REQUEST_STOP_RECORDING}, callback, user_data);
}

gboolean tof_session_finish(TofSession *self, GAsyncResult *result, GError **error)
{
    g_return_val_if_fail(g_task_is_valid(result, self), FALSE);
    return g_task_propagate_boolean(G_TASK(result), error);
}

const TofDriver *tof_session_get_driver(TofSession *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    return self->driver;
}

const TofRegisterMap *tof_session_get_map(TofSession *self)
{
    const TofDriver *driver = tof_session_get_driver(self);

    return driver ? tof_driver_get_map(driver) : NULL;
}

const char *tof_session_get_name(TofSession *self)
{
    return self->name;
}

const char *tof_session_get_calibration_path(TofSession *self)
{
    return self->calibration_path;
}

TofLineLog *tof_session_get_history(TofSession *self)
{
    return self->history;
}

TofLineLog *tof_session_get_bus_log(TofSession *self)
{
    return self->bus_log;
}

const char *tof_session_get_title(TofSession *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    return self->title;
}

const char *tof_session_get_warning(TofSession *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    return self->warning;
}

TofSettings *tof_session_ref_settings(TofSession *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    return self->settings ? tof_settings_ref(self->settings) : NULL;
}

gboolean tof_session_get_configuration(TofSession *self, TofConfiguration *configuration)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    *configuration = self->configuration;
    return configuration->map != NULL;
}

const char *tof_session_why_unavailable(TofSession *self, const TofField *field)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    return self->unavailable[field->index];
}

TofDepthFrame *tof_session_ref_frame(TofSession *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    return self->frame ? tof_depth_frame_ref(self->frame) : NULL;
}

void tof_session_get_status(TofSession *self, TofSessionStatus *status)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);

    *status = self->status;
}
