#include "tofcam-protocol.h"

#include <string.h>

#include "errors.h"

#define BODY_BYTES 34
#define MAX_ANSWER_BYTES 1024
#define MARK_BYTES 4

#define SERIAL_COMMAND 0xF5
#define SERIAL_PACKET 0xFA
#define SERIAL_HEAD_BYTES 6
#define ETHERNET_HEAD_BYTES 8

/* The first byte of an answer. An acknowledge is 0. */
#define ANSWER_ERROR 1
#define ANSWER_CALIBRATING 254
#define ANSWER_REFUSED 255

static const guint8 serial_end[MARK_BYTES] = {0xBE, 0xBA, 0xFE, 0xCA};
static const guint8 ethernet_start[MARK_BYTES] = {0xFF, 0xFF, 0xAA, 0x55};
static const guint8 ethernet_end[MARK_BYTES] = {0xFF, 0xFF, 0x55, 0xAA};

typedef struct {
    guint count, width; /* of values, and of each in bytes */
} Values;

typedef struct {
    const char *name;
    Values sent;
    guint8 answer;
    Values answered;
} Form;

static const Form forms[] = {
    [TOF_TOFCAM_SET_ROI] = {"set_roi", {4, 2}},
    [TOF_TOFCAM_SET_TIMES] = {"set_integration_times", {4, 2}},
    [TOF_TOFCAM_GET_GRAY] = {"get_grayscale", {1, 1}},
    [TOF_TOFCAM_STOP_STREAM] = {"stop_stream"},
    [TOF_TOFCAM_GET_DCS] = {"get_dcs", {1, 1}},
    [TOF_TOFCAM_SET_MODULATION] = {"set_modulation", {3, 1}},
    [TOF_TOFCAM_SET_BINNING] = {"set_binning", {1, 1}},
    [TOF_TOFCAM_SET_HDR] = {"set_hdr", {1, 1}},
    [TOF_TOFCAM_SET_COMPENSATION] = {"set_compensation", {4, 1}},
    [TOF_TOFCAM_SET_DLL_STEP] = {"set_dll_step", {1, 1}},
    [TOF_TOFCAM_GET_CHIP_IDS] = {"get_chip_ids", {0}, 3, {2, 2}},
    [TOF_TOFCAM_GET_FIRMWARE] = {"get_firmware", {0}, 2, {2, 2}},
    [TOF_TOFCAM_SET_HOST] = {"set_host_address", {4, 1}},
    [TOF_TOFCAM_SET_GRAY_LIGHT] = {"set_grayscale_light", {1, 1}},
    [TOF_TOFCAM_WRITE_REGISTER] = {"write_register", {2, 1}},
    [TOF_TOFCAM_READ_REGISTER] = {"read_register", {1, 1}, 6, {1, 1}},
    [TOF_TOFCAM_GET_TIMES] = {"get_integration_times", {0}, 10, {4, 2}},
    [TOF_TOFCAM_SET_TRANSPORT] = {"set_transport", {1, 1}},
    [TOF_TOFCAM_SET_ROLLING] = {"set_rolling_mode", {1, 1}},
    [TOF_TOFCAM_GET_TEMPERATURE] = {"get_temperature", {0}, 4, {1, 2}},
};

static const Form *find_form(const TofTofcamCommand *command)
{
    static const Form unknown = {NULL};

    return (guint)command->id < G_N_ELEMENTS(forms) ? &forms[command->id] : &unknown;
}

gsize tof_tofcam_encode(const TofTofcamCommand *command, gboolean serial,
                        guint8 bytes[TOF_TOFCAM_MAX_COMMAND_BYTES])
{
    const Form *form = find_form(command);
    const gsize head = serial ? 1 : ETHERNET_HEAD_BYTES;
    guint8 *body = bytes + head, *next = body + sizeof(guint16);

    if (!form->name)
        return 0;
    memset(bytes, 0, TOF_TOFCAM_MAX_COMMAND_BYTES);
    if (serial) {
        bytes[0] = SERIAL_COMMAND;
    } else {
        memcpy(bytes, ethernet_start, MARK_BYTES);
        bytes[head - 1] = BODY_BYTES;
    }
    body[1] = command->id;
    for (guint i = 0; i < form->sent.count; i++) {
        if (form->sent.width == 2)
            *next++ = command->values[i] >> 8;
        *next++ = command->values[i] & 0xFF;
    }
    memcpy(body + BODY_BYTES, serial ? serial_end : ethernet_end, MARK_BYTES);
    return head + BODY_BYTES + MARK_BYTES;
}

char *tof_tofcam_describe(const TofTofcamCommand *command)
{
    const Form *form = find_form(command);
    GString *text = g_string_new(form->name);

    for (guint i = 0; i < form->sent.count; i++)
        g_string_append_printf(text, " %u", command->values[i]);
    return g_string_free(text, FALSE);
}

static gboolean fail_for_answer(const TofTofcamCommand *command, const guint8 *body, gsize size,
                                GError **error)
{
    g_autofree char *text = tof_tofcam_describe(command);

    if (size >= 3 && body[0] == ANSWER_ERROR)
        return tof_fail(error, TOF_ERROR_NACK, "the kit refused \"%s\" with error %u", text,
                        tof_tofcam_u16(body + 1));
    if (size > 0 && body[0] == ANSWER_REFUSED)
        return tof_fail(error, TOF_ERROR_NACK, "the kit refused \"%s\"", text);
    if (size > 0 && body[0] == ANSWER_CALIBRATING)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "the kit is calibrating itself; try again when it has finished");
    return tof_fail(error, TOF_ERROR_DEVICE,
                    "the kit's answer to \"%s\" makes no sense (%zu bytes); check that no other "
                    "program is using it",
                    text, size);
}

gboolean tof_tofcam_parse_answer(const TofTofcamCommand *command, const guint8 *body, gsize size,
                                 guint16 values[TOF_TOFCAM_MAX_VALUES], GError **error)
{
    const Form *form = find_form(command);
    const Values *shape = &form->answered;

    if (size < 1 + shape->count * shape->width || body[0] != form->answer)
        return fail_for_answer(command, body, size, error);
    for (gsize i = 0; i < shape->count; i++)
        values[i] = shape->width == 2 ? tof_tofcam_u16(body + 1 + 2 * i) : body[1 + i];
    return TRUE;
}

static TofTofcamFound parse_serial(const guint8 *bytes, gsize size, TofTofcamPacket *packet)
{
    if (size < SERIAL_HEAD_BYTES)
        return TOF_TOFCAM_INCOMPLETE;

    const gboolean is_image = bytes[1] == 1;
    const gsize length = GUINT32_SWAP_LE_BE(tof_tofcam_u32(bytes + 2));

    if (bytes[1] > 1 || length == 0 ||
        length > (is_image ? TOF_TOFCAM_MAX_IMAGE_BYTES : MAX_ANSWER_BYTES))
        return TOF_TOFCAM_MALFORMED;
    *packet = (TofTofcamPacket){bytes + SERIAL_HEAD_BYTES, length,
                                SERIAL_HEAD_BYTES + length + MARK_BYTES};
    if (size < packet->used)
        return TOF_TOFCAM_INCOMPLETE;
    if (memcmp(packet->body + length, serial_end, MARK_BYTES) != 0)
        return TOF_TOFCAM_MALFORMED;
    return is_image ? TOF_TOFCAM_IMAGE : TOF_TOFCAM_ANSWER;
}

/* Junk can look like the start of a long packet, so a whole one behind it is taken at once. That
 * cannot be within a true image, because no pixel holds the bytes that end a packet. */
TofTofcamFound tof_tofcam_scan_serial(const guint8 *bytes, gsize size, TofTofcamPacket *packet)
{
    gsize junk = size;

    for (gsize at = 0; at < size; at++) {
        const guint8 *start = memchr(bytes + at, SERIAL_PACKET, size - at);

        if (!start)
            break;
        at = start - bytes;

        const TofTofcamFound found = parse_serial(start, size - at, packet);

        if (found == TOF_TOFCAM_ANSWER || found == TOF_TOFCAM_IMAGE) {
            packet->used += at;
            return found;
        }
        if (found == TOF_TOFCAM_INCOMPLETE)
            junk = MIN(junk, at);
    }
    *packet = (TofTofcamPacket){.used = junk};
    return TOF_TOFCAM_INCOMPLETE;
}

gboolean tof_tofcam_has_serial_end(const guint8 *bytes, gsize size, gsize first)
{
    const gsize from = first < MARK_BYTES ? 0 : first - (MARK_BYTES - 1);

    return size > from && memmem(bytes + from, size - from, serial_end, MARK_BYTES) != NULL;
}

TofTofcamFound tof_tofcam_scan_ethernet(const guint8 *bytes, gsize size, TofTofcamPacket *packet)
{
    *packet = (TofTofcamPacket){0};
    if (size > 0 && memcmp(bytes, ethernet_start, MIN(size, MARK_BYTES)) != 0)
        return TOF_TOFCAM_MALFORMED;
    if (size < ETHERNET_HEAD_BYTES)
        return TOF_TOFCAM_INCOMPLETE;

    const gsize length = tof_tofcam_u32(bytes + MARK_BYTES);

    if (length > MAX_ANSWER_BYTES)
        return TOF_TOFCAM_MALFORMED;

    const gsize end = ETHERNET_HEAD_BYTES + length;

    if (size < end + MARK_BYTES)
        return TOF_TOFCAM_INCOMPLETE;
    if (memcmp(bytes + end, ethernet_end, MARK_BYTES) != 0)
        return TOF_TOFCAM_MALFORMED;
    *packet = (TofTofcamPacket){bytes + ETHERNET_HEAD_BYTES, length, end + MARK_BYTES};
    return TOF_TOFCAM_ANSWER;
}

/* Returns the size of the whole image, or 0 if the header is impossible. */
static gsize parse_header(const guint8 *bytes, TofTofcamImage *image)
{
    const gsize offset = tof_tofcam_u16(bytes + 23);

    *image = (TofTofcamImage){
        .type = tof_tofcam_u16(bytes + 1),
        .width = tof_tofcam_u16(bytes + 3),
        .height = tof_tofcam_u16(bytes + 5),
        .time_us = tof_tofcam_u16(bytes + 15),
        .celsius = (gint16)tof_tofcam_u16(bytes + 21) / 100.0,
    };

    const guint n_planes = image->type == TOF_TOFCAM_IMAGE_DCS    ? 4
                           : image->type == TOF_TOFCAM_IMAGE_GRAY ? 1
                                                                  : 0;
    const guint64 pixel_bytes = (guint64)n_planes * image->width * image->height * sizeof(guint16);

    if (offset < TOF_TOFCAM_HEADER_BYTES || pixel_bytes == 0 ||
        offset + pixel_bytes > TOF_TOFCAM_MAX_IMAGE_BYTES)
        return 0;
    image->pixel_bytes = pixel_bytes;
    return offset + pixel_bytes;
}

TofTofcamFound tof_tofcam_scan_image(const guint8 *bytes, gsize size, TofTofcamPacket *packet)
{
    TofTofcamImage image;

    *packet = (TofTofcamPacket){0};
    if (size < TOF_TOFCAM_HEADER_BYTES)
        return TOF_TOFCAM_INCOMPLETE;

    const gsize total = parse_header(bytes, &image);

    if (total == 0)
        return TOF_TOFCAM_MALFORMED;
    if (size < total)
        return TOF_TOFCAM_INCOMPLETE;
    *packet = (TofTofcamPacket){bytes, total, total};
    return TOF_TOFCAM_IMAGE;
}

gboolean tof_tofcam_parse_image(const guint8 *bytes, gsize size, TofTofcamImage *image)
{
    if (size < TOF_TOFCAM_HEADER_BYTES || parse_header(bytes, image) != size)
        return FALSE;
    image->pixels = bytes + size - image->pixel_bytes;
    return TRUE;
}
