/* Writing settings without wearing the camera's memory. While ParamSaveSel is 1, as it is from the
 * factory, each write is saved, and the memory is rated for 100,000 rewrites (1.2.2). */
#pragma once

#include "camera.h"

/* These turn ParamSaveSel off before they write a setting. */
gboolean tof_gc1za_write(TofCamera *camera, guint address, guint count, const guint32 *values,
                         GError **error);
gboolean tof_gc1za_transact(TofCamera *camera, const guint8 *write, gsize n_write, guint8 *read,
                            gsize n_read, GError **error);

/* Turns it on again, if the driver turned it off and the state allows. */
gboolean tof_gc1za_restore_saving(TofCamera *camera, GError **error);

/* Saves the present settings, or runs the factory reset. */
gboolean tof_gc1za_run_action(TofCamera *camera, const TofField *field, double value,
                              GError **error);
