/* The ESPROS epc660. Section, table and formula numbers in this folder are its datasheet's.
 *
 * Bridge switches, none confirmed on hardware:
 *   i2c_address           0x20 plus the two strap bits (13.1); default 0x20
 *   saturation_bit        the bit of a 12-bit mode word that carries the XSYNC_SAT pin; default 12
 *   split_flag_in_lsb     1 if split modes flag saturation in the lowest bit, as register 0xCB
 *                         says; default 0, for the highest bit of tables 14 and 15
 *   length_1_on_odd_rows  1 if register 0x9E is right about the rows of dual integration time
 *                         mode; default 0, for 8.2.3
 *   led_inverted          1 if the light is off when the LED outputs are inverted; by default,
 *                         whatever the chip's EEPROM makes them at power-up
 *   modclk_mhz            the clock on the MODCLK pin, 3 to 96; default 80, as on the virtual board
 *   needs_sequencer       1 if nothing but the user loads the sequencer program (12.1); default 0
 *   epc635_program        1 if the chip runs the epc635 emulation program (11.4.3); default 0 */
#pragma once

#include "driver.h"

#define TOF_EPC660_WIDTH 320
#define TOF_EPC660_HEIGHT 240
#define TOF_EPC660_N_DCS 4
#define TOF_EPC660_MAX_TIMES 3

extern const TofDriver tof_epc660_driver;
