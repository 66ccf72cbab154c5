/* What a front asks of a recording, and what it hears back. Plain values. */
#pragma once

#include "drops.h"

typedef struct {
    const char *path;
    gboolean overwrite;
    guint64 max_frames; /* 0 for no limit */
    double max_seconds; /* on the frames' own clock; 0 for no limit */
    gboolean raw_only;  /* leaves out what can be computed again */
    gboolean wire;      /* also keeps the bytes that the bridge delivered */
} TofRecordingRequest;

typedef struct {
    guint64 frames;
    double seconds; /* from the first frame to the last */
    guint64 bytes;
    TofDrops drops;
    guint64 wire_frames, wire_dropped; /* the latter for want of room in the recorder's queue */
} TofRecordingReport;
