#include "tap.h"

#include <string.h>

static const TofTap *active;
static const TofBridgeOps *virtual_ops;

static gboolean tap_transact(TofBridge *bridge, const TofI2cTransaction *transaction,
                             GError **error)
{
    gboolean done = virtual_ops->transact(bridge, transaction, error);

    if (done && transaction->n_read > 0 && active->on_read)
        active->on_read(transaction);
    return done;
}

static gboolean tap_read(TofBridge *bridge, gint64 deadline_ns, TofWireFrame *frame, GError **error)
{
    gboolean done = virtual_ops->read(bridge, deadline_ns, frame, error);

    if (done && frame->bytes)
        active->on_frame(frame);
    return done;
}

TofRig *tof_tap_open(const TofTap *tap, GError **error)
{
    static TofBridgeOps ops;
    g_autofree char *source = g_strconcat("s110d,scene=wall,noise=off,", tap->options, NULL);
    TofBridge *bridge = tof_rig_make_bridge(source);

    active = tap;
    virtual_ops = bridge->ops;
    ops = *virtual_ops;
    ops.transact = tap_transact;
    if (tap->on_frame)
        ops.read = tap_read;
    bridge->ops = &ops;
    if (tap->switch_name)
        tof_settings_set(bridge->switches, tap->switch_name, tap->switch_value);

    TofRig *rig = tof_rig_open("s110d", bridge, error);

    /* The twin cannot be inspected through another read function. */
    rig->expects_violation = tap->on_frame != NULL;
    return rig;
}

gboolean tof_tap_reads(const TofI2cTransaction *transaction, const char *request)
{
    return memcmp(transaction->write, request, 4) == 0;
}
