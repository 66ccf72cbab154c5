/* Measures a region of the frames that a session shows, about twice a second and away from the main
 * thread. It passes over the frames that it has no time for, so its figures say nothing of the
 * frame rate or of drops. For the session's thread, where this signal comes:
 *
 *   "measured" (const TofQuality *, gint64 wall_ns)
 *       the figures of the frames since the last time, or of a paused recording's one frame */
#pragma once

#include "quality/figures.h"
#include "session.h"

#define TOF_TYPE_LIVE_METER (tof_live_meter_get_type())
G_DECLARE_FINAL_TYPE(TofLiveMeter, tof_live_meter, TOF, LIVE_METER, GObject)

TofLiveMeter *tof_live_meter_new(TofSession *session);

/* Starts afresh. A region that is NULL, or does not fit, stands for the whole picture.
 * `distance_mm` is the target's known Z, or 0. */
void tof_live_meter_aim(TofLiveMeter *self, const TofRegion *region, double distance_mm);
