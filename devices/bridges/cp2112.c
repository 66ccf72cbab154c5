/* Silicon Labs' CP2112, as Linux's hid-cp2112 driver drives it. A report starts with its id, and
 * its numbers have the high byte first. Reports 0x20 to 0x24 program the chip's identity once and
 * for all; nothing here can send them. */
#include <string.h>

#include "bridges/hid-adapter.h"

enum {
    VERSION = 0x05,
    CONFIGURATION = 0x06,
    READ = 0x10,
    WRITE_THEN_READ = 0x11,
    ASK_DATA = 0x12,
    DATA = 0x13,
    WRITE = 0x14,
    ASK_STATUS = 0x15,
    STATUS = 0x16,
    CANCEL = 0x17,
};

enum {
    IDLE,
    BUSY,
    DONE,
    FAILED,
};

/* Why a transfer failed. */
enum {
    ADDRESS_NACK,
    BUS_NOT_FREE,
    ARBITRATION_LOST,
    READ_INCOMPLETE,
    WRITE_INCOMPLETE,
};

#define PIECE_BYTES 61
#define MAX_WRITE_BEFORE_READ 16
#define MAX_READ 512

#define CONFIGURATION_BYTES 14
#define TIMEOUT_MS 250

typedef struct {
    TofHidAdapter parent;
    gboolean can_restart;
} Cp2112;

static gboolean ask_status(TofHidAdapter *adapter, guint8 reply[TOF_REPORT_BYTES], GError **error)
{
    return tof_hid_ask(adapter, (guint8[]){ASK_STATUS, 0x01}, 2, STATUS, reply, error);
}

/* A data byte that is refused is taken to leave the write incomplete. */
static gboolean explain(TofHidAdapter *adapter, const TofI2cTransaction *transaction, guint8 detail,
                        GError **error)
{
    if (detail == ADDRESS_NACK || detail == WRITE_INCOMPLETE)
        return tof_fail_unanswered(transaction, error);
    if (detail == ARBITRATION_LOST)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "the CP2112 lost the I2C bus to another master; disconnect that one");
    return tof_hid_fail_stuck(
        adapter, detail == BUS_NOT_FREE ? "at the start condition" : "in a read", error);
}

/* Sends a transfer's report and waits for its end. */
static gboolean transfer(TofHidAdapter *adapter, const TofI2cTransaction *transaction,
                         const guint8 *report, gsize size, GError **error)
{
    guint8 reply[TOF_REPORT_BYTES];

    if (!tof_hid_send(adapter, report, size, error))
        return FALSE;
    do {
        if (!ask_status(adapter, reply, error))
            return FALSE;
        if (reply[1] == DONE)
            return TRUE;
        if (reply[1] == FAILED)
            return explain(adapter, transaction, reply[2], error);
    } while (tof_hid_pause(adapter));
    return tof_hid_fail_stuck(adapter, "in a transfer", error);
}

static gboolean write_bytes(TofHidAdapter *adapter, const TofI2cTransaction *transaction,
                            GError **error)
{
    guint8 report[TOF_REPORT_BYTES] = {WRITE, transaction->address << 1, transaction->n_write};

    memcpy(report + 3, transaction->write, transaction->n_write);
    return transfer(adapter, transaction, report, 3 + transaction->n_write, error);
}

static gboolean start_read(TofHidAdapter *adapter, const TofI2cTransaction *transaction,
                           GError **error)
{
    const gsize n_write = transaction->n_write, n_read = transaction->n_read;
    guint8 report[TOF_REPORT_BYTES] = {READ, transaction->address << 1, n_read >> 8, n_read & 0xFF};

    if (n_write == 0 || !((Cp2112 *)adapter)->can_restart)
        return (n_write == 0 || write_bytes(adapter, transaction, error)) &&
               transfer(adapter, transaction, report, 4, error);
    report[0] = WRITE_THEN_READ;
    report[4] = n_write;
    memcpy(report + 5, transaction->write, n_write);
    return transfer(adapter, transaction, report, 5 + n_write, error);
}

static gboolean fetch(TofHidAdapter *adapter, const TofI2cTransaction *transaction, GError **error)
{
    for (gsize taken = 0; taken < transaction->n_read;) {
        const gsize wanted = MIN(transaction->n_read - taken, PIECE_BYTES);
        guint8 reply[TOF_REPORT_BYTES];

        if (!tof_hid_ask(adapter, (guint8[]){ASK_DATA, 0, wanted}, 3, DATA, reply, error))
            return FALSE;
        if (reply[2] == 0 || reply[2] > wanted)
            return tof_fail(error, TOF_ERROR_DEVICE,
                            "the CP2112 gave %u bytes when asked for %zu; plug it in again",
                            reply[2], wanted);
        memcpy(transaction->read + taken, reply + 3, reply[2]);
        taken += reply[2];
    }
    return TRUE;
}

/* Splitting a transfer would put a stop in it, which the camera would take for its end. */
static gboolean check_size(const TofI2cTransaction *transaction, GError **error)
{
    const gsize n_write = transaction->n_write, n_read = transaction->n_read;

    if (n_read == 0 ? n_write > 0 && n_write <= PIECE_BYTES
                    : n_write <= MAX_WRITE_BEFORE_READ && n_read <= MAX_READ)
        return TRUE;
    return tof_fail(
        error, TOF_ERROR_DEVICE,
        "the CP2112 cannot write %zu bytes and read %zu: it writes 1 to %d, or up to %d "
        "before a read of up to %d; use shorter transfers or another adapter",
        n_write, n_read, PIECE_BYTES, MAX_WRITE_BEFORE_READ, MAX_READ);
}

static gboolean cp2112_transact(TofHidAdapter *adapter, const TofI2cTransaction *transaction,
                                GError **error)
{
    if (!check_size(transaction, error))
        return FALSE;
    if (transaction->n_read == 0)
        return write_bytes(adapter, transaction, error);
    return start_read(adapter, transaction, error) && fetch(adapter, transaction, error);
}

/* Asking also clears the result of a transfer that has ended. */
static gboolean cp2112_cancel(TofHidAdapter *adapter, GError **error)
{
    guint8 reply[TOF_REPORT_BYTES];

    return ask_status(adapter, reply, error) &&
           (reply[1] != BUSY || tof_hid_send(adapter, (guint8[]){CANCEL, 0x01}, 2, error));
}

static void store(guint8 *bytes, gsize size, guint32 value)
{
    for (gsize i = 0; i < size; i++)
        bytes[i] = value >> 8 * (size - 1 - i);
}

/* From the factory it waits and retries without end. Its limit on a low clock stays off, since the
 * Panasonic stretches the clock for a time that its datasheet does not give. */
static gboolean cp2112_set_up(TofHidAdapter *adapter, GError **error)
{
    guint8 version[3] = {VERSION}, configuration[CONFIGURATION_BYTES] = {CONFIGURATION};

    if (!tof_hid_get_feature(adapter, version, sizeof version, error) ||
        !tof_hid_get_feature(adapter, configuration, sizeof configuration, error))
        return FALSE;
    ((Cp2112 *)adapter)->can_restart = version[2] > 1;

    configuration[0] = CONFIGURATION;
    store(configuration + 1, 4, adapter->bus_hz);
    configuration[6] = FALSE; /* sends data unasked */
    store(configuration + 7, 2, TIMEOUT_MS);
    store(configuration + 9, 2, TIMEOUT_MS);
    configuration[11] = FALSE;       /* limits a low clock */
    store(configuration + 12, 2, 1); /* retries */
    return tof_hid_set_feature(adapter, configuration, sizeof configuration, error);
}

const TofHidAdapterClass tof_cp2112_class = {
    .type = TOF_PART_CP2112,
    .size = sizeof(Cp2112),
    .cancel = cp2112_cancel,
    .set_up = cp2112_set_up,
    .transact = cp2112_transact,
};
