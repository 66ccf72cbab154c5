/* A recording as a source. It plays at the pace at which it was made, or as fast as it is read.
 *
 * Where the temporal filter is on, a sink that has not just had the frames before one gets them
 * first, as history. So a frame is the same however it is reached. */
#include <string.h>

#include "correction.h"
#include "errors.h"
#include "filters/filters.h"
#include "filters/temporal.h"
#include "recording-reader.h"
#include "source.h"

/* A longer gap is where the camera was stopped, and nobody wants to sit through it. */
#define MAX_GAP_US G_USEC_PER_SEC
#define LOOP_GAP_US 40000

/* Who has had an unbroken run of frames up to the one that is shown, and with what calibration. */
typedef struct {
    TofRawFrameFunc sink;
    gpointer sink_data;
    TofCalibration *calibration; /* owned */
} Audience;

typedef struct {
    TofSource parent;
    TofRecordingReader *reader;
    TofDrops drops;
    gboolean running, loop, unpaced;
    double speed;
    char *notice;
    char *doubt;       /* of the calibration, as the user last heard it */
    gboolean skipping; /* damaged frames, of which the user has been told */

    TofRawFrame *shown; /* the frame that was last read out; never NULL */
    guint64 position, first_whole;
    gint64 shown_at_us;
    Audience audience;
    guint64 n_passed; /* frames after `position` that proved to be damaged */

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

static void override_host(Replay *self, TofRawFrame *frame)
{
    g_autoptr(TofSettings) recorded = frame->host;

    frame->host = tof_settings_ref(merge_host(self, recorded));
}

static void forget_audience(Replay *self)
{
    g_clear_pointer(&self->audience.calibration, tof_calibration_unref);
    self->audience = (Audience){0};
}

static void note_audience(Replay *self)
{
    const TofSource *source = &self->parent;

    forget_audience(self);
    self->audience =
        (Audience){source->sink, source->sink_data,
                   source->calibration ? tof_calibration_ref(source->calibration) : NULL};
}

static gboolean comes_next(const Replay *self, guint64 position)
{
    return position == self->position + 1 + self->n_passed;
}

static gboolean has_history(const Replay *self, guint64 position)
{
    const TofSource *source = &self->parent;
    const Audience *audience = &self->audience;

    return comes_next(self, position) && audience->sink == source->sink &&
           audience->sink_data == source->sink_data && audience->calibration == source->calibration;
}

/* After a gap in the sequence this reaches further back than it must, which changes nothing.
 * Damaged frames are left out, as they are in playing. Returns whether there was any frame. */
static gboolean deliver_history(Replay *self, guint64 position, guint64 sequence)
{
    gboolean any = FALSE;

    for (guint64 back = MIN(position, tof_temporal_count_history(sequence)); back > 0; back--) {
        g_autoptr(TofRawFrame) frame =
            tof_recording_reader_read(self->reader, position - back, NULL);

        if (!frame)
            continue;
        override_host(self, frame);
        frame->is_history = TRUE;
        frame->starts_afresh = !any;
        any = TRUE;
        tof_source_deliver(frame, self);
    }
    return any;
}

/* What was doubted as the source opened is in its warning already. */
static void voice_doubt(Replay *self, const TofRawFrame *frame)
{
    const TofSource *source = &self->parent;
    g_autofree char *doubt = tof_find_calibration_doubt(source->driver, frame);

    if (!doubt || g_strcmp0(doubt, self->doubt) == 0 || self->notice)
        return;
    if (source->sink)
        self->notice = g_strdup(doubt);
    else if (!source->warning || !strstr(source->warning, doubt))
        return;
    g_free(self->doubt);
    self->doubt = g_steal_pointer(&doubt);
}

/* Takes the frame. */
static void show(Replay *self, TofRawFrame *frame, guint64 position)
{
    TofSource *source = &self->parent;
    g_autoptr(TofSettings) recorded = tof_settings_ref(frame->host);

    override_host(self, frame);

    const gboolean is_temporal = tof_filters_from_settings(frame->host).temporal;

    /* A frame that the workers dropped would change those after it, so playing slows instead. */
    source->lossless = self->unpaced || is_temporal;
    if (is_temporal && source->sink && !has_history(self, position)) {
        frame->starts_afresh = !deliver_history(self, position, frame->sequence);
        merge_host(self, recorded);
    }

    g_clear_pointer(&self->shown, tof_raw_frame_unref);
    self->shown = frame;
    self->position = position;
    self->next = position + 1;
    self->n_passed = 0;
    self->skipping = FALSE;
    tof_source_deliver(frame, self);
    if (frame->calibration)
        voice_doubt(self, frame);
    note_audience(self);
}

static TofRawFrame *read_frame(Replay *self, guint64 position, GError **error)
{
    TofRawFrame *frame = tof_recording_reader_read(self->reader, position, error);

    if (!frame && comes_next(self, position))
        self->n_passed++;
    return frame;
}

static gboolean replay_seek(TofSource *source, guint64 position, GError **error)
{
    Replay *self = (Replay *)source;
    TofRawFrame *frame = read_frame(self, position, error);

    if (!frame)
        return FALSE;
    g_clear_pointer(&self->waiting, tof_raw_frame_unref);
    show(self, frame, position);
    self->shown_at_us = g_get_monotonic_time();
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

    /* Whoever starts may bring a new processor, even at the address of the last. */
    forget_audience(self);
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
        self->waiting = read_frame(self, self->next, &failure);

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
    } else if (self->waiting && (self->unpaced || wait_until_due(self, timeout_ns))) {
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
    g_autoptr(TofSettings) overrides = tof_changes_apply_to_host(changes, self->overrides, error);
    g_autoptr(TofSettings) merged = tof_settings_merge(self->recorded_host, overrides);

    if (!overrides || !tof_check_host_gates(merged, error))
        return FALSE;
    g_clear_pointer(&self->overrides, tof_settings_unref);
    g_clear_pointer(&self->merged_host, tof_settings_unref);
    self->overrides = g_steal_pointer(&overrides);
    forget_audience(self);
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
    forget_audience(self);
    tof_recording_reader_free(self->reader);
    g_free(self->notice);
    g_free(self->doubt);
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
    self->unpaced = unpaced;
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
