/* The camera's states (chapter 3), their causes, and its temperature. */
#pragma once

#include "camera.h"

/* The datasheet gives no time for INIT, during which the camera does not answer (3.2). */
#define TOF_GC1ZA_BOOT_PATIENCE_NS G_GINT64_CONSTANT(5000000000)

/* Reads the state alone, waiting that long for a camera that is busy or initialising. */
gboolean tof_gc1za_read_state(TofCamera *camera, gint64 patience_ns, GError **error);

/* The same, with the cause of any error and the temperature. */
gboolean tof_gc1za_read_status(TofCamera *camera, gint64 patience_ns, GError **error);

/* Asks for IDLE, RUN or STANDBY, and waits until the camera is there. */
gboolean tof_gc1za_move(TofCamera *camera, guint state, GError **error);

/* Sends a command that restarts the camera, waits for it, and reads every register afresh. */
gboolean tof_gc1za_restart(TofCamera *camera, guint address, guint32 value, GError **error);

/* Fails if the camera was last seen in ERROR, with the cause and the way out. */
gboolean tof_gc1za_check_health(TofCamera *camera, GError **error);
