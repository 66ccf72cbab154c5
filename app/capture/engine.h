/* The thread behind a session. It owns the source, feeds the recorder and the workers, and serves
 * requests between frames. Only session.c uses it. */
#pragma once

#include "session.h"
#include "source.h"

typedef enum {
    TOF_REQUEST_OPEN,
    TOF_REQUEST_CLOSE,
    TOF_REQUEST_START,
    TOF_REQUEST_STOP,
    TOF_REQUEST_SEEK,
    TOF_REQUEST_STEP,
    TOF_REQUEST_SET_PLAYBACK,
    TOF_REQUEST_MARK,
    TOF_REQUEST_APPLY,
    TOF_REQUEST_SET_STATE,
    TOF_REQUEST_LOAD_CALIBRATION,
    TOF_REQUEST_RUN,
    TOF_REQUEST_START_RECORDING,
    TOF_REQUEST_STOP_RECORDING,
    TOF_REQUEST_QUIT,
} TofRequestKind;

/* Owns its strings and its batch. Each kind uses only some of the members. */
typedef struct {
    TofRequestKind kind;
    char *name; /* of the source, the recording's file, the marker or the state */
    TofSourceSetup setup;
    TofSourceOptions options;
    TofChanges *changes;
    guint64 frame;
    int step;
    double speed;
    gboolean loop;
    TofRecordingRequest recording;
    TofJobFunc job;
    gpointer job_data;
    atomic_bool cancelled; /* any thread may set it */

    GTask *task;   /* the session's; the engine never touches it */
    GError *error; /* the outcome */
} TofRequest;

/* `frame` is called on the workers, and the rest on the engine's thread. */
typedef struct {
    void (*opened)(const TofSource *source, gpointer user_data);
    void (*status)(const TofSessionStatus *status, TofSettings *settings, const TofCamera *camera,
                   gpointer user_data); /* the last two may be NULL */
    TofDepthFrameFunc frame;
    void (*failed)(const GError *error, gpointer user_data);
    void (*notice)(const char *text, gpointer user_data);
    TofEventFunc event;
    void (*progress)(double fraction, const char *text, gpointer user_data);
    void (*recorded)(const TofRecordingReport *report, const GError *error, gpointer user_data);
    void (*served)(TofRequest *request, gpointer user_data); /* hands the request back */
} TofEngineListener;

typedef struct TofEngine TofEngine;

TofEngine *tof_engine_new(TofSessionFlags flags, const TofEngineListener *listener,
                          gpointer user_data);

/* Serves what was submitted, closes the source and ends the thread. */
void tof_engine_free(TofEngine *engine);

void tof_engine_submit(TofEngine *engine, TofRequest *request);
