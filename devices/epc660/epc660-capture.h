/* Works the shutter while the bridge is started: lets the chip run or releases each shot, and finds
 * gaps between measurements for temperatures and for a new integration time. Only the camera's
 * thread calls these. */
#pragma once

#include "epc660-gatherer.h"

typedef struct {
    TofEpc660Gatherer gatherer;

    guint n_awaited; /* wire frames that the last release has yet to bring */
    gint64 due_ns;   /* when they, or the next of a running chip, are overdue */
    gint64 next_turn_ns;
    gint64 temperature_interval_ns; /* or 0 */
    gboolean has_temperature;
    gint64 temperature_ns; /* when it was last taken */

    guint n_failures; /* measurements lost since the last whole one */
    gboolean adrift;  /* a transaction failed, so the chip may be at any point of a measurement */
} TofEpc660Capture;

gboolean tof_epc660_capture_start(TofCamera *camera, GError **error);
gboolean tof_epc660_capture_stop(TofCamera *camera, GError **error);
gboolean tof_epc660_capture_pump(TofCamera *camera, gint64 deadline_ns, GError **error);

/* Takes the temperatures now, whether or not the camera streams. */
gboolean tof_epc660_capture_temperatures(TofCamera *camera, GError **error);

/* Stops a chip that runs with nobody counting its frames, and waits for the last of them. The
 * bridge may be stopped. */
gboolean tof_epc660_settle(TofCamera *camera, GError **error);

/* Waits for as long as a measurement with the present registers can take. */
void tof_epc660_wait_for_measurement(TofCamera *camera);
