/* A real driver on an unpaced virtual camera, with its I2C traffic and its frames kept. */
#pragma once

#include "camera.h"
#include "errors.h"
#include "processor.h"
#include "virtual/virtual-bridge.h"

typedef struct {
    TofCamera *camera;
    GString *trace;    /* one line for each transaction, without its time */
    GPtrArray *frames; /* TofRawFrame, as delivered */
    TofProcessor *processor;
    gboolean expects_violation; /* else freeing the rig asserts that the twin saw none */
} TofRig;

/* `source` is "MODEL,KEY=VALUE...". The trace starts with the traffic of opening. */
TofRig *tof_rig_new(const char *source);
void tof_rig_free(TofRig *rig);

/* The two halves of tof_rig_new(), for a test that changes the bridge between them. If the camera
 * does not open, the rig has none. */
TofBridge *tof_rig_make_bridge(const char *source);
TofRig *tof_rig_open(const char *model, TofBridge *bridge, GError **error);

/* Each clears the trace first. `assignments` is "NAME=VALUE" separated by spaces. */
gboolean tof_rig_try(TofRig *rig, const char *assignments, gboolean unsafe, GError **error);
void tof_rig_set(TofRig *rig, const char *assignments);

double tof_rig_get(const TofRig *rig, const char *name);

/* Clears the trace first. Messages call the script "script". */
gboolean tof_rig_run_script(TofRig *rig, const char *text, gboolean unsafe, GError **error);

/* Asserts which writes the trace holds, whatever reads lie between them, and clears it. */
void tof_rig_assert_writes(TofRig *rig, const char *expected);

/* Asserts that the assignments fail with that code and those words, and that nothing is sent. */
void tof_rig_assert_refused(TofRig *rig, const char *assignments, TofError code, const char *words);

/* Starts the camera if need be, and runs it until `count` more frames have come. */
void tof_rig_run(TofRig *rig, guint count);

/* The next frame, as the workers would make it. */
TofDepthFrame *tof_rig_measure(TofRig *rig);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofRig, tof_rig_free)
