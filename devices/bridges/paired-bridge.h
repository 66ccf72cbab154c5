/* A bridge made of a video path and a control path. */
#pragma once

#include "bridges/frame-fit.h"

/* Takes both paths. A probe may leave one out: without video and wiring the bridge cannot start,
 * and without control nothing answers on its bus. */
TofBridge *tof_paired_bridge_new(TofVideoPath *video, TofControlPath *control,
                                 const TofWiring *wiring, const TofFrameChoice *choice);

/* The frame of the latest start, or NULL if there was none or the bridge is of another kind. */
const TofFrameFit *tof_paired_bridge_get_fit(const TofBridge *bridge);
