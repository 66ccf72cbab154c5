#include "s110d-packet.h"

#include "errors.h"

#define START 0xA1
#define MAX_DATA_BYTES 64

/* Table 5. */
enum {
    LENGTH_AT = 2,
    COMMAND_AT = 4,
    ADDRESS_AT = 6,
    CHECKSUM_AT = 10,
    DATA_AT = 12
};

guint32 tof_s110d_load(const guint8 *bytes, gsize size)
{
    guint32 value = 0;

    while (size-- > 0)
        value = value << 8 | bytes[size];
    return value;
}

static void store(guint8 *bytes, gsize size, guint32 value)
{
    for (gsize i = 0; i < size; i++)
        bytes[i] = value >> 8 * i;
}

/* As the vendor's library works it out; the datasheet only ever shows 0. */
static guint16 sum_data(const guint8 *data, gsize size)
{
    guint16 sum = 0xFF;

    for (gsize i = 0; i < size; i++)
        sum += data[i];
    return sum;
}

void tof_s110d_build_command(guint8 bytes[TOF_S110D_PACKET_BYTES], TofS110dCommand command,
                             guint address, guint32 value, gboolean zero_checksum)
{
    bytes[0] = START;
    bytes[1] = TOF_S110D_COMMAND;
    store(bytes + LENGTH_AT, 2, sizeof value);
    store(bytes + COMMAND_AT, 2, command);
    store(bytes + ADDRESS_AT, 4, address);
    store(bytes + DATA_AT, sizeof value, value);
    store(bytes + CHECKSUM_AT, 2, zero_checksum ? 0 : sum_data(bytes + DATA_AT, sizeof value));
}

void tof_s110d_build_request(guint8 bytes[TOF_S110D_REQUEST_BYTES], TofS110dKind kind,
                             guint address)
{
    bytes[0] = START;
    bytes[1] = kind;
    store(bytes + 2, 2, address);
}

gboolean tof_s110d_is_known_item(guint address)
{
    /* After our own: the long serial number, the bridge's firmware, the library's boot flag, the
     * integration time, and the user and temperature calibrations. */
    static const guint16 known[] = {
        TOF_S110D_BOOT_FLAG,
        TOF_S110D_PRODUCT_NAME,
        TOF_S110D_FIRMWARE,
        TOF_S110D_SERIAL,
        TOF_S110D_LENS_BLOCK,
        0x2D23,
        0xF2F4,
        0x2DF2,
        0x001B,
        0x2D05,
        0x2D18,
    };

    for (gsize i = 0; i < G_N_ELEMENTS(known); i++) {
        if (known[i] == address)
            return TRUE;
    }
    return FALSE;
}

/* These write the lens data, the flash lock, the frequency offset, the USB ids and the serial
 * number, and the last starts a firmware update. The lens data is read and written by one number,
 * so those of the user and temperature calibrations, 0x2D05 and 0x2D18, are taken to write too. */
static gboolean check_harmless(guint command, GError **error)
{
    if (command == 0x2D05 || (command >= 0x2D17 && command <= 0x2D23) || command == 0xFFFF)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "command 0x%04X can destroy the module's calibration, identity or "
                        "firmware, so Tofscope never sends it",
                        command);
    return TRUE;
}

static gboolean admit_command(const guint8 *bytes, gsize size, TofS110dMessage *message,
                              GError **error)
{
    if (size <= DATA_AT || size > DATA_AT + MAX_DATA_BYTES)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "a packet has %d header bytes and 1 to %d data bytes, all in one write",
                        DATA_AT, MAX_DATA_BYTES);

    gsize length = tof_s110d_load(bytes + LENGTH_AT, 2), n_data = size - DATA_AT;

    *message = (TofS110dMessage){
        .kind = TOF_S110D_COMMAND,
        .address = tof_s110d_load(bytes + ADDRESS_AT, 4),
        .command = tof_s110d_load(bytes + COMMAND_AT, 2),
        .n_data = n_data,
        .value = tof_s110d_load(bytes + DATA_AT, MIN(n_data, sizeof message->value)),
        .checksum = tof_s110d_load(bytes + CHECKSUM_AT, 2),
        .right_checksum = sum_data(bytes + DATA_AT, n_data),
    };
    if (!check_harmless(message->command, error))
        return FALSE;

    /* Tables 6 and 7 give a register's four bytes the lengths 2 and 1. */
    if (length != n_data && !(n_data == 4 && (length == 1 || length == 2)))
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "the packet's length field says %zu, but it has %zu data bytes", length,
                        n_data);
    return TRUE;
}

gboolean tof_s110d_admit(const guint8 *bytes, gsize n_write, gsize n_read, TofS110dMessage *message,
                         GError **error)
{
    guint kind = n_write >= 2 && bytes[0] == START ? bytes[1] : 0;

    if (kind == TOF_S110D_COMMAND && n_read == 0)
        return admit_command(bytes, n_write, message, error);
    if ((kind != TOF_S110D_READ_REGISTER && kind != TOF_S110D_READ_ITEM) ||
        n_write != TOF_S110D_REQUEST_BYTES || n_read == 0)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "that is not the S110D's protocol: a write is a packet that starts A1 B0, "
                        "and a read is A1 B2 or A1 B3, two address bytes and a count");

    *message = (TofS110dMessage){kind, tof_s110d_load(bytes + 2, 2)};

    /* Items and commands share their numbers. */
    return kind == TOF_S110D_READ_REGISTER || tof_s110d_is_known_item(message->address) ||
           check_harmless(message->address, error);
}
