/* Why a pixel has no distance. */
#pragma once

/* Exported status planes hold these numbers: add to the end, never renumber. */
typedef enum {
    TOF_PIXEL_VALID = 0,
    TOF_PIXEL_SATURATED = 1,     /* the pixel collected more charge than it can hold */
    TOF_PIXEL_OVERFLOW = 2,      /* a sample hit an end of the converter's range */
    TOF_PIXEL_LOW_AMPLITUDE = 3, /* too little modulated light came back */
    TOF_PIXEL_OUT_OF_RANGE = 4,  /* nearer or farther than the range that was set */
    TOF_PIXEL_NO_RETURN = 5,     /* the camera gave neither a distance nor a reason */
    TOF_PIXEL_OVEREXPOSED = 6,   /* so much modulated light that the phase is not trusted */
    TOF_PIXEL_AMBIENT_LIGHT = 7, /* too much ambient light for the modulated light */
    TOF_PIXEL_TOO_NEAR = 8,      /* removed by the host's range gate */
    TOF_PIXEL_TOO_FAR = 9,       /* likewise */
    TOF_PIXEL_FLYING = 10,       /* removed by the host, as it floats between two surfaces */
    TOF_N_PIXEL_STATUSES,
} TofPixelStatus;

/* Lower case with underscores, as in JSON output. */
const char *tof_pixel_status_name(TofPixelStatus status);
