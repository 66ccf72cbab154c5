/* Reads a recording's events back, passing over the chunks that hold none. */
#pragma once

#include "event.h"
#include "mcap-reader.h"

/* `frame` is the index of the frame that follows. It copies any event that it keeps. */
typedef void (*TofRecordedEventFunc)(const TofEvent *event, guint64 frame, gpointer user_data);

/* Bit n of `kinds` asks for the events of kind n. A sentence on each damaged chunk is added to
 * `damage`, if that is not NULL. */
void tof_recording_read_events(TofMcapReader *mcap, guint kinds, TofRecordedEventFunc func,
                               gpointer user_data, GPtrArray *damage);
