#include "epc660-bus.h"

#include "errors.h"

#define DEFAULT_ADDRESS 0x20
#define N_ADDRESSES 0x100
#define EEPROM_ADDRESS 0x11
#define EEPROM_DATA 0x12
#define FIRST_EEPROM_ONLY 0xF0

gboolean tof_epc660_transact(TofCamera *camera, const guint8 *write, gsize n_write, guint8 *read,
                             gsize n_read, GError **error)
{
    guint8 address =
        (guint8)tof_settings_get(camera->bridge->switches, "i2c_address", DEFAULT_ADDRESS);

    return tof_bridge_transact(camera->bridge,
                               &(TofI2cTransaction){address, write, n_write, read, n_read}, error);
}

/* Each read of the data register moves on to the next EEPROM address (15.10). */
static gboolean read_eeprom(TofCamera *camera, guint address, guint count, guint8 *bytes,
                            GError **error)
{
    if (!tof_epc660_transact(camera, (guint8[]){EEPROM_ADDRESS, address}, 2, NULL, 0, error))
        return FALSE;
    for (guint i = 0; i < count; i++) {
        if (!tof_epc660_transact(camera, (guint8[]){EEPROM_DATA}, 1, &bytes[i], 1, error))
            return FALSE;
    }
    return TRUE;
}

gboolean tof_epc660_read(TofCamera *camera, guint address, guint count, guint32 *values,
                         GError **error)
{
    g_assert(address + count <= N_ADDRESSES);

    guint8 bytes[N_ADDRESSES];

    if (address >= FIRST_EEPROM_ONLY
            ? !read_eeprom(camera, address, count, bytes, error)
            : !tof_epc660_transact(camera, (guint8[]){address}, 1, bytes, count, error))
        return FALSE;
    for (guint i = 0; i < count; i++)
        values[i] = bytes[i];
    return TRUE;
}

gboolean tof_epc660_write(TofCamera *camera, guint address, guint count, const guint32 *values,
                          GError **error)
{
    g_assert(address + count <= N_ADDRESSES);

    guint8 bytes[1 + N_ADDRESSES] = {address};

    for (guint i = 0; i < count; i++)
        bytes[1 + i] = values[i];
    return tof_epc660_transact(camera, bytes, 1 + count, NULL, 0, error);
}
