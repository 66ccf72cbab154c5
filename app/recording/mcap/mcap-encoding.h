/* Appends MCAP's records and compound fields to memory. Private to this folder. */
#pragma once

#include "mcap-records.h"

void tof_mcap_put_prefix(GByteArray *bytes, TofMcapOpcode opcode, guint64 body_size);

/* For a record whose size is not known beforehand: the first returns what the second takes, and
 * the second returns the record's span. */
guint tof_mcap_begin_record(GByteArray *bytes, TofMcapOpcode opcode);
guint tof_mcap_end_record(GByteArray *bytes, guint start);

/* The bytes, after their count as a u32: the form of strings, lists and maps. */
void tof_mcap_put_sized(GByteArray *bytes, gconstpointer data, gsize size);
void tof_mcap_put_string(GByteArray *bytes, const char *text);
void tof_mcap_put_pairs(GByteArray *bytes, const char *const *pairs);
