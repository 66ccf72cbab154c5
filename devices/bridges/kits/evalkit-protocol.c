#include "evalkit-protocol.h"

/* The first frequency is a quarter of the system clock, which is a multiple of 4 MHz. */
#define KHZ_STEP 1000
#define MAX_KHZ 24000

static gint16 read_s16(const guint8 *bytes)
{
    return (gint16)(bytes[0] | bytes[1] << 8);
}

static guint32 read_u32(const guint8 *bytes)
{
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (guint32)bytes[3] << 24;
}

gboolean tof_evalkit_find_body(const guint8 *reply, gsize size, gboolean prefixed,
                               TofEvalkitBody *body)
{
    const gsize skipped = prefixed ? TOF_EVALKIT_PREFIX_BYTES : 0;

    if (size < skipped || (prefixed && read_u32(reply) != size - skipped))
        return FALSE;
    *body = (TofEvalkitBody){prefixed ? reply + skipped : reply, size - skipped};
    return TRUE;
}

gboolean tof_evalkit_is_refusal(const TofEvalkitBody *body)
{
    return body->size == sizeof(gint16) && read_s16(body->bytes) == -1;
}

gboolean tof_evalkit_parse_numbers(const TofEvalkitBody *body, gint16 *numbers, gsize count)
{
    if (body->size != count * sizeof *numbers)
        return FALSE;
    for (gsize i = 0; i < count; i++)
        numbers[i] = read_s16(body->bytes + i * sizeof *numbers);
    return TRUE;
}

gboolean tof_evalkit_parse_version(const guint8 *reply, gsize size, gboolean *prefixed,
                                   int *version)
{
    TofEvalkitBody body;
    gint16 number;

    *prefixed = size > sizeof number;
    if (!tof_evalkit_find_body(reply, size, *prefixed, &body) ||
        !tof_evalkit_parse_numbers(&body, &number, 1) || number < 0)
        return FALSE;
    *version = number;
    return TRUE;
}

gboolean tof_evalkit_parse_clock(const TofEvalkitBody *body, guint *mhz)
{
    if (body->size == 0 || body->size % sizeof(guint32) != 0)
        return FALSE;

    const guint32 khz = read_u32(body->bytes);

    *mhz = khz / KHZ_STEP * 4;
    return khz > 0 && khz <= MAX_KHZ && khz % KHZ_STEP == 0;
}
