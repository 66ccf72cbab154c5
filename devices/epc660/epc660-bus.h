/* The epc660's registers over I2C (13.4). Addresses from 0xF0 exist only in the EEPROM, and are
 * reached through its indirect registers (15.6, 15.7).
 *
 * Some procedures borrow registers: they change them for a moment, and give them back. Meanwhile
 * the camera's configuration keeps the user's values, and so do reads. */
#pragma once

#include "camera.h"

#define TOF_EPC660_DEFAULT_ADDRESS 0x20
#define TOF_EPC660_MAX_LOANS 16

typedef struct {
    guint address, count;
    guint32 values[4]; /* what the chip holds */
} TofEpc660Loan;

typedef struct {
    guint8 address;
    guint n_loans;
    TofEpc660Loan loans[TOF_EPC660_MAX_LOANS];
} TofEpc660Bus;

/* Raw bytes, followed by any wait that the registers among them need. */
gboolean tof_epc660_transact(TofCamera *camera, const guint8 *write, gsize n_write, guint8 *read,
                             gsize n_read, GError **error);

/* Reaches every chip on the bus (13.4.1). */
gboolean tof_epc660_general_call(TofCamera *camera, guint8 command, GError **error);

gboolean tof_epc660_read(TofCamera *camera, guint address, guint count, guint32 *values,
                         GError **error);
gboolean tof_epc660_write(TofCamera *camera, guint address, guint count, const guint32 *values,
                          GError **error);
gboolean tof_epc660_read_eeprom(TofCamera *camera, guint address, guint count, guint32 *values,
                                GError **error);

/* Writes one register, and the configuration with it. */
gboolean tof_epc660_set_register(TofCamera *camera, guint address, guint32 value, GError **error);

/* Writes only if the chip holds something else. An address always comes with the same count. */
gboolean tof_epc660_borrow(TofCamera *camera, guint address, guint count, const guint32 *values,
                           GError **error);
gboolean tof_epc660_give_back(TofCamera *camera, GError **error);

/* Writes the shutter control register (6.2). A single release clears itself. */
gboolean tof_epc660_set_shutter(TofCamera *camera, guint32 value, GError **error);

/* Lets time pass without taking in frames. */
void tof_epc660_sleep(TofCamera *camera, gint64 duration_ns);

/* Whether raw bytes, which start with an address, write to that register. */
static inline gboolean tof_epc660_bytes_reach(const guint8 *write, gsize n_write, guint address)
{
    return address >= write[0] && address - write[0] + 1 < n_write;
}
