#include "byte-fields.h"

const guint8 *tof_take_bytes(TofCursor *cursor, guint64 size)
{
    const guint8 *start = cursor->next;

    if (cursor->failed || size > cursor->left) {
        *cursor = (TofCursor){.failed = TRUE};
        return NULL;
    }
    if (size > 0) {
        cursor->next += size;
        cursor->left -= size;
    }
    return start;
}

TofCursor tof_take_part(TofCursor *cursor, guint64 size)
{
    const guint8 *start = tof_take_bytes(cursor, size);

    return cursor->failed ? *cursor : (TofCursor){start, size};
}

static guint64 take_number(TofCursor *cursor, guint size)
{
    const guint8 *bytes = tof_take_bytes(cursor, size);
    guint64 value = 0;

    for (guint i = 0; bytes && i < size; i++)
        value |= (guint64)bytes[i] << 8 * i;
    return value;
}

guint8 tof_take_u8(TofCursor *cursor)
{
    return take_number(cursor, 1);
}

guint16 tof_take_u16(TofCursor *cursor)
{
    return take_number(cursor, 2);
}

guint32 tof_take_u32(TofCursor *cursor)
{
    return take_number(cursor, 4);
}

guint64 tof_take_u64(TofCursor *cursor)
{
    return take_number(cursor, 8);
}

void tof_put_bytes(GByteArray *bytes, gconstpointer data, gsize size)
{
    g_assert(size <= G_MAXUINT - bytes->len);
    g_byte_array_append(bytes, data, size);
}

static void put_number(GByteArray *bytes, guint64 value, guint size)
{
    guint64 low_byte_first = GUINT64_TO_LE(value);

    tof_put_bytes(bytes, &low_byte_first, size);
}

void tof_put_u8(GByteArray *bytes, guint8 value)
{
    put_number(bytes, value, sizeof value);
}

void tof_put_u16(GByteArray *bytes, guint16 value)
{
    put_number(bytes, value, sizeof value);
}

void tof_put_u32(GByteArray *bytes, guint32 value)
{
    put_number(bytes, value, sizeof value);
}

void tof_put_u64(GByteArray *bytes, guint64 value)
{
    put_number(bytes, value, sizeof value);
}
