/* What each camera model asks of the bridge that it is wired to. Constant tables. */
#pragma once

#include <glib.h>

/* A number that a bridge description may set. */
typedef struct {
    const char *name;
    double min, max;
    const char *unit; /* NULL for a whole number; with 0 and 1 as limits, also true or false */
    gboolean is_address;
} TofSwitch;

typedef enum {
    TOF_FRAMING_EXACT,  /* a wire frame has the bytes of the driver's TofWireFormat */
    TOF_FRAMING_RAW10,  /* the same, or its 10-bit samples unpacked into 16-bit words */
    TOF_FRAMING_STREAM, /* the driver finds its pictures in frames of any size */
} TofFraming;

typedef struct {
    const char *model;
    guint min_bus_hz, usual_bus_hz, max_bus_hz;
    TofFraming framing;
    double bytes_per_second;   /* at its usual pace; 0 if its driver gives a frame rate */
    const TofSwitch *switches; /* its driver's; ends in one without a name */
} TofWiring;

/* Ignores case. The error suggests the nearest model. */
const TofWiring *tof_wiring_find(const char *model, GError **error);

/* Likewise, in a table that ends in a switch without a name. */
const TofSwitch *tof_switch_find(const TofSwitch *table, const char *name, GError **error);

gboolean tof_switch_check(const TofSwitch *entry, double value, GError **error);

/* As a description gives it, such as "0x21" or "21.5 ms". */
char *tof_switch_format(const TofSwitch *entry, double value);
