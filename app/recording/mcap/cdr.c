#include "cdr.h"

#include <string.h>

/* Two bytes that choose the encoding and two of options. Alignment counts from after them. */
static const guint8 preamble[] = {0x00, 0x01, 0x00, 0x00};
#define ENCODING_SIZE 2

static gsize count_padding(gsize offset, gsize alignment)
{
    return (alignment - offset % alignment) % alignment;
}

void tof_cdr_begin(GByteArray *payload)
{
    g_byte_array_set_size(payload, 0);
    tof_put_bytes(payload, preamble, sizeof preamble);
}

static void put_padding(GByteArray *payload, gsize alignment)
{
    for (gsize n = count_padding(payload->len - sizeof preamble, alignment); n > 0; n--)
        tof_put_u8(payload, 0);
}

void tof_cdr_put_u32(GByteArray *payload, guint32 value)
{
    put_padding(payload, sizeof value);
    tof_put_u32(payload, value);
}

void tof_cdr_put_f64(GByteArray *payload, double value)
{
    guint64 bits;

    memcpy(&bits, &value, sizeof bits);
    put_padding(payload, sizeof bits);
    tof_put_u64(payload, bits);
}

void tof_cdr_put_string(GByteArray *payload, const char *text)
{
    gsize size = strlen(text) + 1;

    tof_cdr_put_u32(payload, size);
    tof_put_bytes(payload, text, size);
}

TofCdrReader tof_cdr_open(const guint8 *payload, gsize size)
{
    TofCursor cursor = {payload, size};
    const guint8 *start = tof_take_bytes(&cursor, sizeof preamble);

    cursor.failed = !start || memcmp(start, preamble, ENCODING_SIZE) != 0;
    return (TofCdrReader){cursor, cursor.left};
}

static void take_padding(TofCdrReader *reader, gsize alignment)
{
    tof_take_bytes(&reader->cursor, count_padding(reader->size - reader->cursor.left, alignment));
}

guint32 tof_cdr_take_u32(TofCdrReader *reader)
{
    take_padding(reader, sizeof(guint32));
    return tof_take_u32(&reader->cursor);
}

double tof_cdr_take_f64(TofCdrReader *reader)
{
    double value;

    take_padding(reader, sizeof value);

    guint64 bits = tof_take_u64(&reader->cursor);

    memcpy(&value, &bits, sizeof value);
    return value;
}

const char *tof_cdr_take_string(TofCdrReader *reader)
{
    guint32 size = tof_cdr_take_u32(reader);
    const char *text = (const char *)tof_take_bytes(&reader->cursor, size);

    /* Some writers leave the terminator off the empty string. */
    if (text && size == 0)
        return "";
    if (text && text[size - 1] == '\0')
        return text;
    reader->cursor.failed = TRUE;
    return NULL;
}
