/* Gives back the raw frames of a recording, in any order. One thread at a time may use it. */
#pragma once

#include "driver.h"
#include "drops.h"
#include "mcap-reader.h"

typedef struct TofRecordingReader TofRecordingReader;

typedef struct {
    guint version;
    const TofDriver *driver;
    const char *source;
    GPtrArray *identity; /* TofFact */
    guint64 n_frames;
    gboolean finished; /* else it was cut off, and `drops` is unknown */
    TofDrops drops;
} TofRecordingInfo;

/* Whether Tofscope wrote this MCAP file. */
gboolean tof_is_recording(const TofMcapReader *mcap);

TofRecordingReader *tof_recording_reader_open(const char *path, GError **error);
void tof_recording_reader_free(TofRecordingReader *reader);

/* The reader's, for as long as it lives. */
const TofRecordingInfo *tof_recording_reader_get_info(const TofRecordingReader *reader);

/* Counts from 0. The frame is not yet shared, and its driver can measure it. Neighbours with the
 * same settings share their snapshots. Host settings that the file lacks have their defaults. */
TofRawFrame *tof_recording_reader_read(TofRecordingReader *reader, guint64 index, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofRecordingReader, tof_recording_reader_free)
