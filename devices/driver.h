/* A driver knows one datasheet: procedures, rules, and how wire bytes become planes. It knows
 * nothing of USB. This is what a driver implements; camera.h is what the rest of the program uses.
 */
#pragma once

#include "bridge.h"
#include "changes.h"
#include "configuration.h"
#include "depth-frame.h"

typedef struct TofCamera TofCamera;

typedef struct {
    const char *model;
    gsize state_size; /* of TofCamera.state, which starts as zeros */

    /* The bus. Only the camera's thread calls these. */

    /* Identifies the camera, reads its registers and leaves it stopped, with the light off. */
    gboolean (*open)(TofCamera *camera, GError **error);
    gboolean (*read)(TofCamera *camera, guint address, guint count, guint32 *values,
                     GError **error);
    gboolean (*write)(TofCamera *camera, guint address, guint count, const guint32 *values,
                      GError **error);
    gboolean (*start)(TofCamera *camera, GError **error);

    /* Delivers the frames that were already under way, so that none outlives its settings. */
    gboolean (*stop)(TofCamera *camera, GError **error);

    /* Waits until the deadline for one wire frame, and delivers any frame that it completes. */
    gboolean (*pump)(TofCamera *camera, gint64 deadline_ns, GError **error);

    /* Set where frames do not say which settings exposed them. Even a live field is then written
     * between stop() and start(), though with the bridge left running. */
    gboolean pauses_for_writes;

    /* Settings. Pure functions. */

    /* Makes the registers follow the derived settings that `changes` names. */
    gboolean (*plan)(TofConfiguration *configuration, const TofChanges *changes, GError **error);

    /* Makes the derived settings follow the registers. */
    void (*derive)(TofConfiguration *configuration);

    /* The rules between fields. Fails with TOF_ERROR_REFUSED. */
    gboolean (*check)(const TofConfiguration *configuration, GError **error);

    TofWireFormat (*wire_format)(const TofConfiguration *configuration);

    /* Frames. Pure functions, which any thread may call. */

    /* Whether measure() can take a frame that came from a file. Fails with TOF_ERROR_FORMAT. */
    gboolean (*check_frame)(const TofRawFrame *frame, GError **error);

    /* Fills in distance, amplitude and status from `frame->raw`. */
    void (*measure)(TofDepthFrame *frame);
} TofDriver;

/* The drivers that are built in, ending in NULL. */
const TofDriver *const *tof_drivers(void);

/* Ignores case. The error suggests the nearest model. */
const TofDriver *tof_driver_find(const char *model, GError **error);

/* The driver's built-in map. It lives as long as the program, and any thread may ask. */
const TofRegisterMap *tof_driver_get_map(const TofDriver *driver);
