/* One run of the camera, from start to stop: pairs each depth picture with the Bayer picture after
 * it, delivers the pair as a frame, and counts the frames that were lost. */
#pragma once

#include "camera.h"
#include "gc1za-timeline.h"

typedef struct TofGc1zaStream TofGc1zaStream;

/* For the camera's present configuration. */
TofGc1zaStream *tof_gc1za_stream_new(TofCamera *camera);

/* Counts whatever was left incomplete, and frees the stream. */
void tof_gc1za_stream_end(TofGc1zaStream *stream);

void tof_gc1za_stream_take(TofGc1zaStream *stream, const TofWireFrame *wire);

TofGc1zaTimeline *tof_gc1za_stream_get_timeline(TofGc1zaStream *stream);

/* When bytes last came, and when they last made sense. Both start as the time of the start. */
gint64 tof_gc1za_stream_get_heard_ns(const TofGc1zaStream *stream);
gint64 tof_gc1za_stream_get_understood_ns(const TofGc1zaStream *stream);
