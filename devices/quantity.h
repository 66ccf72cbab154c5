/* Numbers with units, as people type and read them. Independent of the locale. */
#pragma once

#include <glib.h>

/* Reads "1.5", "0x29", "1.5m" or "1.5 m" as a finite number of `unit`, which may be "" for a plain
 * count. A bare number is already in that unit. */
gboolean tof_quantity_parse(const char *text, const char *unit, double *value, GError **error);

/* Such as "42.6667 us". Whole numbers keep all their digits. */
char *tof_quantity_format(double value, const char *unit);
