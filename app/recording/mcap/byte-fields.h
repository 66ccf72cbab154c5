/* Little-endian fields in memory, of which both MCAP and CDR are made. */
#pragma once

#include <glib.h>

/* Reads bytes that it does not own. Asking for more than is left sets `failed`, and from then on
 * gives zeros and NULL, so that a parser can take every field and check once. */
typedef struct {
    const guint8 *next;
    gsize left;
    gboolean failed;
} TofCursor;

const guint8 *tof_take_bytes(TofCursor *cursor, guint64 size);
guint8 tof_take_u8(TofCursor *cursor);
guint16 tof_take_u16(TofCursor *cursor);
guint32 tof_take_u32(TofCursor *cursor);
guint64 tof_take_u64(TofCursor *cursor);

/* The next `size` bytes as a cursor of their own. */
TofCursor tof_take_part(TofCursor *cursor, guint64 size);

void tof_put_bytes(GByteArray *bytes, gconstpointer data, gsize size);
void tof_put_u8(GByteArray *bytes, guint8 value);
void tof_put_u16(GByteArray *bytes, guint16 value);
void tof_put_u32(GByteArray *bytes, guint32 value);
void tof_put_u64(GByteArray *bytes, guint64 value);
