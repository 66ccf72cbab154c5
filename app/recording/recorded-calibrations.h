/* The calibrations in a recording. Each is stored once, as an attachment ahead of its first frame,
 * and settings messages name it by its digest. Private to this folder. */
#pragma once

#include "calibration/calibration.h"
#include "mcap-reader.h"
#include "mcap-writer.h"

/* The key under which a recording's identity says what it carries. It is not copied to another. */
#define TOF_FACT_CALIBRATION "calibration"

/* Attaches the calibration unless its digest is in `digests`, a set that owns its strings. Returns
 * the set's own string. */
const char *tof_recording_add_calibration(TofMcapWriter *mcap, const TofCalibration *calibration,
                                          gint64 wall_ns, GHashTable *digests);

typedef struct TofRecordedCalibrations TofRecordedCalibrations;

/* Checks each once, and keeps none in memory but the last that was asked for. */
TofRecordedCalibrations *tof_recorded_calibrations_new(TofMcapReader *mcap);
void tof_recorded_calibrations_free(TofRecordedCalibrations *calibrations);

/* What they are, for people, or NULL if there are none. */
const char *tof_recorded_calibrations_get_summary(const TofRecordedCalibrations *calibrations);

gboolean tof_recorded_calibrations_are_whole(const TofRecordedCalibrations *calibrations);

/* One that is damaged or missing comes back as lost. It lasts until the next call. */
TofCalibration *tof_recorded_calibrations_get(TofRecordedCalibrations *calibrations,
                                              const char *digest);
