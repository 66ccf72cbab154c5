/* The camera's registers over I2C (2.3), one byte to a transaction.
 *
 * A write is a command, which waits in a queue of ten that is served once a frame. A read is
 * answered within its own transaction, so it is taken not to queue. Either is refused while the
 * queue is full or the processor busy, and is then tried again for as long as its patience. */
#pragma once

#include "camera.h"

/* Long enough for a full queue to empty. */
#define TOF_GC1ZA_PATIENCE_NS G_GINT64_CONSTANT(500000000)

/* The pause before asking again. */
#define TOF_GC1ZA_RETRY_NS 10000000

/* Any bytes, at once. */
gboolean tof_gc1za_exchange(TofCamera *camera, const guint8 *write, gsize n_write, guint8 *read,
                            gsize n_read, gint64 patience_ns, GError **error);

gboolean tof_gc1za_read_byte(TofCamera *camera, guint address, gint64 patience_ns, guint32 *value,
                             GError **error);
gboolean tof_gc1za_read(TofCamera *camera, guint address, guint count, guint32 *values,
                        GError **error);

/* Sends one command and waits for the frame that serves it. The host's copy of the register follows
 * as soon as the camera has acknowledged, even if the wait then fails. */
gboolean tof_gc1za_send(TofCamera *camera, guint address, guint32 value, GError **error);
