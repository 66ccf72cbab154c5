/* A camera: a driver at work on a bridge.
 *
 * One thread owns it, for both its control traffic and its frames, and every call may wait. A call
 * that waits goes on delivering frames meanwhile, so a slow write costs none. */
#pragma once

#include "driver.h"
#include "drops.h"
#include "facts.h"

/* Hears of each step of a plan once it has taken effect, as "NAME=VALUE" for each of its fields. */
typedef void (*TofWriteFunc)(const char *text, gpointer user_data);

/* Drivers work on these members. Everyone else only reads them. */
struct TofCamera {
    const TofDriver *driver;
    TofBridge *bridge;
    void *data; /* the driver's */

    GPtrArray *identity; /* TofFact */
    TofConfiguration configuration;
    gboolean opened; /* until then it may be some other chip, and is left alone */
    gboolean streaming;
    TofDrops drops;

    /* By field index: why this bridge cannot change that setting, as a static text; else NULL. */
    const char *unavailable[TOF_MAX_FIELDS];

    gboolean light_on;
    const char *fault; /* why the camera is in an error state, as a static text; else NULL */
    TofTemperatures temperatures; /* the newest; frames that bring none get these */
    GQueue notices;               /* strings for the user, until someone takes them */

    /* Snapshots of the configuration, which frames share. */
    TofSettings *settings;
    TofSettings *host;

    gboolean receiving; /* within the driver's pump() or stop() */
    TofPool *pool;
    guint64 next_sequence;
    TofWriteFunc on_write; /* may be NULL */
    gpointer on_write_data;
    TofRawFrameFunc sink;
    gpointer sink_data;
};

/* Takes the bridge, even when it fails. */
TofCamera *tof_camera_open(const TofDriver *driver, TofBridge *bridge, GError **error);

/* Stops the camera first, as far as it still answers. */
void tof_camera_free(TofCamera *camera);

void tof_camera_set_sink(TofCamera *camera, TofRawFrameFunc sink, gpointer user_data);

/* Each may be called in any state. A stop leaves the light off. */
gboolean tof_camera_start(TofCamera *camera, GError **error);
gboolean tof_camera_stop(TofCamera *camera, GError **error);

/* Takes in at most one wire frame. Call it again and again while the camera streams. */
gboolean tof_camera_pump(TofCamera *camera, gint64 timeout_ns, GError **error);

/* Checks the whole batch, then writes it and reads it back. If that fails half way, the batch is
 * rolled back, or the error says what stayed. `unsafe` confirms writes that can harm the camera. */
gboolean tof_camera_apply(TofCamera *camera, const TofChanges *changes, gboolean unsafe,
                          GError **error);

/* Reads every listed register afresh. */
gboolean tof_camera_refresh(TofCamera *camera, GError **error);
gboolean tof_camera_read_register(TofCamera *camera, guint address, guint32 *value, GError **error);

/* Reads the state, its cause, the light and the temperatures afresh. */
gboolean tof_camera_poll(TofCamera *camera, GError **error);

/* Moves to the state of that name, if the move is legal. One that streams starts the camera. */
gboolean tof_camera_set_state(TofCamera *camera, const char *name, GError **error);

static inline const TofState *tof_camera_get_state(const TofCamera *camera)
{
    return &camera->driver->states[camera->configuration.state];
}

/* Stops the camera, judges every line, and only then runs them, filling in what they read. */
gboolean tof_camera_run_script(TofCamera *camera, TofScript *script, gboolean unsafe,
                               GError **error);

/* For drivers. */

/* The driver's stop(), for a pause after which it will start() again. */
gboolean tof_camera_pause(TofCamera *camera, GError **error);

/* Lets time pass, pumping if the camera streams. A driver that is itself within pump() or stop()
 * gets no further pump() from it, and its frames wait in the bridge. */
gboolean tof_camera_wait(TofCamera *camera, gint64 duration_ns, GError **error);

/* Tells the user something that is not an error, such as a temperature near its limit. */
void tof_camera_notify(TofCamera *camera, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Passes a result on, naming the camera in any error. */
gboolean tof_camera_report(const TofCamera *camera, gboolean done, GError **error);

/* Writes what differs from the present configuration, with no check and no pause. */
gboolean tof_camera_write_configuration(TofCamera *camera, const TofConfiguration *target,
                                        GError **error);

/* Renews the derived settings and the snapshots after the configuration changed. */
void tof_camera_publish(TofCamera *camera);

/* Takes the frame, gives it a sequence number, the times of `wire` and, unless it has its own,
 * the present settings and temperatures. Then passes it on. */
void tof_camera_deliver(TofCamera *camera, TofRawFrame *frame, const TofWireFrame *wire);

/* Counts frames that will never be delivered; `stage` is a member of `camera->drops`. */
void tof_camera_drop(TofCamera *camera, guint64 *stage, guint count);

static inline guint64 tof_camera_count_delivered(const TofCamera *camera)
{
    return camera->next_sequence - tof_drops_count_unrecorded(&camera->drops);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofCamera, tof_camera_free)
