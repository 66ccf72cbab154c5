/* Talks to a virtual CDM-GCGC1ZA behind its driver's back. */
#pragma once

#include "rig.h"

#define FRAME_NS G_GINT64_CONSTANT(42553191)

/* Returns whether it was acknowledged. */
static inline gboolean raw_write(TofBridge *bridge, guint8 address, guint8 value)
{
    return bridge->ops->transact(bridge, &(TofI2cTransaction){0x61, (guint8[]){address, value}, 2},
                                 NULL);
}

/* Returns -1 if it was not acknowledged. */
static inline int raw_read(TofBridge *bridge, guint8 address)
{
    guint8 value = 0;

    return bridge->ops->transact(bridge, &(TofI2cTransaction){0x61, &address, 1, &value, 1}, NULL)
               ? value
               : -1;
}

static inline void pass_frames(TofBridge *bridge, int count)
{
    bridge->ops->sleep_until(bridge, tof_bridge_now(bridge) + count * FRAME_NS);
}

static inline TofBridge *raw_bridge_new(void)
{
    return tof_rig_make_bridge("gc1za,scene=wall");
}
