#include "bridge.h"

void tof_bridge_init(TofBridge *bridge, const TofBridgeOps *ops)
{
    bridge->ops = ops;
    bridge->switches = tof_settings_new();
    bridge->opened_ns = tof_bridge_now(bridge);
    bridge->opened_wall_ns = g_get_real_time() * 1000;
}

void tof_bridge_free(TofBridge *bridge)
{
    tof_settings_unref(bridge->switches);
    bridge->ops->free(bridge);
}

gint64 tof_system_now(TofBridge *bridge)
{
    return g_get_monotonic_time() * 1000;
}

void tof_system_sleep_until(TofBridge *bridge, gint64 deadline_ns)
{
    gint64 left_ns = deadline_ns - tof_system_now(bridge);

    if (left_ns > 0)
        g_usleep((left_ns + 999) / 1000);
}

void tof_bridge_set_trace(TofBridge *bridge, TofTraceFunc trace, gpointer user_data)
{
    bridge->trace = trace;
    bridge->trace_data = user_data;
}

gboolean tof_bridge_transact(TofBridge *bridge, const TofI2cTransaction *transaction,
                             GError **error)
{
    double seconds = (double)(tof_bridge_now(bridge) - bridge->opened_ns) * 1e-9;
    gboolean done = bridge->ops->transact(bridge, transaction, error);

    if (bridge->trace)
        bridge->trace(seconds, transaction, done, bridge->trace_data);
    return done;
}

gboolean tof_bridge_read(TofBridge *bridge, gint64 deadline_ns, TofWireFrame *frame, GError **error)
{
    if (!bridge->ops->read(bridge, deadline_ns, frame, error))
        return FALSE;
    if (frame->bytes && bridge->tap)
        bridge->tap(frame, bridge->tap_data);
    return TRUE;
}

static void append_bytes(GString *line, const char *direction, const guint8 *bytes, gsize size)
{
    g_string_append(line, direction);
    for (gsize i = 0; i < size; i++)
        g_string_append_printf(line, " %02x", bytes[i]);
}

char *tof_trace_format(double seconds, const TofI2cTransaction *transaction, gboolean acknowledged)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    GString *line = g_string_new(g_ascii_formatd(digits, sizeof digits, "%.6f", seconds));

    g_string_append_printf(line, " %02x", transaction->address);
    if (transaction->n_write)
        append_bytes(line, " w", transaction->write, transaction->n_write);
    if (transaction->n_read)
        append_bytes(line, " r", transaction->read, acknowledged ? transaction->n_read : 0);
    if (!acknowledged)
        g_string_append(line, " nack");
    return g_string_free(line, FALSE);
}
