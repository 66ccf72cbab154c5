/* The CubeEye S110D. Section and table numbers in this folder are its datasheet's. "The vendor's
 * library" marks facts that come from what CubeEye's own software sends and expects.
 *
 * Bridge switches, none confirmed on hardware:
 *   zero_checksum         1 sends the checksum 0 of table 6 and not the library's sum; default 0
 *   boot_flag_address     default 0xF1F1 (table 8); the vendor's library reads 0x2DF2
 *   multi_freq_low_bit    where multi_freq_ctrl starts in 0x3D, 24 or 23 (table 16); default 24
 *   sample_shift          where a 16-bit word holds its 10-bit sample, 0 to 6; default 6
 *   counts_unsent_frames  1 if the frame counter runs at 30 Hz at every frame rate; default 0
 *   negate_x, negate_y    1 if mode 0's X points left, or its Y up; default 0
 *
 * The U300 adds these, which are otherwise 0:
 *   vendor_sequence       1 opens and starts the module as the vendor's library does over USB
 *   mode_by_register      1 sets the mode in register 0x46, and never with its command
 *   data_lanes            unless 0, is written to register 0x7E after a start in mode 1 or 2 */
#pragma once

#include "driver.h"

#define TOF_S110D_I2C_ADDRESS 0x70
#define TOF_S110D_WIDTH 640
#define TOF_S110D_HEIGHT 480
#define TOF_S110D_N_MODES 3
#define TOF_S110D_FULL_RATE 30.0

/* Registers that the driver treats specially. */
#define TOF_S110D_SLEEP_REGISTER 0x3D
#define TOF_S110D_OUTPUT_REGISTER 0x46
#define TOF_S110D_LANES_REGISTER 0x7E /* known only to the vendor's library */

/* Numbered as the sleep command numbers them (table 6), and so from the most awake. */
typedef enum {
    TOF_S110D_ACTIVE,
    TOF_S110D_S1,
    TOF_S110D_S2,
    TOF_S110D_S3,
} TofS110dState;

extern const TofDriver tof_s110d_driver;
