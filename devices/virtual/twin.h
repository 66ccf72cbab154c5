/* A twin is a simulated camera below the bridge interface: it answers I2C bytes and emits wire
 * bytes. It uses neither a driver nor a register map, or the two would share their mistakes.
 *
 * A twin has no thread and no clock. The virtual bridge tells it the time, in nanoseconds since
 * power-on, and that time never goes back. */
#pragma once

#include "bridge.h"
#include "virtual-options.h"

typedef struct TofTwin TofTwin;

/* What a test can see of a twin without going through a driver. */
typedef struct {
    gboolean light_on;

    /* The first thing ever done to it that its datasheet forbids, as a static text; else NULL. */
    const char *violation;
} TofTwinReport;

typedef struct {
    const char *model;
    gsize exposure_size;

    TofTwin *(*create)(const TofVirtualOptions *options);
    void (*free)(TofTwin *twin);

    /* Returns whether the transaction is acknowledged. */
    gboolean (*transact)(TofTwin *twin, gint64 now_ns, const TofI2cTransaction *transaction);

    /* Asked whenever the camera is between wire frames. If it would begin one now, it copies what
     * decides that frame into `exposure` and returns how long the frame takes; else 0. */
    gint64 (*expose)(TofTwin *twin, gint64 now_ns, void *exposure);

    /* Makes that frame's bytes, perhaps much later and perhaps never. */
    void (*render)(TofTwin *twin, const void *exposure, GByteArray *bytes);

    /* Takes it past its temperature limit, until it is reset. */
    void (*overheat)(TofTwin *twin);

    TofTwinReport (*inspect)(TofTwin *twin, gint64 now_ns);
} TofTwinClass;

extern const TofTwinClass tof_epc660_twin;
extern const TofTwinClass tof_gc1za_twin;
extern const TofTwinClass tof_s110d_twin;
