/* Worker threads that turn raw frames into depth frames, a whole frame each.
 *
 * One thread pushes. The sink is called on the workers, one call at a time, in the order pushed,
 * for each frame that is not only history. */
#pragma once

#include "driver.h"

typedef struct TofPipeline TofPipeline;

/* With 0 workers it chooses a number that suits the processor. */
TofPipeline *tof_pipeline_new(const TofDriver *driver, guint n_workers, TofDepthFrameFunc sink,
                              gpointer user_data);

/* Finishes the frames that are queued. */
void tof_pipeline_free(TofPipeline *pipeline);

/* If the queue is full it waits, or else drops the oldest frame there and returns FALSE. */
gboolean tof_pipeline_push(TofPipeline *pipeline, TofRawFrame *frame, gboolean wait);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofPipeline, tof_pipeline_free)
