/* The two halves of a bridge that is put together from parts: one brings the video and one reaches
 * the I2C bus. One thread at a time may use each. Times are on the system's monotonic clock, and a
 * part that has been unplugged fails with TOF_ERROR_GONE.
 *
 * An implementation puts the path first in its own struct and fills in the operations, which mean
 * what those of TofBridgeOps do. */
#pragma once

#include "bridge.h"
#include "errors.h"

typedef struct TofVideoPath TofVideoPath;
typedef struct TofControlPath TofControlPath;

/* A frame that a video path offers. */
typedef struct {
    char tag[5]; /* such as "YUY2" */
    guint width, height, bits_per_pixel;
    gsize frame_bytes;
    double frame_rate; /* its default, or 0 if unknown */
} TofVideoFormat;

typedef struct {
    /* `format` is one of the path's own, with the frame rate that is expected. */
    gboolean (*start)(TofVideoPath *path, const TofVideoFormat *format, GError **error);
    void (*stop)(TofVideoPath *path);
    gboolean (*read)(TofVideoPath *path, gint64 deadline_ns, TofWireFrame *frame, GError **error);
    gboolean (*check)(TofVideoPath *path, GError **error);
    void (*free)(TofVideoPath *path);

    /* Optional, for a device that lists no sizes. Adds the formats that it can make at this one. */
    void (*suggest_size)(TofVideoPath *path, guint width, guint height);
} TofVideoPathOps;

struct TofVideoPath {
    const TofVideoPathOps *ops;
    GArray *formats; /* TofVideoFormat */
    gint64 latency_ns;
};

typedef struct {
    gboolean (*transact)(TofControlPath *path, const TofI2cTransaction *transaction,
                         GError **error);
    gboolean (*check)(TofControlPath *path, GError **error);
    void (*free)(TofControlPath *path);
} TofControlPathOps;

struct TofControlPath {
    const TofControlPathOps *ops;
};

/* For a control path whose transaction was not acknowledged. Returns FALSE. */
static inline gboolean tof_fail_unanswered(const TofI2cTransaction *transaction, GError **error)
{
    return tof_fail(error, TOF_ERROR_NACK, "no answer at I2C address 0x%02X", transaction->address);
}

static inline void tof_video_path_free(TofVideoPath *path)
{
    path->ops->free(path);
}

static inline void tof_control_path_free(TofControlPath *path)
{
    path->ops->free(path);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofVideoPath, tof_video_path_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofControlPath, tof_control_path_free)
