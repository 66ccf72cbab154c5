/* Works out which settings exposed each frame, for the frames do not say.
 *
 * The camera serves one command as each frame begins (2.3). So a command that finds the queue empty
 * shows in the first frame that begins after it, and when a frame began follows from when its depth
 * picture arrived. Times are the bridge's. One thread at a time may use a timeline. */
#pragma once

#include "gc1za.h"

typedef struct TofGc1zaTimeline TofGc1zaTimeline;

typedef struct {
    guint address;
    guint32 value;
    gint64 sent_ns, acknowledged_ns; /* it reached the camera between these */
} TofGc1zaCommand;

/* `configuration` is that of the first frame. */
TofGc1zaTimeline *tof_gc1za_timeline_new(const TofConfiguration *configuration,
                                         const TofBridge *bridge);
void tof_gc1za_timeline_free(TofGc1zaTimeline *timeline);

void tof_gc1za_timeline_add(TofGc1zaTimeline *timeline, const TofGc1zaCommand *command);

/* The settings of the depth picture that arrived then, which stay the timeline's. NULL if a command
 * came so close to the frame's beginning that nobody can tell. */
TofSettings *tof_gc1za_timeline_attribute(TofGc1zaTimeline *timeline, gint64 arrived_ns);

/* Whether a picture has shown when frames begin. */
gboolean tof_gc1za_timeline_knows_phase(const TofGc1zaTimeline *timeline);

/* How long a command should be held back to stay clear of a frame's beginning; mostly 0. */
gint64 tof_gc1za_timeline_get_wait(const TofGc1zaTimeline *timeline, gint64 now_ns);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofGc1zaTimeline, tof_gc1za_timeline_free)
