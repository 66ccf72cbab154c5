/* A recording as a source. It plays at the pace at which it was made, or as fast as it is read. */
#include "errors.h"
#include "recording-reader.h"
#include "source.h"

/* A longer gap is where the camera was stopped, and nobody wants to sit through it. */
#define MAX_GAP_US G_USEC_PER_SEC
#define LOOP_GAP_US 40000

typedef struct {
    TofSource parent;
    TofRecordingReader *reader;
    TofDrops drops;
    gboolean running, loop;
    double speed;
    char *notice;
    gboolean skipping; /* damaged frames, of which the user has been told */

    TofRawFrame *shown; /* the frame that was last read out; never NULL */
    guint64 position, first_whole;
    gint64 shown_at_us;

    guint64 next;
    TofRawFrame *waiting; /* frame `next`, read ahead to learn when it is due */

    /* The user's host settings go over the recorded ones. */
    TofSettings *overrides;
    TofSettings *recorded_host, *merged_host;
} Replay;

static TofSettings *merge_host(Replay *self, TofSettings *recorded)
{
    if (recorded != self->recorded_host || !self->merged_host) {
        tof_settings_ref(recorded);
        g_clear_pointer(&self->recorded_host, tof_settings_unref);
        g_clear_pointer(&self->merged_host, tof_settings_unref);
        self->recorded_host = recorded;
        self->merged_host = tof_settings_merge(recorded, self->overrides);
    }
    return self->merged_host;
}

/* Takes the frame. */
static void show(Replay *self, TofRawFrame *frame, guint64 position)
{
    g_autoptr(TofSettings) recorded = frame->host;

    frame->host = tof_settings_ref(merge_host(self, recorded));
    g_clear_pointer(&self->shown, tof_raw_frame_unref);
    self->shown = frame;
    self->position = position;
    self->next = position + 1;
    self->skipping = FALSE;
    tof_source_deliver(frame, self);
}

static gboolean replay_seek(TofSource *source, guint64 position, GError **error)
{
    Replay *self = (Replay *)source;
    TofRawFrame *frame = tof_recording_reader_read(self->reader, position, error);

    if (!frame)
        return FALSE;
    g_clear_pointer(&self->waiting, tof_raw_frame_unref);
    self->shown_at_us = g_get_monotonic_time();
    show(self, frame, position);
    return TRUE;
}

static gboolean replay_start(TofSource *source, GError **error)
{
    Replay *self = (Replay *)source;

    /* From the start, the first frame is played too, so that a recording of the replay has it. */
    if (!self->running && (self->position == self->first_whole || self->next >= source->n_frames)) {
        g_clear_pointer(&self->waiting, tof_raw_frame_unref);
        self->next = 0;
    }
    self->shown_at_us = g_get_monotonic_time();
    self->running = TRUE;
    return TRUE;
}

static gboolean replay_stop(TofSource *source, GError **error)
{
    ((Replay *)source)->running = FALSE;
    return TRUE;
}

/* Returns FALSE if the waiting frame is not due within the timeout. */
static gboolean wait_until_due(Replay *self, gint64 timeout_ns)
{
    /* Going round a loop takes about a frame, which also keeps a one-frame loop from spinning. */
    gboolean looped = self->loop && self->next <= self->position;
    gint64 gap_us =
        looped ? LOOP_GAP_US : (self->waiting->monotonic_ns - self->shown->monotonic_ns) / 1000;
    gint64 due_us =
        self->shown_at_us + (gint64)((double)CLAMP(gap_us, 0, MAX_GAP_US) / self->speed);
    gint64 left_us = due_us - g_get_monotonic_time();

    if (left_us > 0)
        g_usleep(MIN(left_us, timeout_ns / 1000));
    if (left_us > timeout_ns / 1000)
        return FALSE;

    /* After a stall, play on from here and do not race to catch up. */
    self->shown_at_us = left_us < -MAX_GAP_US / 10 ? due_us - left_us : due_us;
    return TRUE;
}

/* A damaged frame costs only itself. */
static gboolean replay_pump(TofSource *source, gint64 timeout_ns, GError **error)
{
    Replay *self = (Replay *)source;
    g_autoptr(GError) failure = NULL;

    if (!self->waiting && self->next < source->n_frames)
        self->waiting = tof_recording_reader_read(self->reader, self->next, &failure);

    if (failure && failure->code == TOF_ERROR_FORMAT) {
        if (!self->skipping && !self->notice)
            self->notice =
                g_strdup_printf("%s; playing on from the next whole frame", failure->message);
        self->skipping = TRUE;
        self->drops.decoder++;
        self->next++;
    } else if (failure) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return FALSE;
    } else if (self->waiting && (source->lossless || wait_until_due(self, timeout_ns))) {
        show(self, g_steal_pointer(&self->waiting), self->next);
    }
    if (self->loop && self->next >= source->n_frames)
        self->next = self->first_whole;
    self->running = self->next < source->n_frames;
    return TRUE;
}

static gboolean replay_apply(TofSource *source, const TofChanges *changes, gboolean unsafe,
                             GError **error)
{
    Replay *self = (Replay *)source;
    TofSettings *overrides = tof_changes_apply_to_host(changes, self->overrides, error);

    if (!overrides)
        return FALSE;
    g_clear_pointer(&self->overrides, tof_settings_unref);
    g_clear_pointer(&self->merged_host, tof_settings_unref);
    self->overrides = overrides;
    return self->running || replay_seek(source, self->position, error);
}

static void replay_set_playback(TofSource *source, double speed, gboolean loop)
{
    Replay *self = (Replay *)source;

    self->speed = speed;
    self->loop = loop;
}

static gint64 replay_get_time(TofSource *source)
{
    return ((Replay *)source)->shown->wall_ns;
}

static char *replay_take_notice(TofSource *source)
{
    return g_steal_pointer(&((Replay *)source)->notice);
}

static TofSourceStatus replay_get_status(TofSource *source)
{
    Replay *self = (Replay *)source;

    return (TofSourceStatus){self->running, self->position, self->drops, self->shown->settings,
                             merge_host(self, self->recorded_host)};
}

static void replay_free(TofSource *source)
{
    Replay *self = (Replay *)source;

    g_clear_pointer(&self->shown, tof_raw_frame_unref);
    g_clear_pointer(&self->waiting, tof_raw_frame_unref);
    g_clear_pointer(&self->overrides, tof_settings_unref);
    g_clear_pointer(&self->recorded_host, tof_settings_unref);
    g_clear_pointer(&self->merged_host, tof_settings_unref);
    tof_recording_reader_free(self->reader);
    g_free(self->notice);
    g_free(self);
}

static gboolean find_first_whole_frame(TofSource *source, GError **error)
{
    g_autoptr(GError) first_failure = NULL;

    if (replay_seek(source, 0, &first_failure))
        return TRUE;
    for (guint64 position = 1; position < source->n_frames; position++) {
        if (replay_seek(source, position, NULL)) {
            ((Replay *)source)->first_whole = position;
            g_free(source->warning);
            source->warning = g_strdup(first_failure->message);
            return TRUE;
        }
    }
    g_propagate_error(error, g_steal_pointer(&first_failure));
    return FALSE;
}

TofSource *tof_replay_source_open(const char *path, gboolean unpaced, GError **error)
{
    static const TofSourceOps ops = {
        .start = replay_start,
        .stop = replay_stop,
        .pump = replay_pump,
        .seek = replay_seek,
        .apply = replay_apply,
        .set_playback = replay_set_playback,
        .get_time = replay_get_time,
        .take_notice = replay_take_notice,
        .get_status = replay_get_status,
        .free = replay_free,
    };
    TofRecordingReader *reader = tof_recording_reader_open(path, error);

    if (!reader)
        return NULL;

    const TofRecordingInfo *info = tof_recording_reader_get_info(reader);
    Replay *self = g_new0(Replay, 1);
    g_autoptr(TofSource) source = &self->parent;

    self->reader = reader;
    self->speed = 1;
    *source = (TofSource){
        .ops = &ops,
        .driver = info->driver,
        .title = g_filename_display_basename(path),
        .identity = info->identity,
        .n_frames = info->n_frames,
        .lossless = unpaced,
    };
    if (info->damage)
        source->warning = g_strdup_printf("%s; what is whole still plays", info->damage);
    else if (!info->finished)
        source->warning =
            g_strdup_printf("%s was cut off; its first %" G_GUINT64_FORMAT " frames are whole",
                            source->title, info->n_frames);
    if (!find_first_whole_frame(source, error))
        return NULL;
    if (info->note) {
        g_autofree char *warning = source->warning;

        source->warning = g_strjoin("; ", info->note, warning, NULL);
    }
    return g_steal_pointer(&source);
}
