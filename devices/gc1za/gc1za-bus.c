#include "gc1za-bus.h"

#include "errors.h"
#include "gc1za-data.h"

static gboolean try_once(TofBridge *bridge, const TofI2cTransaction *transaction, GError **error)
{
    if (transaction->n_read == 0 || tof_settings_get(bridge->switches, "repeated_start", 1) != 0)
        return tof_bridge_transact(bridge, transaction, error);

    TofI2cTransaction write = *transaction, read = *transaction;

    write.n_read = read.n_write = 0;
    return tof_bridge_transact(bridge, &write, error) && tof_bridge_transact(bridge, &read, error);
}

/* Takes the error of a failed try. Either waits for the next try, or passes the error on. */
static gboolean await_retry(TofCamera *camera, gint64 deadline_ns, GError *refusal, GError **error)
{
    gboolean busy = g_error_matches(refusal, TOF_ERROR, TOF_ERROR_NACK);

    if (busy && tof_bridge_now(camera->bridge) < deadline_ns) {
        g_error_free(refusal);
        return tof_camera_wait(camera, TOF_GC1ZA_RETRY_NS, error);
    }
    g_propagate_prefixed_error(error, refusal, "%s",
                               busy ? "silent for too long to be busy: " : "");
    return FALSE;
}

gboolean tof_gc1za_exchange(TofCamera *camera, const guint8 *write, gsize n_write, guint8 *read,
                            gsize n_read, gint64 patience_ns, GError **error)
{
    const TofI2cTransaction transaction = {TOF_GC1ZA_I2C_ADDRESS, write, n_write, read, n_read};
    gint64 deadline_ns = tof_bridge_now(camera->bridge) + patience_ns;
    GError *refusal = NULL;

    while (!try_once(camera->bridge, &transaction, &refusal)) {
        if (!await_retry(camera, deadline_ns, g_steal_pointer(&refusal), error))
            return FALSE;
    }
    return TRUE;
}

gboolean tof_gc1za_read_byte(TofCamera *camera, guint address, gint64 patience_ns, guint32 *value,
                             GError **error)
{
    guint8 byte = 0;

    if (!tof_gc1za_exchange(camera, (guint8[]){address}, 1, &byte, 1, patience_ns, error))
        return FALSE;
    *value = byte;
    return TRUE;
}

gboolean tof_gc1za_read(TofCamera *camera, guint address, guint count, guint32 *values,
                        GError **error)
{
    for (guint i = 0; i < count; i++) {
        if (!tof_gc1za_read_byte(camera, address + i, TOF_GC1ZA_PATIENCE_NS, &values[i], error))
            return FALSE;
    }
    return TRUE;
}

static gboolean await_empty_queue(TofCamera *camera, GError **error)
{
    gint64 left_ns = tof_gc1za_data(camera)->queue_empty_ns - tof_bridge_now(camera->bridge);

    return left_ns <= 0 || tof_camera_wait(camera, left_ns, error);
}

/* Until a moment from which it is certain which frame will serve a command. */
static gboolean await_mid_frame(TofCamera *camera, TofGc1zaTimeline *timeline, GError **error)
{
    while (!tof_gc1za_timeline_knows_phase(timeline)) {
        if (!tof_camera_wait(camera, TOF_GC1ZA_RETRY_NS, error))
            return FALSE;
    }
    return tof_camera_wait(
        camera, tof_gc1za_timeline_get_wait(timeline, tof_bridge_now(camera->bridge)), error);
}

/* A second command in the queue would be served no sooner, and would hold up a stop. */
gboolean tof_gc1za_send(TofCamera *camera, guint address, guint32 value, GError **error)
{
    TofGc1zaData *data = tof_gc1za_data(camera);
    TofBridge *bridge = camera->bridge;
    TofGc1zaTimeline *timeline = data->stream && address != TOF_GC1ZA_MODULE_STATE
                                     ? tof_gc1za_stream_get_timeline(data->stream)
                                     : NULL;
    const TofI2cTransaction transaction = {TOF_GC1ZA_I2C_ADDRESS, (guint8[]){address, value}, 2};
    TofGc1zaCommand command = {address, value};

    if (!await_empty_queue(camera, error))
        return FALSE;

    /* Before the bytes go out, so that even a start that seems to fail is followed by a stop. */
    if (address == TOF_GC1ZA_MODULE_STATE) {
        data->about_to_run = value == TOF_GC1ZA_RUN + 1;
        camera->light_on |= data->about_to_run;
    }

    for (gint64 deadline_ns = tof_bridge_now(bridge) + TOF_GC1ZA_PATIENCE_NS;;) {
        GError *refusal = NULL;

        if (timeline && !await_mid_frame(camera, timeline, error))
            return FALSE;
        command.sent_ns = tof_bridge_now(bridge);
        if (try_once(bridge, &transaction, &refusal))
            break;
        if (!await_retry(camera, deadline_ns, refusal, error))
            return FALSE;
    }

    command.acknowledged_ns = tof_bridge_now(bridge);
    data->queue_empty_ns = command.acknowledged_ns + TOF_GC1ZA_LONGEST_FRAME_NS;
    camera->configuration.registers[address] = value;
    if (timeline)
        tof_gc1za_timeline_add(timeline, &command);
    return await_empty_queue(camera, error);
}
