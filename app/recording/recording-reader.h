/* Gives back the raw frames of a recording, in any order: one of ours, or anyone's that has ROS 2
 * depth images. One thread at a time may use it. */
#pragma once

#include "driver.h"
#include "drops.h"
#include "mcap-reader.h"

typedef struct TofRecordingReader TofRecordingReader;

typedef struct {
    guint version; /* 0 if Tofscope did not write it */
    const TofDriver *driver;
    const char *source;
    const char *note;    /* what the user should know before any frame, or NULL */
    GPtrArray *identity; /* TofFact */
    guint64 n_frames;
    gboolean finished; /* else it was cut off, and `drops` is unknown */
    TofDrops drops;
    const char *damage; /* the first that opening met, or NULL */
} TofRecordingInfo;

/* Whether Tofscope wrote this MCAP file. */
gboolean tof_is_recording(const TofMcapReader *mcap);

/* Whether a file ends before its first whole message, and so may be the start of a recording. */
gboolean tof_is_cut_before_messages(const TofMcapReader *mcap);

/* Refuses a recording of a later format, and passes any other file. */
gboolean tof_recording_check_version(const TofMcapReader *mcap, GError **error);

TofRecordingReader *tof_recording_reader_open(const char *path, GError **error);

/* The same for a file that is open. `mcap` stays the caller's, and outlives the reader. */
TofRecordingReader *tof_recording_reader_new(TofMcapReader *mcap, GError **error);
void tof_recording_reader_free(TofRecordingReader *reader);

/* The reader's, for as long as it lives. */
const TofRecordingInfo *tof_recording_reader_get_info(const TofRecordingReader *reader);

/* Counts from 0. The frame is not yet shared, and its driver can measure it. Neighbours with the
 * same settings share their snapshots. Host settings that the file lacks have their defaults. */
TofRawFrame *tof_recording_reader_read(TofRecordingReader *reader, guint64 index, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofRecordingReader, tof_recording_reader_free)
