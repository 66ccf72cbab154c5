/* The ESPROS epc660. Section, table and formula numbers in this folder are its datasheet's.
 *
 * Bridge switches, none confirmed on hardware:
 *   i2c_address     0x20 plus the two strap bits (13.1); default 0x20
 *   saturation_bit  the bit of a wire word that carries the XSYNC_SAT pin; default 12 */
#pragma once

#include "driver.h"

#define TOF_EPC660_WIDTH 320
#define TOF_EPC660_HEIGHT 240
#define TOF_EPC660_N_DCS 4

extern const TofDriver tof_epc660_driver;
