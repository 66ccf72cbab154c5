/* Sits between the driver and a virtual S110D, to make it the module or the host that the twin is
 * not: older firmware, a bad lens block, a bridge that unpacks samples or hides its losses. */
#pragma once

#include "rig.h"

typedef struct {
    const char *options;     /* "KEY=VALUE,..." beyond a noise-free wall; may be NULL */
    const char *switch_name; /* may be NULL */
    double switch_value;

    /* Optional. Each may change what the driver is about to get. */
    void (*on_read)(const TofI2cTransaction *transaction);
    void (*on_frame)(TofWireFrame *frame);
} TofTap;

/* One at a time, and `tap` must outlive it. If the camera does not open, the rig has none. */
TofRig *tof_tap_open(const TofTap *tap, GError **error);

/* Whether the transaction reads at those four bytes. */
gboolean tof_tap_reads(const TofI2cTransaction *transaction, const char *request);
