/* Microchip's MCP2221 and MCP2221A, as Linux's hid-mcp2221 driver and Adafruit's Blinka drive them.
 * Each 64-byte command gets one reply, which starts with the same byte. */
#include <string.h>

#include "bridges/hid-adapter.h"

enum {
    STATUS = 0x10,
    FETCH = 0x40,
    WRITE = 0x90,
    READ = 0x91,
    READ_AFTER_RESTART = 0x93,
    WRITE_WITHOUT_STOP = 0x94,
};

/* The states of the I2C engine. */
enum {
    IDLE = 0x00,
    START_TIMEOUT = 0x12,
    RESTART_TIMEOUT = 0x17,
    SENDING_ADDRESS = 0x21,
    ADDRESS_TIMEOUT = 0x23,
    ADDRESS_NACK = 0x25,
    WRITE_TIMEOUT = 0x44,
    HOLDING_BUS = 0x45,
    READ_TIMEOUT = 0x52,
    PARTLY_READ = 0x54,
    WHOLLY_READ = 0x55,
    STOP_TIMEOUT = 0x62,
};

#define HEADER_BYTES 4
#define PIECE_BYTES (TOF_REPORT_BYTES - HEADER_BYTES)

/* In a status command and its reply. */
#define CANCEL 0x10
#define SET_SPEED 0x20
#define STATE_AT 8
#define NACK_AT 20
#define NACK_BIT 0x40

#define CLOCK_HZ 12000000
#define RELEASE_US 1000

static gboolean command(TofHidAdapter *adapter, const guint8 report[TOF_REPORT_BYTES],
                        guint8 reply[TOF_REPORT_BYTES], GError **error)
{
    return tof_hid_ask(adapter, report, TOF_REPORT_BYTES, report[0], reply, error);
}

static gboolean ask_status(TofHidAdapter *adapter, guint8 reply[TOF_REPORT_BYTES], GError **error)
{
    return command(adapter, (guint8[TOF_REPORT_BYTES]){STATUS}, reply, error);
}

static const char *name_timeout(guint8 state)
{
    switch (state) {
    case START_TIMEOUT:
    case RESTART_TIMEOUT:
        return "at the start condition";
    case ADDRESS_TIMEOUT:
        return "in the address";
    case READ_TIMEOUT:
        return "in a read";
    case STOP_TIMEOUT:
        return "at the stop condition";
    default:
        return NULL;
    }
}

/* Waits a moment, unless the state is a failure or time is up. No state is known for a data byte
 * that is refused, so a write that times out is taken for one, and a driver may try it again. Linux
 * takes SENDING_ADDRESS for a refusal at once; here it may still pass. */
static gboolean keep_waiting(TofHidAdapter *adapter, const TofI2cTransaction *transaction,
                             guint8 state, GError **error)
{
    if (state == ADDRESS_NACK || state == WRITE_TIMEOUT)
        return tof_fail_unanswered(transaction, error);
    if (name_timeout(state))
        return tof_hid_fail_stuck(adapter, name_timeout(state), error);
    if (tof_hid_pause(adapter))
        return TRUE;
    return state == SENDING_ADDRESS ? tof_fail_unanswered(transaction, error)
                                    : tof_hid_fail_stuck(adapter, "in a transfer", error);
}

/* The engine turns a command down while it is busy with the piece before. */
static gboolean submit(TofHidAdapter *adapter, const TofI2cTransaction *transaction,
                       const guint8 report[TOF_REPORT_BYTES], GError **error)
{
    guint8 reply[TOF_REPORT_BYTES];

    do {
        if (!command(adapter, report, reply, error))
            return FALSE;
        if (reply[1] == 0)
            return TRUE;
    } while (keep_waiting(adapter, transaction, reply[2], error));
    return FALSE;
}

static gboolean await_state(TofHidAdapter *adapter, const TofI2cTransaction *transaction,
                            guint8 wanted, GError **error)
{
    guint8 reply[TOF_REPORT_BYTES];

    do {
        if (!ask_status(adapter, reply, error))
            return FALSE;
        if (reply[NACK_AT] & NACK_BIT)
            return tof_fail_unanswered(transaction, error);
        if (reply[STATE_AT] == wanted)
            return TRUE;
    } while (keep_waiting(adapter, transaction, reply[STATE_AT], error));
    return FALSE;
}

/* Each piece of a long write repeats the header, with the whole length. */
static gboolean write_bytes(TofHidAdapter *adapter, const TofI2cTransaction *transaction,
                            GError **error)
{
    const gsize size = transaction->n_write;
    const gboolean stops = transaction->n_read == 0;
    gsize sent = 0;

    do {
        guint8 report[TOF_REPORT_BYTES] = {stops ? WRITE : WRITE_WITHOUT_STOP, size & 0xFF,
                                           size >> 8, transaction->address << 1};

        if (size > 0)
            memcpy(report + HEADER_BYTES, transaction->write + sent, MIN(size - sent, PIECE_BYTES));
        if (!submit(adapter, transaction, report, error))
            return FALSE;
        sent += PIECE_BYTES;
    } while (sent < size);
    return await_state(adapter, transaction, stops ? IDLE : HOLDING_BUS, error);
}

static gboolean read_bytes(TofHidAdapter *adapter, const TofI2cTransaction *transaction,
                           GError **error)
{
    const gsize size = transaction->n_read;
    const guint8 report[TOF_REPORT_BYTES] = {transaction->n_write > 0 ? READ_AFTER_RESTART : READ,
                                             size & 0xFF, size >> 8, transaction->address << 1 | 1};

    if (!submit(adapter, transaction, report, error))
        return FALSE;
    for (gsize taken = 0; taken < size;) {
        guint8 reply[TOF_REPORT_BYTES];

        if (!command(adapter, (guint8[TOF_REPORT_BYTES]){FETCH}, reply, error))
            return FALSE;

        /* The count holds only in these states, and 127 means that there is nothing to fetch. */
        const gboolean has_data = reply[2] == PARTLY_READ || reply[2] == WHOLLY_READ;
        const gsize count = reply[1] == 0 && has_data && reply[3] <= PIECE_BYTES ? reply[3] : 0;

        if (count > size - taken)
            return tof_fail(error, TOF_ERROR_DEVICE,
                            "the MCP2221A sent more bytes than it was asked for; plug it in again");
        if (count == 0 && !keep_waiting(adapter, transaction, reply[2], error))
            return FALSE;
        memcpy(transaction->read + taken, reply + HEADER_BYTES, count);
        taken += count;
    }
    return TRUE;
}

static gboolean mcp2221a_transact(TofHidAdapter *adapter, const TofI2cTransaction *transaction,
                                  GError **error)
{
    const gboolean reads = transaction->n_read > 0;

    if (MAX(transaction->n_write, transaction->n_read) > G_MAXUINT16)
        return tof_fail(error, TOF_ERROR_DEVICE, "the MCP2221A moves at most %d bytes at a time",
                        G_MAXUINT16);
    return ((reads && transaction->n_write == 0) || write_bytes(adapter, transaction, error)) &&
           (!reads || read_bytes(adapter, transaction, error));
}

static gboolean mcp2221a_cancel(TofHidAdapter *adapter, GError **error)
{
    guint8 reply[TOF_REPORT_BYTES];

    g_usleep(RELEASE_US);
    if (!ask_status(adapter, reply, error))
        return FALSE;
    if (reply[STATE_AT] == IDLE)
        return TRUE;
    if (!command(adapter, (guint8[TOF_REPORT_BYTES]){STATUS, 0, CANCEL}, reply, error))
        return FALSE;
    do {
        if (!ask_status(adapter, reply, error))
            return FALSE;
    } while (reply[STATE_AT] != IDLE && tof_hid_pause(adapter));
    return reply[STATE_AT] == IDLE || tof_hid_fail_stuck(adapter, "even after a cancel", error);
}

static gboolean mcp2221a_set_up(TofHidAdapter *adapter, GError **error)
{
    const guint bus_hz = adapter->bus_hz;
    const guint8 report[TOF_REPORT_BYTES] = {STATUS, 0, 0, SET_SPEED,
                                             (CLOCK_HZ + bus_hz - 1) / bus_hz - 3};
    guint8 reply[TOF_REPORT_BYTES];

    return command(adapter, report, reply, error) &&
           (reply[3] == SET_SPEED ||
            tof_fail(error, TOF_ERROR_DEVICE,
                     "the MCP2221A did not take the bus speed; plug it in again"));
}

const TofHidAdapterClass tof_mcp2221a_class = {
    .type = TOF_PART_MCP2221A,
    .size = sizeof(TofHidAdapter),
    .cancel = mcp2221a_cancel,
    .set_up = mcp2221a_set_up,
    .transact = mcp2221a_transact,
};
