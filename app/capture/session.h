/* One source at work: its thread, the workers and the recorder, behind calls that never wait.
 *
 * The window and the command line both drive this. Call it from the thread that made it, whose
 * main context also gets the callbacks and these signals:
 *
 *   "frame" ()            a newer frame is ready; frames that nobody had time for are skipped
 *   "changed" ()          the state, the settings or the recording changed
 *   "failed" (GError *)   the source stopped by itself
 *   "notice" (const char *)
 *                         something for the user to know, such as a temperature near its limit
 *   "event" (const TofEvent *)
 *                         a write took effect, the state changed, or a marker was set
 *   "progress" (double fraction, const char *)
 *                         from a running job
 *   "recorded" (const TofRecordingReport *, GError *)
 *                         a recording was closed; the error is NULL if all went well
 *
 * A live session whose camera is unplugged says "failed", finishes any recording, and then looks
 * for the camera twice a second. When it is back it has the same settings, and streams if it did
 * before.
 *
 * Requests run one after another, in the order in which they were made. Each calls back once,
 * where tof_session_finish() gives its outcome; a callback may be NULL. */
#pragma once

#include <gio/gio.h>

#include "job.h"
#include "line-log.h"
#include "recording-report.h"

#define TOF_TYPE_SESSION (tof_session_get_type())
G_DECLARE_FINAL_TYPE(TofSession, tof_session, TOF, SESSION, GObject)

typedef enum {
    TOF_SESSION_LIVE = 0,
    /* Computes no depth, replays as fast as it can record, and stops when its recording does. */
    TOF_SESSION_HEADLESS = 1 << 0,
} TofSessionFlags;

typedef struct {
    gboolean running; /* streaming, or playing */

    gboolean unplugged; /* and being looked for */
    gboolean busy;      /* with a job, behind which other requests wait */

    const TofState *states; /* the camera's, or NULL for a replay */
    guint state;
    const char *fault; /* why it is in an error state, or NULL */
    gboolean light_on;
    TofTemperatures temperatures;

    gboolean is_replay; /* a recording: only host settings can change */
    guint64 n_frames;   /* of the replay */
    guint64 position;   /* the replay's frame that was last read, from 0 */

    gboolean recording;
    TofRecordingReport recorded; /* so far, or of the last recording */

    guint64 frames; /* that the source has given */
    TofDrops drops;
} TofSessionStatus;

typedef gboolean (*TofJobFunc)(const TofJob *job, gpointer data, GError **error);

TofSession *tof_session_new(TofSessionFlags flags);

/* Before opening. `trace` is called on the source's thread. */
void tof_session_set_trace(TofSession *self, TofTraceFunc trace, gpointer user_data);

/* The first request, made once. `name` is a source as the command line takes it, and `setup` may
 * be NULL. A replay shows its first frame at once. */
void tof_session_open(TofSession *self, const char *name, const TofSourceSetup *setup,
                      GAsyncReadyCallback callback, gpointer user_data);

/* The last request. Finishes any recording, stops the source and turns the light off. Dropping the
 * last reference does the same, but waits for it. */
void tof_session_close(TofSession *self, GAsyncReadyCallback callback, gpointer user_data);

/* Unless it loops, a replay stops by itself after its last frame, and starts again from its first.
 */
void tof_session_start(TofSession *self, GAsyncReadyCallback callback, gpointer user_data);
void tof_session_stop(TofSession *self, GAsyncReadyCallback callback, gpointer user_data);
void tof_session_seek(TofSession *self, guint64 frame, GAsyncReadyCallback callback,
                      gpointer user_data);

/* Pauses a replay, and moves by that many frames either way, or as far as it can. */
void tof_session_step(TofSession *self, int frames, GAsyncReadyCallback callback,
                      gpointer user_data);

/* `speed` is above 0, and 1 is the pace at which the recording was made. */
void tof_session_set_playback(TofSession *self, double speed, gboolean loop,
                              GAsyncReadyCallback callback, gpointer user_data);

/* Fails with TOF_ERROR_UNSAFE where a change can harm the camera, unless `unsafe` is set. The
 * session keeps a reference to the batch. */
void tof_session_apply(TofSession *self, TofChanges *changes, gboolean unsafe,
                       GAsyncReadyCallback callback, gpointer user_data);

/* Moves the camera to the state of that name, if the move is legal. */
void tof_session_set_state(TofSession *self, const char *name, GAsyncReadyCallback callback,
                           gpointer user_data);

/* Gives the frames that follow a calibration file, a lens file or both, in place of any that they
 * had. With neither, it takes them away. */
void tof_session_load_calibration(TofSession *self, const char *calibration_path,
                                  const char *lens_path, GAsyncReadyCallback callback,
                                  gpointer user_data);

/* Runs `func` on the source's thread, where it may do anything with `job->source`. `data` is the
 * job's until the callback. */
void tof_session_run(TofSession *self, TofJobFunc func, gpointer data, GAsyncReadyCallback callback,
                     gpointer user_data);

/* Cancels the running job and those that wait. Closing does so too. */
void tof_session_cancel_jobs(TofSession *self);

/* A recording ends on request, at its limits, with its replay, or when the source or disk fails. */
void tof_session_start_recording(TofSession *self, const TofRecordingRequest *request,
                                 GAsyncReadyCallback callback, gpointer user_data);
void tof_session_stop_recording(TofSession *self, GAsyncReadyCallback callback, gpointer user_data);

/* Gives the present moment of the running recording a name. */
void tof_session_mark(TofSession *self, const char *name, GAsyncReadyCallback callback,
                      gpointer user_data);

gboolean tof_session_finish(TofSession *self, GAsyncResult *result, GError **error);

/* These are NULL until the source is open. Maps live as long as the program. */
const TofDriver *tof_session_get_driver(TofSession *self);
const TofRegisterMap *tof_session_get_map(TofSession *self);
const char *tof_session_get_title(TofSession *self);
const char *tof_session_get_warning(TofSession *self); /* also NULL if there is none */

/* As they were given, or NULL. */
const char *tof_session_get_name(TofSession *self);
const char *tof_session_get_calibration_path(TofSession *self);

/* A live session's logs: of writes, refusals, states, markers and failures, each with the time of
 * day, and of I2C transactions as trace lines. */
TofLineLog *tof_session_get_history(TofSession *self);
TofLineLog *tof_session_get_bus_log(TofSession *self);

/* Camera and host settings now, or at the replay's position. An imported frame has only a few. */
TofSettings *tof_session_ref_settings(TofSession *self);

/* The camera's registers. Returns FALSE for a replay. */
gboolean tof_session_get_configuration(TofSession *self, TofConfiguration *configuration);

/* Why the camera's bridge cannot change that setting, or NULL. */
const char *tof_session_why_unavailable(TofSession *self, const TofField *field);

/* The newest frame, or NULL before the first. */
TofDepthFrame *tof_session_ref_frame(TofSession *self);

void tof_session_get_status(TofSession *self, TofSessionStatus *status);
