/* Where raw frames come from: a camera or a recording. One thread owns a source, and every call
 * may wait.
 *
 * An implementation puts TofSource first in its own struct and fills in TofSourceOps. */
#pragma once

#include "camera.h"
#include "event.h"
#include "source-name.h"
#include "source-setup.h"

typedef struct TofSource TofSource;

typedef struct {
    const TofSourceSetup *setup; /* may be NULL */
    gboolean unpaced;            /* a recording gives frames as fast as they are taken */
    TofTraceFunc trace;
    gpointer trace_data;
    TofEventFunc on_event; /* may be NULL */
    TofWireFunc on_wire;   /* likewise */
    gpointer event_data;   /* for both */
} TofSourceOptions;

/* The snapshots are the source's, until its next call. */
typedef struct {
    gboolean running;
    guint64 position; /* a recording's frame that was last read */
    TofDrops drops;
    TofSettings *settings, *host;
} TofSourceStatus;

typedef struct {
    gboolean (*start)(TofSource *source, GError **error);
    gboolean (*stop)(TofSource *source, GError **error);

    /* While running: waits at most that long, and delivers any frame that has come. */
    gboolean (*pump)(TofSource *source, gint64 timeout_ns, GError **error);

    /* Delivers that frame of a recording, and plays on from it. NULL for a camera. */
    gboolean (*seek)(TofSource *source, guint64 frame, GError **error);

    gboolean (*apply)(TofSource *source, const TofChanges *changes, gboolean unsafe,
                      GError **error);

    /* Moves to the state of that name. NULL for a recording. */
    gboolean (*set_state)(TofSource *source, const char *name, GError **error);

    /* `speed` 1 is the pace at which a recording was made. NULL for a camera. */
    void (*set_playback)(TofSource *source, double speed, gboolean loop);

    /* The present moment on the clock of the frames, as Unix time. */
    gint64 (*get_time)(TofSource *source);

    /* The oldest thing that the user should be told, or NULL. The caller frees it. */
    char *(*take_notice)(TofSource *source);

    TofSourceStatus (*get_status)(TofSource *source);
    void (*free)(TofSource *source);
} TofSourceOps;

struct TofSource {
    const TofSourceOps *ops;
    const TofDriver *driver;
    TofCamera *camera; /* NULL for a recording */

    char *name;                /* as the user gave it */
    char *title;               /* for people */
    char *warning;             /* or NULL */
    const GPtrArray *identity; /* TofFact */
    guint64 n_frames;          /* of a recording */
    gboolean lossless;         /* frames wait for a slow reader, so later stages should wait too */

    TofCalibration *calibration; /* the user's, which goes over a recorded one; or NULL */

    TofRawFrameFunc sink; /* the owner sets these */
    gpointer sink_data;
};

/* The source is stopped. */
TofSource *tof_source_open(const char *name, const TofSourceOptions *options, GError **error);
void tof_source_free(TofSource *source);

/* Applies to the frames that follow, and a paused recording gives its frame again. NULL takes the
 * user's calibration away. */
gboolean tof_source_set_calibration(TofSource *source, TofCalibration *calibration, GError **error);

/* Adds to `warning`. */
void tof_source_warn(TofSource *source, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* For implementations. The camera source takes the connection's bridge and title. */
TofSource *tof_camera_source_open(TofConnection connection, const TofSourceOptions *options,
                                  GError **error);
TofSource *tof_replay_source_open(const char *path, gboolean unpaced, GError **error);
void tof_source_deliver(TofRawFrame *frame, gpointer source);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofSource, tof_source_free)
