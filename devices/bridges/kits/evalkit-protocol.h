/* The replies of the ESPROS evaluation kit's server. Pure functions of bytes.
 *
 * A reply is little-endian numbers up to the end of the connection, and -1 alone is a refusal. One
 * fork of the server puts a 32-bit count of bytes first. */
#pragma once

#include <glib.h>

#define TOF_EVALKIT_PREFIX_BYTES 4

typedef struct {
    const guint8 *bytes; /* within the reply */
    gsize size;
} TofEvalkitBody;

/* Tells the fork by its reply to "version". Returns FALSE if no evaluation kit would say that. */
gboolean tof_evalkit_parse_version(const guint8 *reply, gsize size, gboolean *prefixed,
                                   int *version);

/* Returns FALSE if the count is missing or wrong. */
gboolean tof_evalkit_find_body(const guint8 *reply, gsize size, gboolean prefixed,
                               TofEvalkitBody *body);

gboolean tof_evalkit_is_refusal(const TofEvalkitBody *body);

/* Returns FALSE unless the body is exactly that many 16-bit numbers. */
gboolean tof_evalkit_parse_numbers(const TofEvalkitBody *body, gint16 *numbers, gsize count);

/* The system clock, from the reply to "getModulationFrequencies". Returns FALSE if the list does
 * not start with a frequency that the chip's PLL could give. */
gboolean tof_evalkit_parse_clock(const TofEvalkitBody *body, guint *mhz);
