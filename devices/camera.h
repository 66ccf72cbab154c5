/* A camera: a driver at work on a bridge.
 *
 * One thread owns it, for both its control traffic and its frames, and every call may wait. A call
 * that waits goes on delivering frames meanwhile, so a slow write costs none. */
#pragma once

#include "driver.h"
#include "drops.h"
#include "facts.h"

/* Drivers work on these members. Everyone else only reads them. */
struct TofCamera {
    const TofDriver *driver;
    TofBridge *bridge;
    void *state; /* the driver's */

    GPtrArray *identity; /* TofFact */
    TofConfiguration configuration;
    gboolean streaming;
    TofDrops drops;

    /* Snapshots of the configuration, which frames share. */
    TofSettings *settings;
    TofSettings *host;

    TofPool *pool;
    guint64 next_sequence;
    TofRawFrameFunc sink;
    gpointer sink_data;
};

/* Takes the bridge, even when it fails. */
TofCamera *tof_camera_open(const TofDriver *driver, TofBridge *bridge, GError **error);

/* Stops the camera first, as far as it still answers. */
void tof_camera_free(TofCamera *camera);

void tof_camera_set_sink(TofCamera *camera, TofRawFrameFunc sink, gpointer user_data);

/* Each does nothing if the camera is already so. */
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

/* For drivers. */

/* Writes what differs from the present configuration, with no check and no pause. */
gboolean tof_camera_write_configuration(TofCamera *camera, const TofConfiguration *target,
                                        GError **error);

/* Renews the derived settings and the snapshots after the configuration changed. */
void tof_camera_publish(TofCamera *camera);

/* Takes the frame, gives it a sequence number, the times of `wire` and the present settings, and
 * passes it on. */
void tof_camera_deliver(TofCamera *camera, TofRawFrame *frame, const TofWireFrame *wire);

/* Counts frames that will never be delivered; `stage` is a member of `camera->drops`. */
void tof_camera_drop(TofCamera *camera, guint64 *stage, guint count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofCamera, tof_camera_free)
