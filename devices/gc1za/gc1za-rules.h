/* What the camera may be told: the pure half of TofDriver that deals with settings. */
#pragma once

#include "gc1za.h"

/* Between the two ends of the range (chapter 4, note *2). */
#define TOF_GC1ZA_MIN_SPAN_MM 100

/* One axis of an auto exposure's window (chapter 4, notes *5 and *6). */
typedef struct {
    const char *start, *size; /* the fields */
    guint n_blocks;
} TofGc1zaWindowAxis;

/* Each ends in one without a name. */
extern const TofGc1zaWindowAxis tof_gc1za_window_axes[];
extern const TofState tof_gc1za_states[];

/* Whether the state takes writes other than to ModuleState (3.1). Fails with TOF_ERROR_REFUSED. */
gboolean tof_gc1za_check_writable(const TofConfiguration *configuration, GError **error);

gboolean tof_gc1za_check(const TofConfiguration *configuration, GError **error);
gboolean tof_gc1za_vet(TofConfiguration *simulated, const TofScriptLine *line, gboolean unsafe,
                       GError **error);
TofWireFormat tof_gc1za_wire_format(const TofConfiguration *configuration);
