/* The steps of a calibration that write to the camera, whose driver has a calibrator. The caller
 * puts the settings back. Private to this folder, and for the source's thread. */
#pragma once

#include "wall-bench.h"

/* Whether the camera's bridge lets that setting be changed. */
gboolean tof_can_set(const TofSource *source, const char *name);

/* Asks for the plainest frames of the whole sensor, at that frequency unless it is 0. */
gboolean tof_set_plain_frames(TofSource *source, double modulation_mhz, GError **error);

/* Brings the brightest part of the wall near the top of the camera's range, as far as it can. */
gboolean tof_choose_exposure(const TofJob *job, TofBench *bench, GError **error);

/* Steps the delay line through the unambiguous range, or as much as it spans, and gives the band
 * its wiggle. Where it spans too little, the band is left as it is. */
gboolean tof_sweep_delay(const TofJob *job, TofBench *bench, const TofLook *look, TofBand *band,
                         GError **error);
