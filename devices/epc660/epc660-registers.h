/* For the driver, the kits and the probes: the registers that the datasheet's procedures write
 * whole, and shorthand for the fields of a TofConfiguration that is called `configuration`. */
#pragma once

#include "epc660.h"

enum {
    EEPROM_ADDRESS = 0x11,
    EEPROM_DATA = 0x12,
    FIRST_DCS_SELECT = 0x22,
    GRAY_READOUT = 0x3A,
    GRAY_MODULATION = 0x3C,
    PROGRAM_PORT = 0x40,
    FIRST_TEMPERATURE = 0x60,
    MODE_CONTROL = 0x7D,
    CLOCK_CONTROL = 0x80,
    LED_CONTROL = 0x90,
    MODULATION_SELECT = 0x92,
    PIXEL_FIELD_MODE = 0x94,
    INTEGRATION = 0xA0, /* the multiplier and length 1 */
    SHUTTER_CONTROL = 0xA4,
    POWER_CONTROL = 0xA5,
    ABS_CONTROL = 0xAB,
    FIRST_EEPROM_ONLY = 0xF0,
    PART_TYPE = 0xFA,
    N_ADDRESSES = 0x100,
};

#define N_INTEGRATION_REGISTERS 4

#define SHUTTER_CLOSED 0x00
#define SHUTTER_RELEASE 0x01
#define SHUTTER_CONTINUOUS 0x03

/* In MODULATION_SELECT, PIXEL_FIELD_MODE and GRAY_MODULATION. */
#define SELECT_ONE_DCS 0x04
#define SELECT_GRAYSCALE 0xC4
#define DUAL_MODES 0x80u
#define GRAY_AMBIENT_ONLY 0x26

/* In LED_CONTROL. */
#define LED_INVERT 0x02u
#define LED_OUTPUTS 0x24u
#define LED_TORCH 0x10u

/* Values of the fields that choose the light for a frame. */
#define LIGHT_DC 1
#define LIGHT_OFF 2

/* The value of dll_control that puts the delay line in the path. */
#define DLL_MANUAL 4

#define CLOCKS_PER_LED_PERIOD 4

/* The pixel field's corner, in the chip's coordinates (8.1). */
#define FIRST_COLUMN 4
#define FIRST_ROW 6

#define GET(name) tof_configuration_get_named(configuration, name)
#define IS_ON(name) (GET(name) != 0)
#define PUT(name, value) tof_configuration_put_named(configuration, name, value)
#define ASKED(name) (configuration->asked[tof_configuration_field(configuration, name)->index])

/* Whether the batch sets a field, by its name or as part of a whole register. */
static inline gboolean tof_epc660_is_set(const TofConfiguration *configuration,
                                         const TofChanges *changes, const char *name)
{
    const TofField *field = tof_configuration_field(configuration, name);

    for (guint i = 0; i < changes->len; i++) {
        const TofChange *change = tof_changes_nth(changes, i);

        if (change->field ? change->field == field
                          : tof_register_map_field_mask(configuration->map, field, change->address))
            return TRUE;
    }
    return FALSE;
}

#define IS_SET(name) tof_epc660_is_set(configuration, changes, name)
