/* Plain little-endian CDR, the encoding of ROS 2 messages: fields in order, each aligned to its own
 * size. Single bytes need no alignment, and go through byte-fields.h. */
#pragma once

#include "byte-fields.h"

/* Empties `payload` and starts a message in it. */
void tof_cdr_begin(GByteArray *payload);
void tof_cdr_put_u32(GByteArray *payload, guint32 value);
void tof_cdr_put_f64(GByteArray *payload, double value);
void tof_cdr_put_string(GByteArray *payload, const char *text);

typedef struct {
    TofCursor cursor; /* has failed if the payload is too short or malformed */
    gsize size;       /* of all the fields */
} TofCdrReader;

TofCdrReader tof_cdr_open(const guint8 *payload, gsize size);
guint32 tof_cdr_take_u32(TofCdrReader *reader);
double tof_cdr_take_f64(TofCdrReader *reader);

/* Points into the payload. NULL on failure. */
const char *tof_cdr_take_string(TofCdrReader *reader);
