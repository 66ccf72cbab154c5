/* The epc660's registers over I2C (13.4). Addresses from 0xF0 exist only in the EEPROM, and are
 * read through its indirect registers (15.7). */
#pragma once

#include "camera.h"

gboolean tof_epc660_transact(TofCamera *camera, const guint8 *write, gsize n_write, guint8 *read,
                             gsize n_read, GError **error);
gboolean tof_epc660_read(TofCamera *camera, guint address, guint count, guint32 *values,
                         GError **error);
gboolean tof_epc660_write(TofCamera *camera, guint address, guint count, const guint32 *values,
                          GError **error);
