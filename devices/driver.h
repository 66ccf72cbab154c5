/* A driver knows one datasheet: procedures, rules, and how wire bytes become planes. It knows
 * nothing of USB. This is what a driver implements; camera.h is what the rest of the program uses.
 */
#pragma once

#include "bridge.h"
#include "changes.h"
#include "configuration.h"
#include "depth-frame.h"
#include "script.h"

typedef struct TofCamera TofCamera;
typedef struct TofCalibrator TofCalibrator;

/* One of the states that a camera's datasheet names. */
typedef struct {
    const char *name; /* lower case */
    gboolean streams; /* entered by start(), and left by stop() */
    guint32 moves;    /* bit n is set if a user may ask for state n from this one */
} TofState;

/* One step of a write plan. */
typedef struct {
    const TofField *command; /* a command setting and its value, or else NULL and registers */
    double value;
    guint address, count;
    guint32 values[4];
} TofWrite;

/* What measure() fills in beside amplitude and status. The workers work out the rest. */
typedef enum {
    TOF_MEASURED_DISTANCE,
    TOF_MEASURED_DEPTH,
    TOF_MEASURED_ALL, /* distance, depth and cloud */
} TofMeasured;

/* A member marked optional may be NULL. A driver of frames alone, which is never offered as a
 * camera, has only `model` and those for frames. */
typedef struct {
    const char *model;
    gsize data_size;        /* of TofCamera.data, which starts as zeros */
    const TofState *states; /* ends in one without a name */

    /* The bus. Only the camera's thread calls these, and they keep `configuration.state` true. */

    /* Identifies the camera, reads its registers and leaves it stopped, with the light off. */
    gboolean (*open)(TofCamera *camera, GError **error);

    /* Optional. Restores what open() changed and frees what `data` holds, also if open() failed. */
    void (*close)(TofCamera *camera);

    /* Raw bytes to the camera's address, with whatever pauses and retries it needs. */
    gboolean (*transact)(TofCamera *camera, const guint8 *write, gsize n_write, guint8 *read,
                         gsize n_read, GError **error);

    /* A write has taken effect when it returns, so that it can be read back. */
    gboolean (*read)(TofCamera *camera, guint address, guint count, guint32 *values,
                     GError **error);
    gboolean (*write)(TofCamera *camera, guint address, guint count, const guint32 *values,
                      GError **error);

    /* Sends a command setting or runs an action. Optional if the map has neither. */
    gboolean (*command)(TofCamera *camera, const TofField *field, double value, GError **error);

    /* Optional, for a chip that a kit's firmware runs. Leads the settings that the firmware owns
     * to `target`, with its commands, ahead of a plan's writes. route() leaves their registers out.
     * It keeps the configuration true for whatever took effect. */
    gboolean (*hand_over)(TofCamera *camera, const TofConfiguration *target, GError **error);

    /* Reads the state, its cause, the light and the temperatures afresh. */
    gboolean (*poll)(TofCamera *camera, GError **error);

    /* Makes a legal move to a state that does not stream, from another such. */
    gboolean (*enter)(TofCamera *camera, guint state, GError **error);

    gboolean (*start)(TofCamera *camera, GError **error);

    /* Delivers the frames that were already under way, so that none outlives its settings. */
    gboolean (*stop)(TofCamera *camera, GError **error);

    /* Turns off any light that is on while the driver is stopped, as after a script. It ends every
     * stop that a user asks for, and the close, but not the pause for a write. */
    gboolean (*darken)(TofCamera *camera, GError **error);

    /* Waits until the deadline for one wire frame, and delivers any frame that it completes. */
    gboolean (*pump)(TofCamera *camera, gint64 deadline_ns, GError **error);

    /* Set where frames do not say which settings exposed them. Even a live field is then written
     * between stop() and start(), though with the bridge left running. */
    gboolean pauses_for_writes;

    /* Settings. Pure functions. */

    /* Optional. Makes the registers follow the derived settings that `changes` names. */
    gboolean (*plan)(TofConfiguration *configuration, const TofChanges *changes, GError **error);

    /* Makes the derived settings follow the registers. */
    void (*derive)(TofConfiguration *configuration);

    /* The rules between fields. Fails with TOF_ERROR_REFUSED. */
    gboolean (*check)(const TofConfiguration *configuration, GError **error);

    /* Optional. Given the TofWrite steps from one configuration to the next, registers by address
     * and then commands, it reorders them and adds detours so that every state between is legal. It
     * refuses what the present state does not take. */
    gboolean (*route)(const TofConfiguration *from, const TofConfiguration *to, GArray *writes,
                      GError **error);

    /* Judges a script's line, and follows its effect in `simulated`. */
    gboolean (*vet)(TofConfiguration *simulated, const TofScriptLine *line, gboolean unsafe,
                    GError **error);

    /* Optional. Turns another form of script into "i2c w" lines, and copies any other text. `name`
     * is how messages refer to it. */
    char *(*translate_script)(const char *name, const char *text, GError **error);

    TofWireFormat (*wire_format)(const TofConfiguration *configuration);

    /* Frames. Pure functions, which any thread may call. */

    /* Whether measure() can take a frame that came from a file. Fails with TOF_ERROR_FORMAT. */
    gboolean (*check_frame)(const TofRawFrame *frame, GError **error);

    /* Works from `frame->raw` alone. */
    TofMeasured (*measure)(TofDepthFrame *frame);

    /* Optional. For a camera that has more to calibrate than one offset (correction.h). */
    const TofCalibrator *calibrator;
} TofDriver;

/* Ignores case. The error suggests the nearest model. */
const TofDriver *tof_driver_find(const char *model, GError **error);

/* The driver's built-in map. It lives as long as the program, and any thread may ask. */
const TofRegisterMap *tof_driver_get_map(const TofDriver *driver);
