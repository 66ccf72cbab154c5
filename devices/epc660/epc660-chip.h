/* What the driver, or a kit's, keeps for one chip as TofCamera.data. Only the camera's thread uses
 * it, and each part belongs to the file of its name. */
#pragma once

#include "epc660-bus.h"
#include "epc660-capture.h"
#include "epc660-temperature.h"

typedef struct {
    TofEpc660Bus bus;
    TofEpc660Capture capture;
    TofEpc660Thermometer thermometer;

    gboolean running;         /* between start() and stop() */
    gboolean dark_inverted;   /* the value of led_invert that leaves the light off */
    gboolean lacks_sequencer; /* it may, and the user is yet to be told */
} TofEpc660Chip;

/* Fails with TOF_ERROR_DEVICE unless register 0xFA holds what an epc660's does. */
gboolean tof_epc660_check_part_type(guint32 part_type, GError **error);

/* Fills in `camera->identity` from the registers that have been read. */
void tof_epc660_identify(TofCamera *camera);

static inline TofEpc660Chip *tof_epc660_chip(const TofCamera *camera)
{
    return camera->data;
}

static inline double tof_epc660_switch(const TofCamera *camera, const char *name, double fallback)
{
    return tof_settings_get(camera->bridge->switches, name, fallback);
}
