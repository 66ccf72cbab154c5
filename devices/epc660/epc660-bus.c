#include "epc660-bus.h"

#include <string.h>

#include "epc660-chip.h"

#define GENERAL_CALL_ADDRESS 0x00

/* Tables 3 and 29. */
#define EEPROM_WRITE_NS 25000000
#define PLL_LOCK_NS 100000

/* No register can hold this, so it stands for whatever a failed write left. */
#define UNKNOWN_VALUE 0x100

void tof_epc660_sleep(TofCamera *camera, gint64 duration_ns)
{
    camera->bridge->ops->sleep_until(camera->bridge, tof_bridge_now(camera->bridge) + duration_ns);
}

gboolean tof_epc660_transact(TofCamera *camera, const guint8 *write, gsize n_write, guint8 *read,
                             gsize n_read, GError **error)
{
    const TofI2cTransaction transaction = {tof_epc660_chip(camera)->bus.address, write, n_write,
                                           read, n_read};

    if (!tof_bridge_transact(camera->bridge, &transaction, error))
        return FALSE;
    if (tof_epc660_bytes_reach(write, n_write, EEPROM_DATA))
        tof_epc660_sleep(camera, EEPROM_WRITE_NS);
    if (tof_epc660_bytes_reach(write, n_write, MODE_CONTROL))
        tof_epc660_sleep(camera, PLL_LOCK_NS);
    return TRUE;
}

gboolean tof_epc660_general_call(TofCamera *camera, guint8 command, GError **error)
{
    return tof_bridge_transact(camera->bridge,
                               &(TofI2cTransaction){GENERAL_CALL_ADDRESS, &command, 1}, error);
}

static gboolean read_ram(TofCamera *camera, guint address, guint count, guint32 *values,
                         GError **error)
{
    guint8 bytes[N_ADDRESSES];

    if (!tof_epc660_transact(camera, (guint8[]){address}, 1, bytes, count, error))
        return FALSE;
    for (guint i = 0; i < count; i++)
        values[i] = bytes[i];
    return TRUE;
}

static gboolean write_ram(TofCamera *camera, guint address, guint count, const guint32 *values,
                          GError **error)
{
    guint8 bytes[1 + N_ADDRESSES] = {address};

    for (guint i = 0; i < count; i++)
        bytes[1 + i] = values[i];
    return tof_epc660_transact(camera, bytes, 1 + count, NULL, 0, error);
}

/* Each access to the data register moves on to the next EEPROM address (15.10). */
gboolean tof_epc660_read_eeprom(TofCamera *camera, guint address, guint count, guint32 *values,
                                GError **error)
{
    gboolean done = write_ram(camera, EEPROM_ADDRESS, 1, &address, error);

    for (guint i = 0; done && i < count; i++)
        done = read_ram(camera, EEPROM_DATA, 1, &values[i], error);
    return done;
}

/* It takes only 100 writes, so none is spent on a value that it holds already. */
static gboolean write_eeprom(TofCamera *camera, guint address, guint32 value, GError **error)
{
    guint32 held;

    return tof_epc660_read_eeprom(camera, address, 1, &held, error) &&
           (held == value || (write_ram(camera, EEPROM_ADDRESS, 1, &address, error) &&
                              write_ram(camera, EEPROM_DATA, 1, &value, error)));
}

gboolean tof_epc660_read(TofCamera *camera, guint address, guint count, guint32 *values,
                         GError **error)
{
    const TofEpc660Bus *bus = &tof_epc660_chip(camera)->bus;
    guint32 held[N_ADDRESSES];

    g_assert(address + count <= N_ADDRESSES);
    if (!(address >= FIRST_EEPROM_ONLY ? tof_epc660_read_eeprom : read_ram)(camera, address, count,
                                                                            &held[address], error))
        return FALSE;
    for (const TofEpc660Loan *loan = bus->loans; loan < bus->loans + bus->n_loans; loan++)
        memcpy(&held[loan->address], &camera->configuration.registers[loan->address],
               loan->count * sizeof *held);
    memcpy(values, &held[address], count * sizeof *held);
    return TRUE;
}

gboolean tof_epc660_write(TofCamera *camera, guint address, guint count, const guint32 *values,
                          GError **error)
{
    g_assert(address + count <= N_ADDRESSES);

    gboolean done = tof_epc660_give_back(camera, error);

    if (address < FIRST_EEPROM_ONLY)
        return done && write_ram(camera, address, count, values, error);
    for (guint i = 0; done && i < count; i++)
        done = write_eeprom(camera, address + i, values[i], error);
    return done;
}

gboolean tof_epc660_set_register(TofCamera *camera, guint address, guint32 value, GError **error)
{
    if (!write_ram(camera, address, 1, &value, error))
        return FALSE;
    camera->configuration.registers[address] = value;
    return TRUE;
}

static gboolean change_loan(TofCamera *camera, TofEpc660Loan *loan, const guint32 *values,
                            GError **error)
{
    const gsize size = loan->count * sizeof *values;

    if (memcmp(loan->values, values, size) == 0)
        return TRUE;
    loan->values[0] = UNKNOWN_VALUE;
    if (!write_ram(camera, loan->address, loan->count, values, error))
        return FALSE;
    memcpy(loan->values, values, size);
    return TRUE;
}

gboolean tof_epc660_borrow(TofCamera *camera, guint address, guint count, const guint32 *values,
                           GError **error)
{
    TofEpc660Bus *bus = &tof_epc660_chip(camera)->bus;
    TofEpc660Loan *loan = bus->loans;

    while (loan < bus->loans + bus->n_loans && loan->address != address)
        loan++;
    if (loan == bus->loans + bus->n_loans) {
        g_assert(bus->n_loans < TOF_EPC660_MAX_LOANS && count <= G_N_ELEMENTS(loan->values));
        bus->n_loans++;
        *loan = (TofEpc660Loan){address, count};
        memcpy(loan->values, &camera->configuration.registers[address], count * sizeof *values);
    }
    return change_loan(camera, loan, values, error);
}

gboolean tof_epc660_give_back(TofCamera *camera, GError **error)
{
    TofEpc660Bus *bus = &tof_epc660_chip(camera)->bus;

    for (TofEpc660Loan *loan = bus->loans; loan < bus->loans + bus->n_loans; loan++) {
        if (!change_loan(camera, loan, &camera->configuration.registers[loan->address], error))
            return FALSE;
    }
    bus->n_loans = 0;
    return TRUE;
}

gboolean tof_epc660_set_shutter(TofCamera *camera, guint32 value, GError **error)
{
    TofEpc660Chip *chip = tof_epc660_chip(camera);

    /* Nothing that the chip reports tells whether it has a program. */
    if (value != SHUTTER_CLOSED && chip->lacks_sequencer) {
        chip->lacks_sequencer = FALSE;
        tof_camera_notify(camera, "the chip needs its sequencer program after each power-up and "
                                  "reset; if you have not loaded it since, do so with "
                                  "\"tofscope-cli script\"");
    }
    if (!write_ram(camera, SHUTTER_CONTROL, 1, &value, error))
        return FALSE;
    camera->configuration.registers[SHUTTER_CONTROL] =
        value == SHUTTER_RELEASE ? SHUTTER_CLOSED : value;
    return TRUE;
}
