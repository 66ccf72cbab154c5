/* The S110D over I2C. Only the camera's thread may call these. */
#pragma once

#include "camera.h"
#include "s110d-packet.h"

/* Everything goes through here. It follows what a command does to the state and the light, and
 * waits for a change of state to finish. */
gboolean tof_s110d_transact(TofCamera *camera, const guint8 *write, gsize n_write, guint8 *read,
                            gsize n_read, GError **error);

gboolean tof_s110d_send(TofCamera *camera, TofS110dCommand command, guint32 value, GError **error);
gboolean tof_s110d_read_item(TofCamera *camera, guint item, guint8 *bytes, gsize size,
                             GError **error);

gboolean tof_s110d_read(TofCamera *camera, guint address, guint count, guint32 *values,
                        GError **error);
gboolean tof_s110d_write(TofCamera *camera, guint address, guint count, const guint32 *values,
                         GError **error);

/* Renews the host's copy of one register. */
gboolean tof_s110d_fetch(TofCamera *camera, guint address, GError **error);

static inline gboolean tof_s110d_is_switched(const TofCamera *camera, const char *name)
{
    return tof_settings_get(camera->bridge->switches, name, 0) != 0;
}
