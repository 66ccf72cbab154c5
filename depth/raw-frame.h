/* What a camera measured, before any arithmetic: the unit of recording and of processing.
 *
 * Whoever makes a frame fills it in before sharing it. After that it never changes and any thread
 * may read it. The last reference returns its memory to the pool. */
#pragma once

#include "calibration/calibration.h"
#include "lens.h"
#include "pool.h"
#include "settings.h"

#define TOF_MAX_PLANES 16
#define TOF_MAX_PLANE_SIDE 4096
#define TOF_MAX_TEMPERATURES 8
#define TOF_NAME_SIZE 24

/* A plane of this name is a colour mosaic, and gives its depth frame a colour image. */
#define TOF_PLANE_BAYER "bayer"

/* For a clock that the camera or the bridge does not have. */
#define TOF_NO_TIME ((gint64)-1)

typedef struct {
    char name[TOF_NAME_SIZE]; /* the driver's word for it, such as "dcs0" */
    guint width, height;
    guint16 *samples; /* in picture order, top row first, no padding */
} TofPlane;

typedef struct {
    char name[TOF_NAME_SIZE];
    double celsius;
} TofTemperature;

typedef struct {
    guint count;
    TofTemperature readings[TOF_MAX_TEMPERATURES];
} TofTemperatures;

typedef struct {
    guint64 sequence;    /* counts exposures, so a dropped frame leaves a gap */
    gint64 device_ns;    /* the camera's or bridge's own clock, or TOF_NO_TIME */
    gint64 monotonic_ns; /* the host's steady clock when the last byte arrived */
    gint64 wall_ns;      /* the same moment as Unix time */

    TofSettings *settings; /* the camera's, as in force during the exposure; owned */
    TofSettings *host;     /* the host settings to process the frame with; owned */
    TofLens lens;          /* of the depth image that the planes give, and so also its size */

    TofCalibration *calibration; /* to process the frame with, or NULL; owned */

    /* Set on the frames that a seek reads only to rebuild the temporal filter's history. They are
     * processed, but not shown, counted or recorded. */
    gboolean is_history;
    gboolean starts_afresh; /* the frames that came before it are not its past */

    TofTemperatures temperatures;

    guint n_planes;
    TofPlane planes[TOF_MAX_PLANES];

    gatomicrefcount references;
} TofRawFrame;

/* Receives frames. It takes its own reference to any that it keeps. */
typedef void (*TofRawFrameFunc)(TofRawFrame *frame, gpointer user_data);

/* A frame with the names and sizes of `shapes`, whose samples are yet to be filled in. */
TofRawFrame *tof_raw_frame_new(TofPool *pool, const TofPlane *shapes, guint n_planes);
TofRawFrame *tof_raw_frame_ref(TofRawFrame *frame);
void tof_raw_frame_unref(TofRawFrame *frame);

/* Returns NULL if the frame has no such plane. */
const TofPlane *tof_raw_frame_find_plane(const TofRawFrame *frame, const char *name);

/* The memory that it keeps from the pool. */
gsize tof_raw_frame_count_bytes(const TofRawFrame *frame);

static inline gsize tof_plane_count_bytes(const TofPlane *plane)
{
    return (gsize)plane->width * plane->height * sizeof(guint16);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofRawFrame, tof_raw_frame_unref)
