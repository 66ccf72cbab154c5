/* Finds out what is on the bench: descriptors, formats, which camera answers on which adapter, what
 * its frames look like, and the switches under which they decode.
 *
 * A probe changes no camera setting. It does not open the camera's driver, which would. A stopped
 * camera sends nothing, so unless the probe is passive it runs one for a moment, with its light,
 * and puts it back in the state in which it was found. It waits for up to a few seconds. */
#pragma once

#include "bridges/connection.h"
#include "bridges/description.h"
#include "facts.h"

#define TOF_PROBE_WORDS 16

typedef struct {
    /* As attached.h names it, or "u300". NULL asks the description's adapter, or without one each
     * USB adapter that is attached. An i2c-dev bus is only ever asked by name. */
    const char *adapter;

    gboolean passive;
    TofTraceFunc trace; /* may be NULL */
    gpointer trace_data;
} TofProbeOptions;

/* Something that acknowledged one of the cameras' addresses. */
typedef struct {
    char *adapter;
    guint8 address;
    const char *model; /* NULL if it is not the camera that belongs there */
    char *identity;    /* what it said */
} TofProbeAnswer;

/* A wire frame, taken as little-endian words. */
typedef struct {
    gsize size;   /* 0 if none came */
    char *format; /* of the video path, or NULL */
    guint16 words[TOF_PROBE_WORDS];
    guint n_words;
    guint16 min, max;
    double mean;
    guint16 always_low, always_high; /* bits, which show up a broken data line */
} TofProbeFrame;

/* It owns all that it points to. What was not found out is NULL or empty. */
typedef struct {
    GPtrArray *device;  /* TofFact */
    char *descriptors;  /* lines */
    GArray *formats;    /* TofVideoFormat */
    GPtrArray *asked;   /* the adapters' names */
    GPtrArray *answers; /* TofProbeAnswer */

    const char *model, *state; /* the state that it was found in */
    gboolean ran;              /* the probe started it */
    TofProbeFrame first_frame;
    char *picture;         /* what the frames decode to */
    TofSettings *switches; /* those that the evidence settles */

    GPtrArray *notes;      /* strings: what went wrong, and what to do next */
    TofDescription *draft; /* none for a virtual camera or a kit, which need none */
    GError *failure;       /* what ended the probe early */
} TofProbe;

/* Whether tof_probe_device() takes that name: "usb:VID:PID[:SERIAL]", a node under /dev, or a
 * description. */
gboolean tof_probe_takes(const char *name);

/* Returns NULL only if there is nothing to report, as when the device is not attached. */
TofProbe *tof_probe_device(const char *name, const TofProbeOptions *options, GError **error);

/* For any other source. Takes the connection that `name` gave. */
TofProbe *tof_probe_connection(const char *name, TofConnection connection,
                               const TofProbeOptions *options);

void tof_probe_free(TofProbe *probe);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofProbe, tof_probe_free)
