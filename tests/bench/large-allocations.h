/* Counts the program's large allocations, whichever library makes them, by standing in front of
 * glibc's allocator. Any thread may ask. */
#pragma once

#include <glib.h>

/* Less than any frame of the benchmark, even the smallest. */
#define BENCH_LARGE_BYTES 16384

guint bench_count_large_allocations(void);
