#include "mcap-encoding.h"

#include <string.h>

void tof_mcap_put_prefix(GByteArray *bytes, TofMcapOpcode opcode, guint64 body_size)
{
    tof_put_u8(bytes, opcode);
    tof_put_u64(bytes, body_size);
}

guint tof_mcap_begin_record(GByteArray *bytes, TofMcapOpcode opcode)
{
    tof_mcap_put_prefix(bytes, opcode, 0);
    return bytes->len - TOF_MCAP_PREFIX_SIZE;
}

guint tof_mcap_end_record(GByteArray *bytes, guint start)
{
    guint span = bytes->len - start;
    guint64 body_size = GUINT64_TO_LE(span - TOF_MCAP_PREFIX_SIZE);

    memcpy(bytes->data + start + sizeof(guint8), &body_size, sizeof body_size);
    return span;
}

void tof_mcap_put_sized(GByteArray *bytes, gconstpointer data, gsize size)
{
    tof_put_u32(bytes, size);
    tof_put_bytes(bytes, data, size);
}

void tof_mcap_put_string(GByteArray *bytes, const char *text)
{
    tof_mcap_put_sized(bytes, text, strlen(text));
}

void tof_mcap_put_pairs(GByteArray *bytes, const char *const *pairs)
{
    g_autoptr(GByteArray) map = g_byte_array_new();

    for (; pairs && *pairs; pairs++)
        tof_mcap_put_string(map, *pairs);
    tof_mcap_put_sized(bytes, map->data, map->len);
}
