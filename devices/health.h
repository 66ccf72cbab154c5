/* What a display of a camera's health needs from its datasheet. A constant table. */
#pragma once

#include "register-map.h"

typedef struct {
    const char *model;
    double warm_celsius; /* from here on it is near its limit */
    double max_celsius;

    /* A field with a bit for each quarter of the image that another camera may be disturbing, from
     * the top left in reading order; or NULL. */
    const char *interference_field;
} TofHealth;

/* Returns NULL for frames of no known camera. */
const TofHealth *tof_health_find(const TofRegisterMap *map);
