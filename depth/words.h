/* Planes of numbers as the 16-bit words that image formats hold. */
#pragma once

#include <glib.h>

/* Rounds to the nearest word. NaN, and whatever does not fit, gives 0, the usual mark of a missing
 * depth. Returns how many were too large. */
gsize tof_round_to_words(const float *values, gsize count, guint16 *words);
