/* The value of every setting of one camera, held on the host. A plain value: copy it to try a
 * change before any byte is sent. */
#pragma once

#include "register-map.h"

typedef struct {
    const TofRegisterMap *map;
    guint state; /* an index into the driver's states */
    guint32 registers[TOF_MAX_ADDRESSES];

    /* Derived and host settings, by field index. */
    double values[TOF_MAX_FIELDS];

    /* What the user asked of a derived setting, before the registers rounded it; else NaN. */
    double asked[TOF_MAX_FIELDS];
} TofConfiguration;

/* Gives every field its default, or 0 where it has none. */
void tof_configuration_init(TofConfiguration *configuration, const TofRegisterMap *map);

/* Putting a register field leaves the register's other bits alone. */
double tof_configuration_get(const TofConfiguration *configuration, const TofField *field);
void tof_configuration_put(TofConfiguration *configuration, const TofField *field, double value);

/* The same by name, for drivers. A name that the map lacks is a bug, and aborts. */
const TofField *tof_configuration_field(const TofConfiguration *configuration, const char *name);
double tof_configuration_get_named(const TofConfiguration *configuration, const char *name);
void tof_configuration_put_named(TofConfiguration *configuration, const char *name, double value);

/* The camera's own settings, or else the host's. Actions are left out. */
TofSettings *tof_configuration_snapshot(const TofConfiguration *configuration, gboolean host);

static inline gboolean tof_configurations_differ(const TofConfiguration *a,
                                                 const TofConfiguration *b, const TofField *field)
{
    return tof_configuration_get(a, field) != tof_configuration_get(b, field);
}
