/* Private to this folder: a probe at work on one bridge, and what each camera's part of it uses. */
#pragma once

#include "bridges/probe/probe.h"

typedef struct {
    TofProbe *probe;
    const TofProbeOptions *options;
    TofBridge *bridge;
    const char *adapter; /* its name */

    GPtrArray *frames; /* GBytes, as they came */
    TofPadding padding;
} TofProbing;

typedef struct {
    const char *model;

    /* Adds an answer for whatever acknowledges, and fails with TOF_ERROR_NACK if nothing does. */
    gboolean (*identify)(TofProbing *probing, GError **error);

    /* Takes frames, leaves the camera as it was, and decodes them. */
    gboolean (*examine)(TofProbing *probing, GError **error);
} TofProber;

extern const TofProber tof_epc660_prober, tof_s110d_prober, tof_gc1za_prober;

TofProbe *tof_probe_new(void);
void tof_probe_note(TofProbe *probe, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Sets the probe's model from its answers, or fails if none is a camera. `expected` may be NULL. */
const TofProbeAnswer *tof_probe_pick_camera(TofProbe *probe, const char *expected, GError **error);

/* Takes the bridge. */
TofProbing tof_probing_begin(TofProbe *probe, const TofProbeOptions *options, TofBridge *bridge,
                             const char *adapter);
void tof_probing_end(TofProbing *probing);

/* Asks for each of the three cameras, or with `only` for the expected one. That one, if there is
 * one, is given time to boot. */
gboolean tof_probing_ask(TofProbing *probing, const char *expected, gboolean only, GError **error);

/* With no model, it takes whatever frames come. */
gboolean tof_probing_examine(TofProbing *probing, GError **error);

/* For the cameras' parts. */

void tof_probing_add_answer(TofProbing *probing, guint8 address, const char *model,
                            const char *format, ...) G_GNUC_PRINTF(4, 5);

/* As it has been found, or else as the description gives it. */
double tof_probing_get_switch(const TofProbing *probing, const char *name, double fallback);

void tof_probing_sleep(TofProbing *probing, gint64 duration_ns);

/* Whether a stopped camera may be started. If not, it leaves a note. */
gboolean tof_probing_may_run(TofProbing *probing);

gboolean tof_probing_start_video(TofProbing *probing, const TofWireFormat *wire, GError **error);

/* Keeps at least `count` frames that span `span_ns`, unless they stop coming. If none came, it
 * leaves a note that ends in `advice`. */
gboolean tof_probing_collect(TofProbing *probing, guint count, gint64 span_ns, const char *advice,
                             GError **error);

/* The newest frame that holds the bytes of `wire`, without the padding that it turns out to have.
 * Else NULL, with a note. */
GBytes *tof_probing_unpad(TofProbing *probing, const TofWireFormat *wire);

/* Looks for the Panasonic's pictures among the frames, and settles the switches that show them. */
gboolean tof_probing_decode_gc1za(TofProbing *probing, guint bus);

gboolean tof_probing_read_epc660_type(TofProbing *probing, guint8 address, guint8 *type,
                                      GError **error);

/* The whole probe of a bridge that tof_connect_evalkit() or tof_connect_tofcam() made. */
gboolean tof_probing_examine_evalkit(TofProbing *probing, GError **error);
gboolean tof_probing_examine_tofcam(TofProbing *probing, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofProbing, tof_probing_end)
