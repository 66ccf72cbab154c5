/* A bridge moves bytes between the host and a camera: I2C transactions and wire frames. It knows
 * nothing of depth. One thread at a time may use it.
 *
 * An implementation puts TofBridge first in its own struct and fills in TofBridgeOps. */
#pragma once

#include "settings.h"

typedef struct TofBridge TofBridge;

/* What the camera is about to send, for bridges that must be told. */
typedef struct {
    guint line_bytes;
    guint lines;
    double frame_rate; /* 0 if the driver does not say */
} TofWireFormat;

/* The bytes between two vertical syncs. */
typedef struct {
    const guint8 *bytes; /* the bridge's, until its next read; NULL if no frame came in time */
    gsize size;
    guint lost;          /* wire frames known to be missing just before this one */
    gint64 device_ns;    /* or TOF_NO_TIME */
    gint64 monotonic_ns; /* when the last byte arrived, on the bridge's clock */
} TofWireFrame;

/* A write, a read, or a write and then a read after a repeated start. */
typedef struct {
    guint8 address; /* 7 bits */
    const guint8 *write;
    gsize n_write;
    guint8 *read;
    gsize n_read;
} TofI2cTransaction;

typedef struct {
    /* Fails with TOF_ERROR_NACK if the camera does not acknowledge. */
    gboolean (*transact)(TofBridge *bridge, const TofI2cTransaction *transaction, GError **error);

    /* Between start and stop the bridge queues frames, so that the reader may be away briefly. */
    gboolean (*start)(TofBridge *bridge, const TofWireFormat *format, GError **error);
    void (*stop)(TofBridge *bridge);

    /* Waits until the deadline for a frame. */
    gboolean (*read)(TofBridge *bridge, gint64 deadline_ns, TofWireFrame *frame, GError **error);

    /* The monotonic clock. Drivers use no other, so that a virtual camera can skip their waits. */
    gint64 (*now)(TofBridge *bridge);
    void (*sleep_until)(TofBridge *bridge, gint64 deadline_ns);

    /* Optional. Fails with TOF_ERROR_GONE if the camera has been unplugged. It is asked a few
     * times a second while the camera is stopped, so it is cheap and changes nothing. A kit on a
     * network may take over a second to be given up. */
    gboolean (*check)(TofBridge *bridge, GError **error);

    /* Optional. When the bridge's own pauses will let that transaction go. transact() would wait
     * for it too, but a driver that does so first can take frames meanwhile. */
    gint64 (*ready_at)(TofBridge *bridge, const TofI2cTransaction *transaction);

    /* Optional, for a board whose video must start after its camera. The camera's driver calls it
     * once after each start(). */
    gboolean (*begin_video)(TofBridge *bridge, GError **error);

    void (*free)(TofBridge *bridge);
} TofBridgeOps;

typedef void (*TofTraceFunc)(double seconds, const TofI2cTransaction *transaction,
                             gboolean acknowledged, gpointer user_data);

typedef void (*TofWireFunc)(const TofWireFrame *frame, gpointer user_data);

struct TofBridge {
    const TofBridgeOps *ops;

    /* How the camera is wired, where no datasheet can say. Drivers document their switches. */
    TofSettings *switches;

    gint64 latency_ns; /* the longest that a frame's last byte takes to reach the reader */
    gboolean lossless; /* frames wait for a slow reader, so later stages should wait too */

    gint64 opened_ns;
    gint64 opened_wall_ns;
    TofTraceFunc trace;
    gpointer trace_data;
    TofWireFunc tap; /* sees each wire frame before the driver does; may be NULL */
    gpointer tap_data;
};

/* For implementations, once their clock works. */
void tof_bridge_init(TofBridge *bridge, const TofBridgeOps *ops);
void tof_bridge_free(TofBridge *bridge);

/* The `now` and `sleep_until` of a bridge to a real camera. They ignore the bridge. */
gint64 tof_system_now(TofBridge *bridge);
void tof_system_sleep_until(TofBridge *bridge, gint64 deadline_ns);

/* Calls `trace` after each I2C transaction, on the thread that made it. */
void tof_bridge_set_trace(TofBridge *bridge, TofTraceFunc trace, gpointer user_data);

gboolean tof_bridge_transact(TofBridge *bridge, const TofI2cTransaction *transaction,
                             GError **error);

gboolean tof_bridge_read(TofBridge *bridge, gint64 deadline_ns, TofWireFrame *frame,
                         GError **error);

/* A line such as "0.001250 20 w a2 12 bf", without its line feed. */
char *tof_trace_format(double seconds, const TofI2cTransaction *transaction, gboolean acknowledged);

static inline gint64 tof_bridge_now(TofBridge *bridge)
{
    return bridge->ops->now(bridge);
}

/* Unix time that keeps step with the bridge's clock, whatever is done to the system's. */
static inline gint64 tof_bridge_to_wall(const TofBridge *bridge, gint64 monotonic_ns)
{
    return bridge->opened_wall_ns + (monotonic_ns - bridge->opened_ns);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofBridge, tof_bridge_free)
