/* Writes a recording on a thread of its own, so that neither the camera nor the window waits for
 * the disk. One thread, the camera's, makes all the calls. */
#pragma once

#include "recording-report.h"
#include "recording-writer.h"

typedef struct TofRecorder TofRecorder;

TofRecorder *tof_recorder_start(const TofRecordingRequest *request,
                                const TofRecordingOrigin *origin, GError **error);

/* Queues a frame. If the queue is full it waits, or else counts the frame as dropped. */
void tof_recorder_push(TofRecorder *recorder, TofRawFrame *frame, gboolean wait);

/* Copies a wire frame, if the request asked for them. They give way to frames: one that finds the
 * queue half full waits, or else is counted as dropped. */
void tof_recorder_push_wire(TofRecorder *recorder, const TofWireFrame *wire, gint64 wall_ns,
                            gboolean wait);

/* An event is never dropped. It waits only behind a disk that has stalled for thousands of them. */
void tof_recorder_push_event(TofRecorder *recorder, const TofEvent *event);

/* Whether it has reached a limit or failed, and takes no more frames. */
gboolean tof_recorder_is_done(TofRecorder *recorder);

/* Of the drops, the recorder knows only its own. */
TofRecordingReport tof_recorder_get_report(TofRecorder *recorder);

/* Writes what is queued, closes the file and frees the recorder. `upstream` is what the source
 * dropped meanwhile. The report is filled in even on failure. */
gboolean tof_recorder_finish(TofRecorder *recorder, const TofDrops *upstream,
                             TofRecordingReport *report, GError **error);
