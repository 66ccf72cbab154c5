/* The TOFcam-660's commands, answers and images, and their two wrappings: for Ethernet and for the
 * USB serial port. Pure functions of bytes. Numbers are big-endian, except for pixels and the
 * serial wrapping's length. */
#pragma once

#include <glib.h>

/* These alone can be encoded. Among the camera's others are those that erase its calibration,
 * change its addresses and replace its firmware. */
typedef enum {
    TOF_TOFCAM_SET_ROI = 0,
    TOF_TOFCAM_SET_TIMES = 1,
    TOF_TOFCAM_GET_GRAY = 5,
    TOF_TOFCAM_STOP_STREAM = 6,
    TOF_TOFCAM_GET_DCS = 7,
    TOF_TOFCAM_SET_MODULATION = 23,
    TOF_TOFCAM_SET_BINNING = 24,
    TOF_TOFCAM_SET_HDR = 25,
    TOF_TOFCAM_SET_COMPENSATION = 28,
    TOF_TOFCAM_SET_DLL_STEP = 29,
    TOF_TOFCAM_GET_CHIP_IDS = 36,
    TOF_TOFCAM_GET_FIRMWARE = 37,
    TOF_TOFCAM_SET_HOST = 38,
    TOF_TOFCAM_SET_GRAY_LIGHT = 39,
    TOF_TOFCAM_WRITE_REGISTER = 42,
    TOF_TOFCAM_READ_REGISTER = 43,
    TOF_TOFCAM_GET_TIMES = 56,
    TOF_TOFCAM_SET_TRANSPORT = 57,
    TOF_TOFCAM_SET_ROLLING = 60,
    TOF_TOFCAM_GET_TEMPERATURE = 74,
} TofTofcamId;

#define TOF_TOFCAM_MAX_VALUES 4
#define TOF_TOFCAM_MAX_COMMAND_BYTES 46
#define TOF_TOFCAM_HEADER_BYTES 25

/* Four full planes, behind the longest header that its offset can describe. */
#define TOF_TOFCAM_MAX_IMAGE_BYTES (G_MAXUINT16 + 4 * 320 * 240 * 2)

#define TOF_TOFCAM_IMAGE_GRAY 3
#define TOF_TOFCAM_IMAGE_DCS 4

typedef struct {
    TofTofcamId id;
    guint16 values[TOF_TOFCAM_MAX_VALUES];
} TofTofcamCommand;

/* Returns the size, which is 0 for any id that is not listed above. */
gsize tof_tofcam_encode(const TofTofcamCommand *command, gboolean serial,
                        guint8 bytes[TOF_TOFCAM_MAX_COMMAND_BYTES]);

/* Such as "set_binning 3". */
char *tof_tofcam_describe(const TofTofcamCommand *command);

/* Reads the values that answer a command. Fails with TOF_ERROR_NACK if the camera refused it, and
 * with TOF_ERROR_DEVICE if the answer is to some other question. */
gboolean tof_tofcam_parse_answer(const TofTofcamCommand *command, const guint8 *body, gsize size,
                                 guint16 values[TOF_TOFCAM_MAX_VALUES], GError **error);

typedef enum {
    TOF_TOFCAM_INCOMPLETE,
    TOF_TOFCAM_ANSWER,
    TOF_TOFCAM_IMAGE,
    TOF_TOFCAM_MALFORMED,
} TofTofcamFound;

typedef struct {
    const guint8 *body; /* within the bytes */
    gsize size;
    gsize used; /* bytes that are done with, up to the packet's end or as junk */
} TofTofcamPacket;

/* Each finds the first packet in a stream. The serial port's may follow junk, and so is never
 * malformed. The last is for images that come over TCP, which have no wrapping. */
TofTofcamFound tof_tofcam_scan_serial(const guint8 *bytes, gsize size, TofTofcamPacket *packet);
TofTofcamFound tof_tofcam_scan_ethernet(const guint8 *bytes, gsize size, TofTofcamPacket *packet);
TofTofcamFound tof_tofcam_scan_image(const guint8 *bytes, gsize size, TofTofcamPacket *packet);

/* Whether a serial packet could end within the bytes from `first` on, and so a scan is worth it. */
gboolean tof_tofcam_has_serial_end(const guint8 *bytes, gsize size, gsize first);

typedef struct {
    guint type;
    guint width, height;
    guint time_us; /* of DCS */
    double celsius;
    const guint8 *pixels; /* within the bytes */
    gsize pixel_bytes;
} TofTofcamImage;

/* Returns FALSE unless the bytes are one whole image of DCS or grayscale. */
gboolean tof_tofcam_parse_image(const guint8 *bytes, gsize size, TofTofcamImage *image);

static inline guint16 tof_tofcam_u16(const guint8 *bytes)
{
    return (guint16)(bytes[0] << 8 | bytes[1]);
}

static inline guint32 tof_tofcam_u32(const guint8 *bytes)
{
    return (guint32)tof_tofcam_u16(bytes) << 16 | tof_tofcam_u16(bytes + 2);
}
