/* Order statistics in linear time. Each reorders `values`, which must hold no NaN. */
#pragma once

#include <glib.h>

/* The value that would be at index `rank` if they were sorted. */
float tof_select_rank(float *values, gsize count, gsize rank);

/* Of an even count, the mean of the middle two. NaN if there are none. */
double tof_select_median(float *values, gsize count);
