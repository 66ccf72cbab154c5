/* The Panasonic CDM-GCGC1ZA. Section numbers in this folder are its datasheet's.
 *
 * Bridge switches, none confirmed on hardware:
 *   repeated_start  0 puts a stop between a read's register byte and its data; default 1
 *   vd_bit          which of bits 15 and 14 is VD on the 14-bit bus; default: detected
 *   vd_level        VD's level on pixel words, 0 or 1; default: detected
 *   hd_level        HD's level likewise
 *   whole_frames    1 if the bridge cuts the 14-bit stream at VD, and so may leave out the
 *                   blanking; default 0
 *   ir_first        1 if a pixel's IR word comes before its depth word; default 0
 *   flip_depth      1 if the first line of depth and IR is the bottom one; default 0
 *   flip_color      the same for the Bayer picture
 *   color           0 if the bridge passes no Bayer pictures; default 1
 *   command_delay   ms from the moment that a command is served to the end of the first depth
 *                   picture that shows it; default 21.28, half a frame */
#pragma once

#include "driver.h"

#define TOF_GC1ZA_I2C_ADDRESS 0x61
#define TOF_GC1ZA_TYPE 0x01 /* in ModuleType */

/* Of depth and IR. The Bayer picture is twice as wide and twice as high. */
#define TOF_GC1ZA_WIDTH 320
#define TOF_GC1ZA_HEIGHT 240

/* A frame is a depth picture and a Bayer picture. There are 23.5 a second, within 0.1 (1.1.1). */
#define TOF_GC1ZA_FRAME_NS G_GINT64_CONSTANT(42553191)
#define TOF_GC1ZA_LONGEST_FRAME_NS G_GINT64_CONSTANT(42735043)

/* The values of output_sel. */
typedef enum {
    TOF_GC1ZA_BUS_36BIT = 0,
    TOF_GC1ZA_BUS_14BIT = 1,
    TOF_GC1ZA_BUS_16BIT = 3,
} TofGc1zaBus;

/* Indices into the driver's states. Each is its value of ModuleState, less one. */
typedef enum {
    TOF_GC1ZA_INIT,
    TOF_GC1ZA_IDLE,
    TOF_GC1ZA_RUN,
    TOF_GC1ZA_STANDBY,
    TOF_GC1ZA_ERROR,
    TOF_GC1ZA_N_STATES,
} TofGc1zaState;

/* The registers that the driver's procedures use. */
enum {
    TOF_GC1ZA_MODULE_TYPE = 0x01,
    TOF_GC1ZA_MODULE_STATE = 0x02,
    TOF_GC1ZA_PARAM_INIT = 0x03,
    TOF_GC1ZA_MODULE_ERROR_STATE = 0x04,
    TOF_GC1ZA_MODULE_TEMP = 0x49,
    TOF_GC1ZA_PARAM_SAVE_SEL = 0xED,
};

extern const TofDriver tof_gc1za_driver;
