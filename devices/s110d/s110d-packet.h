/* The bytes of the S110D's I2C protocol (chapter 6). Pure functions. */
#pragma once

#include <glib.h>

#define TOF_S110D_PACKET_BYTES 16
#define TOF_S110D_REQUEST_BYTES 4

/* Table 6. */
typedef enum {
    TOF_S110D_WRITE_REGISTER = 0x06,
    TOF_S110D_ILLUMINATION = 0x07,
    TOF_S110D_MODE = 0x09,
    TOF_S110D_MIPI_RESET = 0x0A,
    TOF_S110D_AUTO_EXPOSURE = 0x0C,
    TOF_S110D_SLEEP = 0x0D,
    TOF_S110D_REGISTER_RESET = 0x0E,
} TofS110dCommand;

/* A transaction's second byte (tables 7 and 8). */
typedef enum {
    TOF_S110D_COMMAND = 0xB0,
    TOF_S110D_READ_REGISTER = 0xB2,
    TOF_S110D_READ_ITEM = 0xB3,
} TofS110dKind;

/* Table 8, and the lens block that the vendor's library reads. */
typedef enum {
    TOF_S110D_BOOT_FLAG = 0xF1F1,
    TOF_S110D_PRODUCT_NAME = 0xF2F0,
    TOF_S110D_FIRMWARE = 0xF2F1,
    TOF_S110D_SERIAL = 0xF2F2,
    TOF_S110D_LENS_BLOCK = 0x2D17,
} TofS110dItem;

typedef struct {
    TofS110dKind kind;
    guint32 address; /* of a register or an item */

    /* Only in a command. */
    guint command;
    gsize n_data;
    guint32 value; /* the first four data bytes */
    guint16 checksum, right_checksum;
} TofS110dMessage;

void tof_s110d_build_command(guint8 bytes[TOF_S110D_PACKET_BYTES], TofS110dCommand command,
                             guint address, guint32 value, gboolean zero_checksum);
void tof_s110d_build_request(guint8 bytes[TOF_S110D_REQUEST_BYTES], TofS110dKind kind,
                             guint address);

/* The gate for everything that is sent. It refuses the commands that rewrite the module's flash,
 * and any bytes that are not exactly one packet or one read, since those could add up to one. */
gboolean tof_s110d_admit(const guint8 *bytes, gsize n_write, gsize n_read, TofS110dMessage *message,
                         GError **error);

/* Whether the datasheet or the vendor's library is known to read that item. */
gboolean tof_s110d_is_known_item(guint address);

/* A number of up to four bytes, low byte first. */
guint32 tof_s110d_load(const guint8 *bytes, gsize size);
