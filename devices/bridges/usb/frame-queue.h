/* Wire frames on their way from a thread that fills them to one that reads them. It allocates all
 * its buffers at the start, and when full drops its oldest frame and counts it as lost. */
#pragma once

#include "bridge.h"

typedef struct TofFrameQueue TofFrameQueue;

TofFrameQueue *tof_frame_queue_new(guint n_frames, gsize frame_bytes);
void tof_frame_queue_free(TofFrameQueue *queue);

/* For the filling thread: the buffer for the next frame, which is another after each push. */
guint8 *tof_frame_queue_get_buffer(TofFrameQueue *queue);
void tof_frame_queue_push(TofFrameQueue *queue, const TofWireFrame *frame);

/* Ends the reader's present or next wait. */
void tof_frame_queue_wake(TofFrameQueue *queue);

/* For the reading thread. The bytes last until its next call, and are NULL if no frame came. */
TofWireFrame tof_frame_queue_pop(TofFrameQueue *queue, gint64 deadline_ns);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofFrameQueue, tof_frame_queue_free)
