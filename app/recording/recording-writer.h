/* Lays raw frames out as a recording. Every call may wait for the disk, and one thread at a time
 * may use it. After a failure it can only be freed. */
#pragma once

#include "driver.h"
#include "drops.h"
#include "event.h"
#include "output-file.h"

typedef struct TofRecordingWriter TofRecordingWriter;

/* Where the frames came from. */
typedef struct {
    const TofDriver *driver;
    const char *source;
    const GPtrArray *identity;   /* TofFact */
    const TofSettings *switches; /* the bridge's, or NULL */
} TofRecordingOrigin;

/* Takes the output, even when it fails. `raw_only` leaves out the standard topics. */
TofRecordingWriter *tof_recording_writer_new(TofOutput *output, const TofRecordingOrigin *origin,
                                             gboolean raw_only, GError **error);
void tof_recording_writer_free(TofRecordingWriter *writer);

gboolean tof_recording_writer_add(TofRecordingWriter *writer, TofRawFrame *frame, GError **error);
gboolean tof_recording_writer_add_event(TofRecordingWriter *writer, const TofEvent *event,
                                        GError **error);

/* `sequence` counts wire frames, the lost ones too. */
gboolean tof_recording_writer_add_wire(TofRecordingWriter *writer, GBytes *bytes, guint64 sequence,
                                       gint64 wall_ns, GError **error);

/* Hands the system the frames added so far, which then survive the end of this process. */
gboolean tof_recording_writer_flush(TofRecordingWriter *writer, GError **error);

/* Waits until they would survive a power cut too. Another thread may call this meanwhile. A failure
 * is reported by the next write. */
void tof_recording_writer_sync(TofRecordingWriter *writer);

/* Writes the index, and commits the output. */
gboolean tof_recording_writer_finish(TofRecordingWriter *writer, const TofDrops *drops,
                                     GError **error);

guint64 tof_recording_writer_count_bytes(const TofRecordingWriter *writer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofRecordingWriter, tof_recording_writer_free)
