/* The names and the JSON of a Tofscope recording, which docs/recordings.md describes.
 * Recordings of every released version must keep opening: add, and never change. */
#pragma once

#include "drops.h"
#include "event.h"
#include "mcap-reader.h"
#include "mcap-writer.h"
#include "raw-frame.h"

/* A recording takes the later version only with its first calibration, which an older reader would
 * pass over in silence. */
#define TOF_RECORDING_PLAIN_VERSION 1
#define TOF_RECORDING_VERSION 2

/* Metadata records. The last is written only when a recording is finished. */
#define TOF_METADATA_SESSION "tofscope"
#define TOF_METADATA_IDENTITY "tofscope.identity"
#define TOF_METADATA_SWITCHES "tofscope.switches"
#define TOF_METADATA_CALIBRATION "tofscope.calibration"
#define TOF_METADATA_DROPPED "tofscope.dropped"

#define TOF_TOPIC_SETTINGS "/tofscope/settings"
#define TOF_TOPIC_FRAME "/tofscope/frame"
#define TOF_TOPIC_PLANE_PREFIX "/tofscope/raw/"
#define TOF_TOPIC_WIRE "/tofscope/wire"

#define TOF_PLANE_ENCODING "16UC1"
#define TOF_WIRE_ENCODING "8UC1"

/* By kind. An event's MCAP sequence number is the index of the frame that follows it. */
extern const char *const tof_event_topics[TOF_N_EVENT_KINDS];

void tof_recording_add_drops(TofMcapWriter *mcap, const TofDrops *drops);
TofDrops tof_recording_find_drops(const TofMcapReader *mcap);

/* A frame's camera settings, host settings and lens. */
char *tof_recording_encode_settings(const TofRawFrame *frame);
gboolean tof_recording_decode_settings(const char *json, TofSettings *settings, TofSettings *host,
                                       TofLens *lens, GError **error);

/* Those settings with the digest of a calibration, and that digest again or NULL. */
char *tof_recording_name_calibration(const char *json, const char *digest);
char *tof_recording_find_calibration_name(const char *json);

/* A frame's sequence number, clocks and temperatures. Encoding replaces the contents of `json`. */
void tof_recording_encode_frame(const TofRawFrame *frame, GString *json);
gboolean tof_recording_decode_frame(const char *json, TofRawFrame *frame, GError **error);
