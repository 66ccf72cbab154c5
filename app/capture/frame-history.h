/* The temporal filter of one stream of frames, which it restarts whenever a frame is not comparable
 * with the one before. It must see every frame in order, and one thread at a time may use it. */
#pragma once

#include "filters/filters.h"
#include "register-map.h"

typedef struct TofFrameHistory TofFrameHistory;

TofFrameHistory *tof_frame_history_new(const TofRegisterMap *map);
void tof_frame_history_free(TofFrameHistory *history);

/* Filters `plane`, which was measured from `raw`, if the temporal filter is on. */
void tof_frame_history_add(TofFrameHistory *history, const TofFilters *filters, TofRawFrame *raw,
                           float *plane);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofFrameHistory, tof_frame_history_free)
