/* Makes a depth frame from a raw one: the driver's arithmetic, the calibration, the host filters
 * and the cloud. The result depends on the raw frame alone or, with the temporal filter on, also on
 * a bounded run of those before it. One thread at a time may use a processor. */
#pragma once

#include "driver.h"
#include "frame-history.h"

typedef struct TofProcessor TofProcessor;

TofProcessor *tof_processor_new(const TofDriver *driver);
void tof_processor_free(TofProcessor *processor);

/* Give it the frames in order, with those that are only history. */
TofDepthFrame *tof_processor_run(TofProcessor *processor, TofRawFrame *raw);

/* The same in three steps, for processors that share a stream. Only the second must be taken in the
 * order of the frames. */
void tof_processor_begin(TofProcessor *processor, TofRawFrame *raw);
void tof_processor_consult(TofProcessor *processor, TofFrameHistory *history);
TofDepthFrame *tof_processor_finish(TofProcessor *processor);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofProcessor, tof_processor_free)
