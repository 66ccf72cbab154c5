/* Makes a depth frame from a raw one. The result depends on the raw frame alone, so it is the same
 * live and replayed, on any worker. One thread at a time may use a processor. */
#pragma once

#include "driver.h"

typedef struct TofProcessor TofProcessor;

TofProcessor *tof_processor_new(const TofDriver *driver);
void tof_processor_free(TofProcessor *processor);

TofDepthFrame *tof_processor_run(TofProcessor *processor, TofRawFrame *raw);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofProcessor, tof_processor_free)
