/* A bridge to a simulated camera. It costs nothing while nobody reads: a frame is drawn when it
 * is read, from the registers as they were when it was exposed. */
#pragma once

#include "twin.h"

/* The models that have a twin, ending in NULL. */
const char *const *tof_virtual_models(void);

TofBridge *tof_virtual_bridge_new(const char *model, const TofVirtualOptions *options,
                                  GError **error);

/* Replaces any fault of that kind, and counts from now. */
void tof_virtual_bridge_inject(TofBridge *bridge, TofFaultKind kind, TofFault fault);

TofTwinReport tof_virtual_bridge_inspect(TofBridge *bridge);
