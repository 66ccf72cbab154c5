/* What happens on the bench between frames. */
#pragma once

#include <glib.h>

typedef enum {
    TOF_EVENT_WRITE,  /* "NAME=VALUE" for each field of one register write, command or action */
    TOF_EVENT_I2C,    /* a transaction that only writes, as a trace line without its time */
    TOF_EVENT_STATE,  /* the name of the state that was entered, and after a colon any fault */
    TOF_EVENT_MARKER, /* the user's name for this moment */
    TOF_N_EVENT_KINDS,
} TofEventKind;

typedef struct {
    TofEventKind kind;
    gint64 wall_ns; /* Unix time, on the clock of the frames */
    char text[];
} TofEvent;

/* Receives events. It copies any that it keeps. */
typedef void (*TofEventFunc)(const TofEvent *event, gpointer user_data);

/* An event is one block, which g_free() frees. Its text is made valid UTF-8. */
TofEvent *tof_event_new(TofEventKind kind, gint64 wall_ns, const char *text);
