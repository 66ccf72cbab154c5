/* A fuzz target feeds any bytes to one family of parsers, and uses what they accept as the product
 * would. A crash, a leak, undefined behaviour, a GLib warning or a failed assertion is a finding.
 */
#pragma once

#include "byte-fields.h"
#include "errors.h"

/* Each target defines this. */
void tof_fuzz(TofCursor input);

/* The path of a file that holds the bytes, until the next call. */
const char *tof_fuzz_make_file(TofCursor bytes);

/* A copy in a block of exactly its size, so that reading past it is noticed. It takes fewer bytes
 * if the input has no more. */
GBytes *tof_fuzz_take(TofCursor *input, gsize size);

/* A new block of `size` bytes: the input over and over. */
guint8 *tof_fuzz_tile(TofCursor input, gsize size);

/* Reads both ends, so that a wrong pointer or size is noticed. */
void tof_fuzz_touch(gconstpointer bytes, gsize size);

/* Whatever fails must say why, and nothing else may. Clears the error and returns `done`. */
static inline gboolean tof_fuzz_check(gboolean done, GError **error)
{
    if (done)
        g_assert_no_error(*error);
    else
        g_assert_true(*error && *(*error)->message);
    g_clear_error(error);
    return done;
}
