/* Asks a kit for one image after another, and for temperatures in between. Nothing is asked for
 * ahead, so no image outlives its settings, and the light ends with the host's requests. Only the
 * camera's thread calls these. */
#pragma once

#include "epc660-chip.h"
#include "epc660-kit.h"

typedef enum {
    TOF_KIT_AWAITS_NOTHING,
    TOF_KIT_AWAITS_IMAGE,
    TOF_KIT_AWAITS_TEMPERATURES,
} TofKitAwaited;

/* The driver's TofCamera.data. */
typedef struct {
    TofEpc660Chip chip; /* first, for its bus and its thermometer */

    gboolean lit;    /* the light may be on */
    gboolean astray; /* a command failed, so the firmware may hold any settings */

    TofKitAwaited awaited;
    gint64 next_image_ns, next_temperatures_ns;
    guint n_failures;  /* images lost or damaged since the last whole one */
    double advised_us; /* a better integration time for the last image, or 0 */
} TofKitChip;

static inline TofKitChip *tof_kit_chip(const TofCamera *camera)
{
    return camera->data;
}

gboolean tof_kit_capture_pump(TofCamera *camera, gint64 deadline_ns, GError **error);

/* Takes in whatever was asked for. A kit serves one request at a time. */
gboolean tof_kit_capture_finish(TofCamera *camera, GError **error);

/* Takes the temperatures now, whether or not the camera streams. */
gboolean tof_kit_capture_temperatures(TofCamera *camera, GError **error);

/* Takes one image for its rating alone: it reaches no sink and leaves no gap. */
gboolean tof_kit_capture_rating(TofCamera *camera, GError **error);
